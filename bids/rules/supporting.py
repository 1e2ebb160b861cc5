"""The supporting providing group (II.11.10, II.11.11, II.11.23)."""

from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from datetime import datetime

from afrr.direction import Direction
from afrr.market_time import label
from afrr.refusals import Violation
from bids.rules.bid import Points
from bids.rules.circumstances import Circumstances, Quarter
from bids.rules.drafts import SupportingDraft
from bids.rules.judgement import BID_DUPLICATE, at_row
from bids.rules.makeup import check_in_pool, low_voltage_group_is_large_enough
from bids.rules.terms import no_point_is_in_a_test
from bids.rules.timing import gate_is_open
from bids.rules.warnings import CRI_ZONE


@dataclass
class SupportingVerdict:
    changes: list[SupportingDraft] = field(default_factory=list)
    counts: dict[str, int] = field(
        default_factory=lambda: dict.fromkeys(("created", "updated", "withdrawn", "unchanged"), 0)
    )
    errors: list[Violation] = field(default_factory=list)
    warnings: list[Violation] = field(default_factory=list)


def judge_supporting(
    drafts: Sequence[SupportingDraft],
    stored: Mapping[datetime, Points],
    circumstances: Circumstances,
) -> SupportingVerdict:
    verdict = SupportingVerdict()
    times = Counter(draft.start for draft in drafts)
    for draft in drafts:
        quarter, before = circumstances.quarter(draft.start), stored.get(draft.start, ())
        same = draft.points == before and quarter.exists
        faults = [] if same else _check(draft, before, quarter)
        if times[draft.start] > 1:
            faults.append(BID_DUPLICATE.broken(f"{label(draft.start)} is listed more than once."))
        if any(faults):
            verdict.errors += (at_row(fault, draft.index, draft.row) for fault in faults if fault)
        elif same:
            verdict.counts["unchanged"] += 1
        else:
            kind = "withdrawn" if not draft.points else "updated" if before else "created"
            verdict.counts[kind] += 1
            verdict.changes.append(draft)
            verdict.warnings += _warnings(draft, quarter)
    return verdict


def congested_points(points: Points, direction: Direction, quarter: Quarter) -> list[str]:
    """The points that a CRI makes unavailable in that direction (II.11.23)."""
    pool, raised = quarter.pool.points, quarter.raised[direction]
    return [ean for ean in points if ean in pool and pool[ean].zone in raised]


def _check(draft: SupportingDraft, before: Points, quarter: Quarter) -> list[Violation | None]:
    faults = [gate_is_open(quarter)]
    if set(draft.points) < set(before):
        # As with a lowered bid, a BSP can always step back.
        return faults
    faults += quarter.faults
    faults += check_in_pool(draft.points, quarter.pool)
    faults.append(no_point_is_in_a_test(draft.points, quarter))
    for point in filter(None, map(quarter.pool.points.get, draft.points)):
        faults += (
            low_voltage_group_is_large_enough(point, way, quarter.limits) for way in Direction
        )
    return faults


def _warnings(draft: SupportingDraft, quarter: Quarter) -> list[Violation]:
    return [
        CRI_ZONE.broken(
            f"A medium or high CRI makes {', '.join(points)} unavailable {direction} at "
            f"{label(draft.start)}.",
            index=draft.index,
            row=draft.row,
        )
        for direction in Direction
        if (points := congested_points(draft.points, direction, quarter))
    ]
