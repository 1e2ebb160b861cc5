from datetime import date
from decimal import Decimal

from afrr import clock
from afrr.actors import PLATFORM
from afrr.direction import Direction
from afrr.market_time import QUARTER_HOUR
from tests.support.market import utc
from tests.support.pools import give_pool, point
from transfers.operations.awards import record_awards
from transfers.queries.obligations import obligations
from transfers.rules.obligations import Awarded, Obligation


def award(market, bsp, day, cctu, direction, volume, price="10.00"):
    day = date.fromisoformat(day) if isinstance(day, str) else day
    won = Awarded(bsp.pk, day, cctu, Direction(direction), volume, Decimal(price))
    return record_awards([won], actor=PLATFORM, now=clock.now())[0]


class Trio:
    """Alder has 17 MW up from 08:00 to 12:00 tomorrow. aFRR max: Alder 40, Birch 13, Cedar 30."""

    def __init__(self, market):
        self.bsps, self.apis = {}, {}
        for n, (code, most) in enumerate({"alder": 40, "birch": 13, "cedar": 30}.items(), 1):
            self.bsps[code] = bsp = market.bsp(code)
            self.apis[code] = market.api(bsp)
            give_pool(market, bsp, point(n, max_up=most))
        award(market, self.bsps["alder"], "2027-03-02", 3, "up", 17)

    def propose(self, giver="alder", taker="birch", volume=5, *, by=None, **more):
        """From 10:00 to 11:00 tomorrow, by the giver, unless given."""
        period = {} if "cctu" in more else {"start": at("10:00"), "end": at("11:00")}
        terms = {"giver": giver, "taker": taker, "direction": "up", "volume": volume}
        return self.apis[by or giver].post("/transfers", terms | period | more)

    def answer(self, proposal, by="birch", verb="accept"):
        return self.apis[by].post(f"/transfers/{proposal.json()['id']}/{verb}")

    def read(self, proposal, by):
        return self.apis[by].get(f"/transfers/{proposal.json()['id']}").json()

    def totals(self, time="10:00"):
        start = utc(at(time))
        found = obligations(start, start + QUARTER_HOUR)
        return [
            found.get((bsp.pk, start, Direction.UP), Obligation()).total
            for bsp in self.bsps.values()
        ]


def at(time):
    return f"2027-03-02T{time}+01:00"
