"""What a file would change, in the words and figures that show a misread at a glance."""

from collections import defaultdict
from dataclasses import dataclass
from datetime import date, datetime
from decimal import Decimal

from afrr.direction import Direction
from afrr.market_time import QUARTER_HOUR, day_of
from afrr.money import euros
from bids.rules.bid import Bid
from bids.rules.changes import Change
from bids.rules.judgement import Verdict
from bids.rules.ranking import minutes


@dataclass(frozen=True)
class Total:
    """The changed bids of one day, group and direction."""

    day: date
    group: str
    direction: Direction
    count: int
    start: datetime
    end: datetime
    volumes: list[int]
    prices: list[Decimal]
    """The lowest and the highest, or one where they are the same."""


@dataclass(frozen=True)
class Line:
    change: Change
    also: list[str]
    """What changes besides the volume and the price."""


def totals_of(verdict: Verdict) -> list[Total]:
    parts: dict[tuple[date, str, Direction], list[Bid]] = defaultdict(list)
    for change in verdict.changes:
        bid = change.after
        parts[day_of(bid.start), change.draft.group, bid.direction].append(bid)
    return [
        Total(
            *key,
            count=len(bids),
            start=min(bid.start for bid in bids),
            end=max(bid.start for bid in bids) + QUARTER_HOUR,
            volumes=_extremes([bid.listed_volume for bid in bids]),
            prices=[euros(cents) for cents in _extremes([bid.price for bid in bids])],
        )
        for key, bids in sorted(parts.items(), key=lambda part: (*part[0][:2], -part[0][2].sign))
    ]


def change_line(change: Change) -> Line:
    before, after = change.before, change.after
    also = []
    if after.contracted != bool(before and before.contracted):
        also.append("contracted" if after.contracted else "no longer contracted")
    if before.points != after.points if before else change.draft.points:
        also.append(f"on {', '.join(after.points)}")
    if _fats(before) != _fats(after) if before else change.draft.fat_activation is not None:
        also.append(f"FAT {_fats(after)} min")
    if after.is_pending:
        also.append("a reduction after the gate")
    if after.reason:
        also.append(after.reason)
    if after.note != (before.note if before else ""):
        also.append(f"note “{after.note}”")
    return Line(change, also)


def _extremes(values: list[int]) -> list[int]:
    return sorted({min(values), max(values)})


def _fats(bid: Bid) -> str:
    return f"{minutes(bid.fat_activation)} / {minutes(bid.fat_deactivation)}"
