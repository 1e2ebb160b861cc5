"""The bidding obligations, by which one rejection can bring on others (Annex 7.C)."""

from collections import Counter, defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import groupby

from afrr.direction import Direction
from afrr.market_time import CCTUS
from afrr.money import price_text
from afrr.refusals import Rule, Violation
from auctions.rules.bids import AllCctuBid, Bid, all_cctu, single_cctu
from auctions.rules.limits import Limits

OVER_MAX = Rule("capacity-over-max", "Annex 7.C")
STEP = Rule("capacity-step", "Annex 7.C")
COST = Rule("capacity-cost", "Annex 7.C")

Rejections = dict[int, Violation]
"""Why bids are rejected, by their `order`."""


def validate(bids: Sequence[Bid], limits: Limits | None, step: int) -> Rejections:
    """Judge one BSP's offer. Without limits, its aFRR max is taken to be enough."""
    rejections: Rejections = {}
    for direction in Direction:
        if limits is not None and (violation := _over_max(bids, direction, limits)):
            for bid in bids:
                if bid.volume_in(direction):
                    rejections.setdefault(bid.order, violation)
    _judge_ladder(all_cctu(bids), step, rejections)
    return rejections


def _over_max(bids: Sequence[Bid], direction: Direction, limits: Limits) -> Violation | None:
    largest = max((bid.volume_in(direction) for bid in all_cctu(bids)), default=0)
    singles: Counter[int] = Counter()
    for bid in single_cctu(bids):
        singles[bid.cctu] += bid.volume_in(direction)
    for cctu in CCTUS:
        limit = limits[cctu, direction]
        if largest + singles[cctu] > limit.room:
            return OVER_MAX.broken(
                f"In CCTU {cctu} you offer {largest + singles[cctu]} MW {direction} "
                f"({singles[cctu]} MW single-CCTU and {largest} MW all-CCTU), so every "
                f"{direction} bid is rejected. {limit.sentence()}"
            )
    return None


@dataclass
class _Line:
    """The bids judged so far that have one volume in the other direction, smallest first."""

    top: AllCctuBid | None = None
    """Of the largest valid bids the dearest, which no smaller valid one costs more than."""
    fallen: AllCctuBid | None = None
    """The smallest rejected bid above `top`."""

    def add(self, bid: AllCctuBid, valid: bool) -> None:
        if valid:
            self.top, self.fallen = bid, None
        elif self.fallen is None:
            self.fallen = bid


def _judge_ladder(bids: list[AllCctuBid], step: int, rejections: Rejections) -> None:
    """From small to large, so that each bid is judged against the valid ones below it."""
    lines: defaultdict[tuple[Direction, int], _Line] = defaultdict(_Line)
    ordered = sorted(bids, key=lambda bid: (bid.up, bid.down, bid.cost))
    for volumes, group in groupby(ordered, key=lambda bid: bid.volumes):
        alike = list(group)
        below = {each: lines[each, volumes.of(each.opposite)] for each in Direction}
        for bid in alike:
            faults = [_step_fault(bid, each, line, step) for each, line in below.items()]
            faults += [_cost_fault(bid, line) for line in below.values()]
            if fault := next(filter(None, faults), None):
                rejections.setdefault(bid.order, fault)
        for bid in alike:
            for line in below.values():
                line.add(bid, bid.order not in rejections)


def _step_fault(bid: AllCctuBid, direction: Direction, line: _Line, step: int) -> Violation | None:
    reached = line.top.volume_in(direction) if line.top else 0
    volume = bid.volume_in(direction)
    if volume - reached <= step:
        return None
    among = f"Among your valid bids with {bid.volume_in(direction.opposite)} MW "
    among += f"{direction.opposite},"
    if line.top:
        fault = f"{among} the step from {reached} to {volume} MW {direction} is over {step} MW."
    else:
        fault = f"{among} the smallest is {volume} MW {direction}, which is over {step} MW."
    if line.fallen and line.fallen.volume_in(direction) > reached:
        remedy = f"The bid of {line.fallen.volumes} lay between but is rejected: mend that first."
    else:
        remedy = f"Add a bid of {reached + step} MW {direction} there."
    return STEP.broken(f"{fault} {remedy}")


def _cost_fault(bid: AllCctuBid, line: _Line) -> Violation | None:
    if line.top is None or bid.cost >= line.top.cost:
        return None
    return COST.broken(
        f"It costs {price_text(bid.cost)} €/h in total, less than the {price_text(line.top.cost)} "
        f"€/h of your smaller bid of {line.top.volumes}. Raise this one or lower that one."
    )
