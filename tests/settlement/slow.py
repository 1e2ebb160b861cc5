"""A statement worked out from the contract, step by step, in exact fractions.

It shares no code with the platform. Time is counted in steps since 1970, and power is in MW.
"""

from collections import Counter
from dataclasses import dataclass, field
from datetime import UTC, datetime, timedelta
from decimal import ROUND_HALF_UP, Decimal, localcontext
from fractions import Fraction
from zoneinfo import ZoneInfo

BRUSSELS = ZoneInfo("Europe/Brussels")
SIGNS = {"up": 1, "down": -1}


@dataclass
class Facts:
    awards: list = field(default_factory=list)
    """(bsp, day, cctu, direction, MW, price)"""
    transfers: list = field(default_factory=list)
    """(giver, taker, direction, quarter-hours, MW)"""
    bids: dict = field(default_factory=dict)
    """(bsp, quarter-hour, group, direction): {volume, price, contracted, point, fats}"""
    requested: dict = field(default_factory=dict)
    """The same keys: MW in each of 225 steps."""
    sent: dict = field(default_factory=dict)
    """The same as the controller sent it, which differs where it ran on a stale list."""
    outages: dict = field(default_factory=dict)
    """The same keys: (MW lowered, the step at which that was declared)"""
    selected: set = field(default_factory=set)
    redispatched: dict = field(default_factory=dict)
    prices: dict = field(default_factory=dict)
    """(step, direction): a price, or None where it is invalid."""
    fallback_targets: dict = field(default_factory=dict)
    telemetry: dict = field(default_factory=dict)
    """(point, step): (measured, baseline, taking part)"""
    erroneous: set = field(default_factory=set)
    zeroed: list = field(default_factory=list)
    """(bsp, step)"""
    tests: list = field(default_factory=list)
    """(bsp, day, direction, Missing MW or None), in order."""


def block_of(quarter_hour):
    local = datetime.fromtimestamp(quarter_hour * 900, BRUSSELS)
    return local.date(), local.hour // 4 + 1


def quarter_hours_of(day, cctu):
    noon = int(datetime(day.year, day.month, day.day, 12, tzinfo=UTC).timestamp()) // 900
    return [each for each in range(noon - 60, noon + 60) if block_of(each) == (day, cctu)]


def in_cents(amount):
    with localcontext(prec=200):
        exact = Decimal(amount.numerator) / amount.denominator
        return exact.quantize(Decimal("0.01"), ROUND_HALF_UP) + 0


def statement(facts, bsp, month):
    """`month` is its number. Only awards reach into other months."""
    capacity = sum(
        mw * price * Fraction(len(quarter_hours_of(day, cctu)), 4)
        for who, day, cctu, _, mw, price in facts.awards
        if who == bsp and day.month == month
    ) + Fraction(0)
    energy = energy_pay(facts, bsp, facts.requested)
    redispatching = energy_pay(facts, bsp, facts.redispatched)
    discrepancy, requested = activation_control(facts, bsp)
    share = discrepancy / requested if requested else Fraction(0)
    incentives = {
        "made_available": in_cents(made_available(facts, bsp, month)),
        "missing_mw": in_cents(missing_mw(facts, bsp, month)),
        "discrepancy": in_cents(
            Fraction(13, 10) * share * (capacity + abs(energy + redispatching))
        ),
    }
    pay = in_cents(capacity) + in_cents(energy) + in_cents(redispatching)
    capped = min(sum(incentives.values()), max(pay, Decimal("0.00")))
    return {
        "capacity_pay": str(in_cents(capacity)),
        "energy_pay": str(pay - in_cents(capacity)),
        "incentives": {name: str(amount) for name, amount in incentives.items()},
        "incentives_capped": str(capped),
        "total": str(pay - capped),
    }


