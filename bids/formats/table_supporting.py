"""Supporting providing groups from a table: when, and which delivery points."""

from collections import defaultdict
from datetime import datetime

from afrr.refusals import Unreadable, Violation
from afrr.tables import TIME_COLUMNS, Column, read_periods, read_table
from afrr.uploads import Upload
from bids.formats import columns
from bids.formats.table_bids import read_points
from bids.rules.drafts import (
    QUARTER_HOUR_RULE,
    SupportingDraft,
    end_fault,
    points_of,
    refuse_too_many,
    starts_until,
)

_COLUMNS = (*TIME_COLUMNS, Column(columns.POINTS.name, *columns.POINTS.synonyms, required=True))


def read_supporting_table(upload: Upload) -> tuple[list[SupportingDraft], list[Violation]]:
    """Rows for the same quarter-hour add up, so each point may have its own. No point clears it."""
    table = read_table(upload, _COLUMNS)
    if not table:
        raise Unreadable("The file holds no rows below its headings.")
    points = table.read("delivery_points", read_points, required=False)
    starts, ends = read_periods(table, points)
    rows: dict[datetime, list[int]] = defaultdict(list)
    count = 0
    for index, (start, end) in enumerate(zip(starts, ends, strict=True)):
        if start and end and (fault := end_fault(start, end)):
            table.reject(index, QUARTER_HOUR_RULE.broken(fault, field="end"))
        elif start:
            covered = starts_until(start, end, so_far=count) if end else [start]
            refuse_too_many(count := count + len(covered))
            for each in covered:
                rows[each].append(index)
    drafts = [
        SupportingDraft(
            indexes[0],
            table.rows[indexes[0]],
            start,
            points_of(ean for index in indexes for ean in points[index] or ()),
        )
        for start, indexes in rows.items()
        if table.failed.isdisjoint(indexes)
    ]
    return drafts, table.sorted_errors()
