"""What every reader makes of its input, and all that `submit` takes."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from datetime import datetime
from decimal import Decimal
from enum import StrEnum

import msgspec

from afrr.direction import Direction
from afrr.market_time import QUARTER_HOUR, is_quarter_hour, label
from afrr.refusals import Rule, TooLarge, Violation
from bids.rules.bid import Points

MAX_DRAFTS = 200_000
"""The most bids in one submission, with every `end` expanded."""
MAX_NOTE = 500

QUARTER_HOUR_RULE = Rule("quarter-hour", "II.11.1", "start")


class Draft(msgspec.Struct, frozen=True, gc=False):
    """A bid as it was sent. None is a field that was left out, and keeps its stored value.

    A reader gives UTC instants within `YEARS`, numbers that `is_sane`, and text without NUL.
    """

    index: int
    row: int | None
    group: str
    start: datetime
    direction: Direction
    volume: Decimal
    price: Decimal | None = None
    contracted: bool | None = None
    points: Points | None = None
    fat_activation: Decimal | None = None
    fat_deactivation: Decimal | None = None
    reason: str = ""
    note: str | None = None
    expected_version: int | None = None
    """The version that the sender last saw, 0 for no bid. Any other stored one refuses the row."""
    shares_row: bool = False
    """Other bids stand beside it in its row, so an error has to say which one it is about."""


@dataclass(frozen=True)
class Parsed:
    drafts: Sequence[Draft]
    violations: Sequence[Violation] = ()
    """Rows that gave no draft: unreadable ones, and local times that exist twice or not at all."""
    format: str = "json"
    sha256: str = ""
    """Of the bytes that were sent. The receipt signs it."""


@dataclass(frozen=True)
class SupportingDraft:
    index: int
    row: int | None
    start: datetime
    points: Points


class Level(StrEnum):
    LOW = "low"
    MEDIUM = "medium"
    HIGH = "high"


@dataclass(frozen=True)
class CriDraft:
    zone: str
    direction: Direction
    start: datetime
    end: datetime
    level: Level
    cap_mw: Decimal | None = None
    index: int | None = None
    row: int | None = None


def is_sane(number: Decimal) -> bool:
    """Whether a number is finite, and of a size that arithmetic can take."""
    return number.is_finite() and -30 < number.adjusted() < 12


def points_of(eans: Iterable[str]) -> Points:
    return tuple(sorted(set(eans)))


def end_fault(start: datetime, end: datetime) -> str | None:
    if end <= start:
        return f"The end, {label(end)}, must lie after the start, {label(start)}."
    if not is_quarter_hour(end):
        return f"The end, {label(end)}, is not on a quarter-hour. Use :00, :15, :30 or :45."
    return None


def starts_until(start: datetime, end: datetime, *, so_far: int) -> list[datetime]:
    """The quarter-hours over which `end` repeats a row, with `so_far` drafts before it."""
    count = -((start - end) // QUARTER_HOUR)
    refuse_too_many(so_far + count)
    return [start + step * QUARTER_HOUR for step in range(count)]


def refuse_too_many(count: int) -> None:
    if count > MAX_DRAFTS:
        raise TooLarge(
            f"A submission holds at most {MAX_DRAFTS:,} bids, counting each quarter-hour up to an "
            "`end`. Send it in parts."
        )