def marginal_price(facts, step, direction):
    if step not in facts.fallback_targets:
        return facts.prices[step, direction]
    sign = SIGNS[direction]
    left, price = sign * facts.fallback_targets[step], None
    listed = [bid for key, bid in facts.bids.items() if key[1::2] == (step // 225, direction)]
    for bid in sorted(listed, key=lambda bid: sign * bid["price"]):
        if left > 0:
            left, price = left - bid["volume"], bid["price"]
    return price


def energy_pay(facts, bsp, requests):
    pay = Fraction(0)
    for key, steps in requests.items():
        who, quarter_hour, _, direction = key
        for number, mw in enumerate(steps if who == bsp else ()):
            price = facts.bids[key]["price"]
            if (
                marginal := marginal_price(facts, quarter_hour * 225 + number, direction)
            ) is not None:
                price = max(marginal, price) if direction == "up" else min(marginal, price)
            pay += mw * price / 900
    return pay


def jumps(facts, bsp, quarter_hour):
    for who, at, group, direction in facts.requested | facts.sent:
        if who != bsp or at not in (quarter_hour - 1, quarter_hour):
            continue
        before = abs(facts.sent.get((bsp, quarter_hour - 1, group, direction), [0])[-1])
        after = abs(facts.requested.get((bsp, quarter_hour, group, direction), [0] * 9)[8])
        rate = 0
        if bid := facts.bids.get((bsp, quarter_hour, group, direction)):
            fat = bid["fats"][0 if after > before else 1]
            rate = bid["volume"] / (fat * 15) if fat else float("inf")
        if abs(before - after) / Fraction(11) > rate:
            return True
    return False


def summed(bsp, *requests):
    total = Counter()
    for (who, quarter_hour, *_), steps in (item for each in requests for item in each.items()):
        for number, mw in enumerate(steps if who == bsp else ()):
            total[quarter_hour * 225 + number] += mw
    return total


def activation_control(facts, bsp):
    total = summed(bsp, facts.requested, facts.redispatched)
    sent = summed(bsp, facts.sent, facts.redispatched)
    misled = {step // 225 for step in total if abs(total[step] - sent[step]) > Fraction(1, 1000)}
    excluded = set(facts.erroneous)
    for who, step in facts.zeroed:
        if who == bsp:
            excluded.update(range(step, (step // 225 + 2) * 225 + 75))

    discrepancy = requested = Fraction(0)
    for quarter_hour in {step // 225 for step in total} - misled:
        first = quarter_hour * 225
        if jumps(facts, bsp, quarter_hour):
            excluded.update(range(first, first + 75))
        own = {key: bid for key, bid in facts.bids.items() if key[:2] == (bsp, quarter_hour)}
        chosen = [key for key in own if key in facts.selected or key in facts.redispatched]
        for step in set(range(first, first + 225)) - excluded:
            supplied = 0
            for point in {bid["point"] for bid in own.values()}:
                measured, baseline, taking_part = facts.telemetry.get((point, step), (0, 0, 0))
                supplied += (baseline - measured) * taking_part
            due = (total if step - 2 >= first else sent)[step - 2]
            direction = "down" if (due or supplied) < 0 else "up"
            volume = sum(own[key]["volume"] for key in chosen if key[3] == direction)
            beyond = abs(due - supplied) - Fraction(15, 100) * volume
            discrepancy += Fraction(min(max(beyond, 0), volume)) / 900
            requested += Fraction(abs(total[step])) / 900
    return discrepancy, requested


def recent_awards(facts, bsp, day, direction):
    return [
        award
        for award in facts.awards
        if (award[0], award[3]) == (bsp, direction) and day - timedelta(29) <= award[1] <= day
    ]


def weighted(awards):
    return sum(award[4] * award[5] for award in awards) / sum(award[4] for award in awards)


def made_available(facts, bsp, month):
    owed = {}
    for who, day, cctu, direction, mw, _ in facts.awards:
        for each in quarter_hours_of(day, cctu) if who == bsp else ():
            owed[each, direction] = owed.get((each, direction), 0) + mw
    for giver, taker, direction, quarter_hours, mw in facts.transfers:
        for each in quarter_hours:
            moved = mw * ((taker == bsp) - (giver == bsp))
            owed[each, direction] = owed.get((each, direction), 0) + moved

    short = {}
    for (each, direction), obligation in owed.items():
        offered = sum(
            bid["volume"]
            for key, bid in facts.bids.items()
            if bid["contracted"] and (key[0], key[1], key[3]) == (bsp, each, direction)
        )
        offered += sum(
            lowered
            for key, (lowered, declared) in facts.outages.items()
            if (key[0], key[1], key[3]) == (bsp, each, direction) and each * 225 < declared + 3600
        )
        if offered < obligation:
            block = (*block_of(each), direction)
            short[block] = short.get(block, 0) + Fraction(obligation - offered, 4)

    incentive = Fraction(0)
    for (day, cctu, direction), mw in short.items():
        if day.month == month:
            count = sum(d == direction and 0 <= (day - other).days <= 29 for other, _, d in short)
            auction = [award for award in facts.awards if award[1:4] == (day, cctu, direction)]
            incentive += count * mw * weighted(recent_awards(facts, bsp, day, direction) or auction)
    return incentive


def missing_mw(facts, bsp, month):
    incentive, failed_last = Fraction(0), {}
    for who, day, direction, missing in facts.tests:
        if who != bsp:
            continue
        awards = recent_awards(facts, bsp, day, direction)
        if missing is not None and awards and day.month == month:
            alpha = Fraction(3, 2) if failed_last.get(direction) else Fraction(3, 4)
            cctus = len({award[1:3] for award in awards})
            incentive += alpha * missing * weighted(awards) * cctus * 4
        failed_last[direction] = missing is not None
    return incentive
