"""Congestion risk and overloads (II.11.20 to II.11.23, BR 10)."""

from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass, field
from datetime import datetime, timedelta

from afrr.direction import Direction
from afrr.market_time import QUARTER_HOUR, floor_quarter_hour, label, quarter_hours_between
from afrr.refusals import Rule, Violation
from bids.rules.drafts import CriDraft

OVERLOAD_REACH = timedelta(hours=1)
"""An overload goes with the CRI in force, or with one that begins within this time."""
LONGEST_CRI = timedelta(days=92)

CRI_PERIOD = Rule("cri-period", "Decision", "end")


@dataclass(frozen=True)
class Filtering:
    zone: str
    direction: Direction
    start: datetime
    end: datetime


@dataclass(frozen=True)
class Congestion:
    zones: Mapping[tuple[datetime, Direction], Collection[str]] = field(default_factory=dict)
    filterings: Sequence[Filtering] = ()

    def raised(self, start: datetime, direction: Direction) -> frozenset[str]:
        """The zones whose CRI is medium or high."""
        return frozenset(self.zones.get((start, direction), ()))

    def filtered(self, start: datetime, direction: Direction) -> frozenset[str]:
        """The zones whose bids an overload makes unavailable. CRI alone filters nothing."""
        return frozenset(
            filtering.zone
            for filtering in self.filterings
            if filtering.direction is direction and filtering.start <= start < filtering.end
        )


def filtered_period(
    recorded_at: datetime, began: datetime | None, raised: Collection[datetime], now: datetime
) -> tuple[datetime, datetime] | None:
    """From an overload to the end of its CRI, given the quarter-hours in which that is raised.

    `began` is the start that it has so far. Once that has come, only its end can move.
    """
    start, end = began, floor_quarter_hour(now)
    if start is None or start > now:
        reach = quarter_hours_between(end, recorded_at + OVERLOAD_REACH)
        if (start := next((each for each in reach if each in raised), None)) is None:
            return None
        end = start
    while end in raised:
        end += QUARTER_HOUR
    return start, end


def check_period(cri: CriDraft) -> Violation | None:
    if cri.end <= cri.start:
        message = f"The end, {label(cri.end)}, must lie after the start, {label(cri.start)}."
    elif cri.end - cri.start > LONGEST_CRI:
        message = f"One entry covers at most {LONGEST_CRI.days} days. Enter it in parts."
    else:
        return None
    return CRI_PERIOD.broken(message, index=cri.index, row=cri.row)
