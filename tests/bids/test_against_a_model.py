"""Random operations and clock moves, through the API, against an independent model."""

from collections import Counter
from datetime import timedelta
from random import Random

import pytest

from afrr.market_time import rfc3339
from bids.operations.verification import book_differences, list_differences
from tests.bids.model import MINUTE, Model
from tests.support.bids import Desk
from tests.support.market import utc
from tests.support.pools import point
from tests.support.transfers import award

DAY = "2027-03-01"
BLOCK = [utc("2027-03-01T07:00Z") + n * 15 * MINUTE for n in range(16)]
STARTS = BLOCK[:6]
DIRECTIONS = ["up", "down"]


class Game:
    def __init__(self, market, controller, seed):
        self.market, self.controller, self.dice = market, controller, Random(seed)
        self.model, self.seen = Model(utc("2027-03-01T06:00Z")), Counter()
        self.desks, self.past, self.firm_volumes, self.ids = {}, {}, {}, {}
        for code, first in (("alder", 1), ("birch", 11), ("cedar", 21)):
            points = [point(n, max_up=30, max_down=30) for n in (first, first + 1)]
            desk = self.desks[code] = Desk(market, code, points, groups={})
            desk.put_group("a", [first], "site")
            desk.put_group("b", [first + 1], "site")
        for code, direction, volume in (
            ("alder", "up", 40),
            ("birch", "up", 45),
            ("birch", "down", 9),
        ):
            award(market, self.desks[code].bsp, DAY, 3, direction, volume)
            self.model.award(code, BLOCK, direction, volume)

    def agree(self, what, response, expected):
        assert response.status_code in ((200,) if expected else (409, 422)), (what, response.json())
        self.seen[what, expected] += 1

    def submit(self):
        pick, bsp = self.dice.choice, self.dice.choice(["alder", "birch"])
        starts = [start for start in STARTS if start > self.model.now - 15 * MINUTE] or STARTS
        self.send(
            bsp,
            {
                (bsp, pick("ab"), pick(starts), pick(DIRECTIONS)): (
                    pick([0, 5, 20, 20, 22, 28, 30, 31]),
                    pick([10, 10, 20, 1001]),
                    pick([True, False]),
                    None,
                )
                for _ in range(pick([1, 2, 3]))
            },
            "bid",
        )

    def change_a_firm_bid(self):
        pick, model = self.dice.choice, self.model
        if firm := [key for key in model.bids if model.is_firm(key[2]) and key[2] > model.now]:
            bid = model.bids[key := pick(firm)]
            reason = pick(["forced-outage", "forced-outage", "intraday-trade", None])
            volume = pick([0, 3, 10, bid.volume // 2, bid.volume + 1])
            self.send(key[0], {key: (volume, bid.price, bid.contracted, reason)}, "reduction")

    def send(self, bsp, rows, what):
        names = ("group", "start", "direction", "volume", "price", "contracted", "reason")
        sent = [
            dict(zip(names, (group, rfc3339(start), direction, *terms), strict=True))
            for (_, group, start, direction), terms in rows.items()
        ]
        self.agree(what, self.desks[bsp].send(*sent), self.model.submit(rows))

    def transfer(self):
        giver, taker = self.dice.sample(sorted(self.desks), 2)
        first, direction = self.dice.randrange(6), self.dice.choice(["up", "up", "down"])
        starts, volume = BLOCK[first : first + self.dice.randint(1, 4)], self.dice.choice([5, 25])
        period = {"start": rfc3339(starts[0]), "end": rfc3339(starts[-1] + 15 * MINUTE)}
        terms = {"giver": giver, "taker": taker, "direction": direction, "volume": volume, **period}
        response = self.desks[giver].api.post("/transfers", terms)
        if response.status_code == 201:
            response = self.desks[taker].api.post(f"/transfers/{response.json()['id']}/accept")
        self.agree(
            "transfer", response, self.model.transfer(giver, taker, starts, direction, volume)
        )

    def withhold(self):
        if self.model.bids:
            key = self.dice.choice(sorted(self.model.bids))
            response = self.market.elia.post(
                f"/bids/{self.ids[key]}/withhold", {"reason": "Wrong."}
            )
            self.agree("withholding", response, self.model.withhold(key))

    def work(self):
        self.market.run_jobs("deadlines-gate", "freeze", "send")
        self.model.acknowledge()

    def move_the_clock(self):
        self.past[self.model.now] = self.expected_book()
        to_a_mark = 5 * MINUTE - (self.model.now - BLOCK[0]) % (5 * MINUTE)
        early = self.dice.choice([0, 0, 1]) * timedelta(milliseconds=1)
        step = to_a_mark + self.dice.choice([0, 5]) * MINUTE
        self.model.move_to(self.model.now + (step - early or step))
        self.market.move_to(self.model.now)

    def expected_book(self):
        return {
            key: (bid.volume, bid.price, bid.contracted, bid.pending, not bid.withheld)
            for key, bid in self.model.bids.items()
        }

    def book(self, query=""):
        found = {}
        for bid in self.market.elia.get(f"/bids?day={DAY}{query}").json()["results"]:
            key, asked = (
                (bid["bsp"], bid["group"], utc(bid["start"]), bid["direction"]),
                bid["reduction"],
            )
            pending = asked["volume"] if asked and asked["status"] == "pending" else None
            found[key] = (
                bid["volume"],
                float(bid["price"]),
                bid["contracted"],
                pending,
                bid["available"],
            )
            self.ids[key] = bid["id"]
        return found

    def check_the_book(self):
        book = self.book()
        assert book == self.expected_book()
        for key, last in self.firm_volumes.items():
            assert book[key][0] <= last
        self.firm_volumes = {key: bid[0] for key, bid in book.items() if self.model.is_firm(key[2])}

    def check_the_obligations(self):
        totals = Counter()
        for row in self.market.elia.get(f"/obligations?day={DAY}").json()["results"]:
            key = (row["bsp"], utc(row["start"]), row["direction"])
            assert row["obligation"] == self.model.owed[key]
            assert row["made_available"] == self.model.made_available(*key)
            totals[key[1:]] += row["obligation"]
        assert totals == self.model.awarded


@pytest.mark.parametrize("seed", [1, 2])
def test_the_platform_does_what_the_model_does(market, controller, seed):
    game = Game(market, controller, seed)
    moves = {
        game.submit: 8,
        game.change_a_firm_bid: 6,
        game.transfer: 3,
        game.withhold: 2,
        game.work: 1,
        game.move_the_clock: 2,
    }

    while game.model.now < STARTS[-1]:
        (move,) = game.dice.choices(list(moves), list(moves.values()))
        move()
        game.check_the_book()
        if move in (game.transfer, game.work):
            game.check_the_obligations()

    game.work()
    for instant, book in game.past.items():
        assert game.book(f"&as_of={rfc3339(instant)}") == book
    assert [*list_differences(), *book_differences()] == []
    kinds = ("bid", "reduction", "transfer", "withholding")
    assert set(game.seen) == {(kind, accepted) for kind in kinds for accepted in (True, False)}
