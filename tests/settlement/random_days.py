"""Seeded random days, played on the platform and noted down for the slow calculation."""

import random
from datetime import date, timedelta
from decimal import Decimal
from fractions import Fraction

import numpy as np

from activation.queries.control import activations, redispatched
from activation.rules.requested import NORMAL, Mode, Regime
from afrr.market_time import (
    QUARTER_HOUR,
    TIME_STEP,
    at,
    quarter_hour_at,
    quarter_hour_index,
    rfc3339,
)
from tests.settlement import slow_controller
from tests.settlement.slow import Facts, block_of
from tests.support import activation
from tests.support.bids import Desk, row
from tests.support.market import utc
from tests.support.transfers import award
from transfers.models import Transfer

DIRECTIONS = ("up", "down")
# Across a midnight, across the hour that the clocks skip, and up to the month's last instant.
FIRSTS = ("2027-03-27T22:30Z", "2027-03-28T00:30Z", "2027-03-31T21:00Z")
LENGTH = 4


def mw(watts):
    return [Fraction(each, 10**6) for each in watts.tolist()]


def text(fraction):
    return str(Decimal(fraction.numerator) / fraction.denominator)


class RandomDays:
    def __init__(self, market, seed):
        self.market, self.dice, self.facts = market, random.Random(seed), Facts()
        self.noise = np.random.default_rng(seed)
        self.desks = {"alder": Desk(market), "birch": Desk(market, "birch", first=3)}
        firsts = [quarter_hour_index(utc(each)) for each in FIRSTS]
        self.runs = [range(first, first + LENGTH) for first in firsts]

    def play(self):
        self._award()
        for desk in self.desks.values():
            self._bid(desk)
        self._declare_outages()
        self.market.move_to("2027-04-01T08:00:00Z")
        for run in self.runs:
            self._activate(run)
            self._price(run)
            for desk in self.desks.values():
                self._meter(desk, run)
        self._exclude()
        self._test()
        return self.facts

    def _cents(self, low, high):
        return Fraction(self.dice.randint(low * 100, high * 100), 100)

    def _award(self):
        dice = self.dice
        blocks = [block_of(run[-1]) for run in self.runs]
        blocks += [(date(2027, 2, 25) + timedelta(dice.randrange(8)), 2) for _ in range(2)]
        for day, cctu in blocks:
            for code in ("alder", "alder", "birch"):
                won = (day, cctu, dice.choice(DIRECTIONS), dice.randint(1, 12))
                price = self._cents(1, 60)
                award(self.market, self.desks[code].bsp, *won, text(price))
                self.facts.awards.append((code, *won, price))
        run = self.runs[0][-2:]
        direction = self.facts.awards[0][3]
        self.facts.transfers.append(("alder", "birch", direction, run, 1))
        giver, taker = (desk.bsp for desk in self.desks.values())
        start = quarter_hour_at(run[0])
        Transfer.objects.create(
            giver=giver,
            taker=taker,
            proposer=giver,
            status="accepted",
            direction=direction,
            start=start,
            end=quarter_hour_at(run.stop),
            volume=1,
            proposed_at=start,
            closes_at=start,
        )

    def _bid(self, desk):
        dice, rows = self.dice, []
        places = [(g, p.ean) for g, p in zip(("battery", "chiller"), desk.points, strict=True)]
        for quarter_hour in (each for run in self.runs for each in run):
            for (group, point), direction in ((p, d) for p in places for d in DIRECTIONS):
                if dice.random() < 0.15:
                    continue
                fats = sorted(Fraction(dice.choice((0, 7, 25, 50, 50)), 10) for _ in "ab")[::-1]
                bid = {"volume": dice.randint(1, 25), "price": self._cents(-90, 200)}
                bid["contracted"] = dice.random() < 0.6
                key = (desk.bsp.code, quarter_hour, group, direction)
                self.facts.bids[key] = {**bid, "point": point, "fats": fats}
                start = rfc3339(quarter_hour_at(quarter_hour))
                sent = {**bid, "price": text(bid["price"]), **self._fats(key)}
                rows.append(row(group, start, direction, **sent))
        desk.accept(*rows)

    def _declare_outages(self):
        """Four hours before the first run's last quarter-hour, where the grace just ends."""
        declared, facts = self.runs[0][-1] - 16, self.facts
        self.market.move_to(quarter_hour_at(declared))
        for code, desk in self.desks.items():
            rows = []
            for key, bid in facts.bids.items():
                if key[0] == code and key[1] in self.runs[0] and bid["contracted"]:
                    left = min(bid["volume"], self.dice.randint(1, 3))
                    facts.outages[key], bid["volume"] = (bid["volume"] - left, declared * 225), left
                    place = (key[2], rfc3339(quarter_hour_at(key[1])), key[3])
                    rows.append(row(*place, left, text(bid["price"]), reason="forced-outage"))
            desk.accept(*rows)

    def _fats(self, key):
        fats = map(float, self.facts.bids[key]["fats"])
        return dict(zip(("fat_activation", "fat_deactivation"), fats, strict=True))

    def _offer(self, key):
        bid = self.facts.bids[key]
        terms = (bid["volume"], text(bid["price"]))
        return activation.offer(key[0], *key[2:], *terms, **self._fats(key))

    def _activate(self, run):
        facts = self.facts
        # Not in the first run, where a BSP is set to 0.
        stale = None if run is self.runs[0] else self.dice.choice(run)
        for each in run:
            start, in_fallback = quarter_hour_at(each), self.dice.random() < 0.25
            keys = [key for key in facts.bids if key[1] == each]
            if each == stale:
                keys.remove(self.dice.choice(keys))
            elif not in_fallback and self.dice.random() < 0.3:
                keys.remove(key := self.dice.choice(keys))
                self._redispatch(key, start)
            targets = np.repeat(self.noise.integers(-60, 61, 5), 45).tolist()
            regime = Regime(Mode.CAPPED, 500, 500) if in_fallback else NORMAL
            offers = [*map(self._offer, keys)]
            activation.run_controller(start, offers, targets, regime=regime, stale=each == stale)
            if in_fallback:
                facts.fallback_targets.update(enumerate(targets, each * 225))
            for bid in activations(start, start + QUARTER_HOUR).get(start, ()):
                key = (bid.offer.bsp, each, bid.offer.group, bid.offer.direction.value)
                facts.requested[key] = facts.sent[key] = mw(bid.requested)
                facts.selected.update([key] if bid.selected and each != stale else [])
            if each == stale:
                self._recalculate(each, targets)

    def _recalculate(self, quarter_hour, targets):
        facts = self.facts
        bids = {key: bid for key, bid in facts.bids.items() if key[1] == quarter_hour}
        requested, selected = slow_controller.activate(bids, targets, facts.sent)
        facts.requested |= requested
        facts.selected |= selected

    def _redispatch(self, key, start):
        bsp = self.desks[key[0]].bsp
        activation.store_redispatching(
            bsp, start, [self._offer(key)], [self.facts.bids[key]["point"]]
        )
        (bid,) = redispatched(start, start + QUARTER_HOUR, bsp.pk)
        self.facts.redispatched[key] = mw(bid.requested)

    def _price(self, run):
        lines = ["start,up,down"]
        for step in range(run[0] * 225, run.stop * 225):
            cells = [rfc3339(quarter_hour_at(0) + step * TIME_STEP)]
            for direction in DIRECTIONS:
                price = None if self.dice.random() < 0.2 else self._cents(-300, 500)
                self.facts.prices[step, direction] = price
                cells.append("" if price is None else text(price))
            lines.append(",".join(cells))
        answer = self.market.elia.post(
            "/marginal-prices", "\n".join(lines), content_type="text/csv"
        )
        assert answer.status_code == 200, answer.json()

    def _meter(self, desk, run):
        size, facts = LENGTH * 225, self.facts
        for group, point in zip(("battery", "chiller"), desk.points, strict=True):
            asked = np.zeros(size + 2)
            for (code, each, name, _), steps in facts.requested.items():
                if (code, name) == (desk.bsp.code, group) and each in run:
                    asked[2 + (each - run[0]) * 225 :][:225] += np.array(steps, float)
            baseline = self.noise.integers(-9000, 9000, size)
            measured = baseline - np.rint(asked[:size] * self.noise.normal(950, 300, size))
            taking_part, lost = self.noise.random((2, size)) < [[0.95], [0.02]]
            kilowatts = np.where(lost, np.nan, measured), baseline
            start = quarter_hour_at(run[0])
            activation.store_telemetry(
                desk.bsp, point.ean, start, *(each / 1000 for each in kilowatts), taking_part
            )
            for n in np.flatnonzero(~lost).tolist():
                values = Fraction(int(measured[n]), 1000), Fraction(int(baseline[n]), 1000)
                facts.telemetry[point.ean, run[0] * 225 + n] = (*values, int(taking_part[n]))

    def _exclude(self):
        epoch = quarter_hour_at(0)
        step = self.runs[0][1] * 225 + self.dice.randrange(225)
        activation.store_zero_setpoint(self.desks["birch"].bsp, epoch + step * TIME_STEP)
        self.facts.zeroed.append(("birch", step))
        first = self.runs[2][0] * 225 + self.dice.randrange(400)
        steps = range(first, first + self.dice.randint(1, 300))
        start, end = (rfc3339(epoch + each * TIME_STEP) for each in (steps.start, steps.stop))
        period = {"start": start, "end": end, "reason": "The meter link sent nonsense."}
        assert self.market.elia.post("/erroneous-data", period).status_code == 201
        self.facts.erroneous.update(steps)

    def _test(self):
        for day in (date(2027, 2, 27), *(date(2027, 3, each) for each in (3, 28, 29, 31))):
            code, direction = self.dice.choice([*self.desks]), self.dice.choice(DIRECTIONS)
            missing = None if self.dice.random() < 0.3 else self._cents(1, 5) / 10
            activation.store_availability_test(
                self.desks[code].bsp, at(day, 12), direction, 10, missing and text(missing)
            )
            self.facts.tests.append((code, day, direction, missing))
