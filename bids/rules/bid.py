"""An energy bid as a value."""

from datetime import datetime
from enum import IntFlag, StrEnum
from typing import Any

import msgspec

from afrr.direction import Direction
from afrr.market_time import quarter_hour_index

Points = tuple[str, ...]
"""EANs, sorted and without repeats."""


class Reason(StrEnum):
    """Why a BSP lowers a bid (II.11.12 to II.11.14)."""

    FORCED_OUTAGE = "forced-outage"
    REDISPATCHING = "redispatching"
    SELF_BALANCING = "self-balancing"
    REACTIVE_BALANCING = "reactive-balancing"
    INTRADAY_TRADE = "intraday-trade"


class ReductionStatus(StrEnum):
    PENDING = "pending"
    VALIDATED = "validated"
    LAPSED = "lapsed"


class Hold(IntFlag):
    """What makes a bid unavailable. Where there are several, a list names the first."""

    WITHHOLDING = 1
    SUSPENSION = 2
    DISQUALIFICATION = 4
    POOL_CHANGE = 8
    REDISPATCHING = 16
    AVAILABILITY_TEST = 32
    CONGESTION = 64


NOT_COUNTED = Hold.WITHHOLDING | Hold.SUSPENSION | Hold.DISQUALIFICATION | Hold.POOL_CHANGE
"""The holds under which a contracted bid does not count toward the obligation (II.11.15)."""

HOLD_NAMES = {int(hold): str(hold.name).lower().replace("_", "-") for hold in Hold}


def unavailable_reason(holds: int) -> str | None:
    return HOLD_NAMES.get(holds & -holds)


def first_id(start: datetime) -> int:
    """Ids sort by quarter-hour, so a period is a range of ids."""
    return quarter_hour_index(start) << 32


def bid_id(group_id: int, start: datetime, direction: Direction) -> int:
    """A bid's id is its place: the quarter-hour, a random 31-bit group id and the direction."""
    return first_id(start) | group_id << 1 | (direction is Direction.DOWN)


class Bid(msgspec.Struct, frozen=True, gc=False):
    """One version of a bid. Prices are cents, and FATs tenths of a minute."""

    id: int
    version: int
    bsp_id: int
    group_id: int
    start: datetime
    direction: Direction
    volume: int
    """The last validated volume. 0 with no reduction is a withdrawn bid."""
    price: int
    contracted: bool
    points: Points
    providing_group: str
    fat_activation: int
    fat_deactivation: int
    turn: int
    """Its place among equal prices: grows with each change by the BSP."""
    note: str = ""
    reason: str = ""
    holds: int = 0
    locked: bool = False
    """Activated for redispatching (II.19.5)."""
    gate_volume: int | None = None
    """The volume at the gate, once a reduction was asked for."""
    reduction_volume: int | None = None
    reduction_status: str = ""
    outage_volume: int = 0
    """The MW by which it stands lowered for a forced outage."""
    outage_since: datetime | None = None

    @property
    def is_withdrawn(self) -> bool:
        return not self.volume and self.reduction_volume is None

    @property
    def opposite_id(self) -> int:
        return self.id ^ 1

    @property
    def is_pending(self) -> bool:
        return self.reduction_status == ReductionStatus.PENDING

    @property
    def listed_volume(self) -> int:
        """What a merit order list carries: the pending volume, where there is one."""
        if self.reduction_volume is not None and self.is_pending:
            return self.reduction_volume
        return self.volume

    def as_at(self, now: datetime) -> "Bid":
        """A reduction lapses by the clock, whether or not a job has recorded that yet."""
        if self.reduction_volume is not None and self.is_pending and now >= self.start:
            return msgspec.structs.replace(self, reduction_status=ReductionStatus.LAPSED)
        return self

    def revised(self, **changes: Any) -> "Bid":
        return msgspec.structs.replace(self, version=self.version + 1, **changes)
