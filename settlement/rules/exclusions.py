"""The time steps that the activation control leaves out (Annex 13.A)."""

from collections.abc import Iterable
from dataclasses import dataclass
from datetime import datetime, timedelta
from enum import StrEnum

import numpy as np

from activation.rules.requested import STEPS_PER_MINUTE
from activation.rules.steps import WATTS_PER_MW, Mask
from afrr.market_time import (
    QUARTER_HOUR,
    STEPS_PER_QUARTER_HOUR,
    TIME_STEP,
    floor_quarter_hour,
)
from settlement.rules.steps import (
    Bid,
    Place,
    QuarterHour,
    Request,
    summed,
)

_JUMP_SEEN_AT = 8
_JUMP_DIVISOR = 11
_SAME_WITHIN_WATTS = 1000


class Ground(StrEnum):
    ERRONEOUS = "erroneous data"
    JUMP = "jump"
    SET_TO_ZERO = "set to 0"
    STALE_LIST = "stale list"


@dataclass(frozen=True)
class Exclusion:
    ground: Ground
    start: datetime
    end: datetime

    def steps(self, quarter_hour: datetime) -> Mask:
        """The steps of a quarter-hour that begin within this period."""
        first, end = (-((quarter_hour - edge) // TIME_STEP) for edge in (self.start, self.end))
        numbers = np.arange(STEPS_PER_QUARTER_HOUR)
        return (numbers >= first) & (numbers < end)


def set_to_zero(since: datetime, fat: timedelta) -> Exclusion:
    """The rest of that quarter-hour, all of the next, and one FAT more (II.12.4)."""
    return Exclusion(Ground.SET_TO_ZERO, since, floor_quarter_hour(since) + 2 * QUARTER_HOUR + fat)


def exclusions_in(
    quarter_hour: QuarterHour, periods: Iterable[Exclusion], fat: timedelta
) -> list[Exclusion]:
    start, end = quarter_hour.start, quarter_hour.start + QUARTER_HOUR
    found = [period for period in periods if period.start < end and start < period.end]
    if _was_misled(quarter_hour):
        found.append(Exclusion(Ground.STALE_LIST, start, end))
    if has_jump(quarter_hour):
        found.append(Exclusion(Ground.JUMP, start, start + fat))
    return found


def _was_misled(quarter_hour: QuarterHour) -> bool:
    """A BSP cannot be held to a signal that it was never sent."""
    if quarter_hour.sent is None:
        return False
    sent = summed(request.watts for request in quarter_hour.sent)
    settled = summed(request.watts for request in quarter_hour.requests)
    return bool((np.abs(sent - settled) > _SAME_WITHIN_WATTS).any())


def has_jump(quarter_hour: QuarterHour) -> bool:
    before = _at_step(quarter_hour.earlier, -1)
    after = _at_step(quarter_hour.requests, _JUMP_SEEN_AT)
    bids = {bid.place: bid for bid in quarter_hour.bids}
    bids |= {request.bid.place: request.bid for request in quarter_hour.requests}
    return any(
        _jumps(bids.get(place), before.get(place, 0), after.get(place, 0))
        for place in before.keys() | after.keys()
    )


def _at_step(requests: Iterable[Request], step: int) -> dict[Place, int]:
    return {each.bid.place: abs(int(each.watts[step])) for each in requests if not each.redispatch}


def _jumps(bid: Bid | None, before: int, after: int) -> bool:
    if bid is None:
        return before != after
    fat = bid.fat_activation if after > before else bid.fat_deactivation
    # |before − after| ÷ 11 > volume ÷ (FAT × 15), multiplied out so that a FAT of 0 is no trouble.
    return abs(before - after) * fat * STEPS_PER_MINUTE > _JUMP_DIVISOR * bid.volume * WATTS_PER_MW
