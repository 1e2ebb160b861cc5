"""Activation for redispatching (II.19, Annex 11)."""

from collections.abc import Iterator, Mapping, Sequence, Set
from dataclasses import dataclass
from datetime import datetime

import numpy as np

from activation.rules.requested import Offer
from activation.rules.steps import FAT_STEPS, Watts, to_watts
from afrr.market_time import DAY, STEPS_PER_QUARTER_HOUR, is_quarter_hour, label
from afrr.refusals import Rule, Violation
from bids.rules.bid import Bid, unavailable_reason
from pools.rules.history import PoolHistory
from pools.rules.points import Kind, Pool

PERIOD = Rule("redispatching-period", "II.19.2, II.19.4", "start")
BID = Rule("redispatching-bid", "II.19.1, II.19.3", "group")


def check_period(start: datetime, end: datetime, now: datetime) -> Iterator[Violation]:
    if not (is_quarter_hour(start) and is_quarter_hour(end) and start < end <= start + 2 * DAY):
        yield PERIOD.broken("It runs over whole quarter-hours: at least one, and two days at most.")
    if start <= now:
        yield PERIOD.broken(f"The quarter-hour of {label(start)} has begun. Choose a later one.")


def check_bids(bids: Mapping[datetime, Bid | None], history: PoolHistory) -> Iterator[Violation]:
    """`bids` has every quarter-hour of the period, with the group's bid in that direction."""
    for start, bid in bids.items():
        if obstacle := _obstacle(bid, history.at(start)):
            yield BID.broken(f"At {label(start)} {obstacle}.")


def check_points_are_free(bids: Sequence[Bid], in_tests: Set[str]) -> Iterator[Violation]:
    """II.14.5."""
    for ean in sorted({ean for bid in bids for ean in bid.points} & in_tests):
        yield BID.broken(f"{ean} serves an availability test then. Have that cancelled first.")


def _obstacle(bid: Bid | None, pool: Pool) -> str | None:
    if bid is None or not bid.volume:
        return "the group has no bid in that direction"
    if not bid.contracted:
        return "the bid is not contracted"
    if bid.holds:
        return f"the bid is unavailable: {unavailable_reason(bid.holds)}"
    if not all(ean in pool.points and pool.points[ean].kind is Kind.SU for ean in bid.points):
        return "the bid is not on su points"
    if bid.is_pending:
        return "a reduction of the bid waits for the controller; try again in a moment"
    return None


@dataclass(frozen=True, eq=False)
class Redispatched:
    """One bid of a redispatching, with its aFRR Requested RD in watts, down negative."""

    start: datetime
    offer: Offer
    points: tuple[str, ...]
    requested: Watts


def requested_rd(offers: Sequence[Offer]) -> Watts:
    """Quarter-hours by steps: 0 in the very first step and the very last (Annex 11.B)."""
    steps = np.arange(len(offers) * STEPS_PER_QUARTER_HOUR)
    share = np.minimum(np.minimum(steps, steps[::-1]) / FAT_STEPS, 1)
    volumes = np.array([offer.direction.sign * offer.volume for offer in offers])
    return to_watts(share.reshape(len(offers), -1) * volumes[:, None])
