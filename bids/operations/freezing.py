"""Freezing each quarter-hour's lists at its gate, and revising them after it (BR 12)."""

from collections.abc import Iterator, Sequence
from datetime import datetime

from django.db import transaction

from afrr.admission import Moment, observe
from afrr.direction import Direction
from afrr.locks import Space, lock, wait_for
from afrr.market_time import (
    QUARTER_HOUR,
    floor_quarter_hour,
    quarter_hour_index,
    quarter_hours_between,
)
from bids.formats.lists_message import content_of
from bids.models import ListChange, ListRevision, OutboxEntry, Submission
from bids.queries.book import bids_at_the_gate, quarter_hours_with_bids
from bids.queries.groups import group_names
from bids.queries.lists import latest_revisions, next_to_freeze
from bids.rules.bid import Bid
from bids.rules.ranking import GroupName, rank
from bids.rules.seals import FIRST_SEAL, seal

LISTS_AHEAD = 96 * QUARTER_HOUR
"""Each gate sends its own lists and those of the next 95 quarter-hours."""
_LONGEST_BATCH = 960 * QUARTER_HOUR
_FULLEST_BATCH = 96


def is_due() -> bool:
    moment = observe()
    return next_to_freeze(moment) < moment.first_open or ListChange.objects.exists()


def catch_up() -> None:
    while _freeze_batch():
        pass
    _revise()


@transaction.atomic
def _freeze_batch() -> bool:
    moment = observe()
    first = next_to_freeze(moment)
    end = min(moment.first_open, first + _LONGEST_BATCH)
    if first >= end:
        return False
    # After this wait every write that was in time has committed, and no other can be in time.
    wait_for(Space.GATE, range(quarter_hour_index(first), quarter_hour_index(end)))
    lock(Space.LISTS)
    if next_to_freeze(moment) != first:
        return True
    occupied = quarter_hours_with_bids(first, end)
    if len(occupied) > _FULLEST_BATCH:
        end = sorted(occupied)[_FULLEST_BATCH]
    _append(list(_first_revisions(quarter_hours_between(first, end), occupied, moment)))
    OutboxEntry.objects.filter(end__lte=floor_quarter_hour(moment.now)).delete()
    last = end - QUARTER_HOUR
    OutboxEntry.objects.create(
        start=first, end=last + LISTS_AHEAD, due_at=moment.gates.closure(first)
    )
    return True


def _first_revisions(
    starts: Sequence[datetime], occupied: set[datetime], moment: Moment
) -> Iterator[ListRevision]:
    names = group_names()
    for start in starts:
        closed_at = moment.gates.closure(start)
        bids = bids_at_the_gate(start, closed_at, ()) if start in occupied else []
        for direction in Direction:
            row = ListRevision(start=start, direction=direction, revision=0, applied=[])
            row.closed_at, row.frozen_at = closed_at, moment.now
            yield _filled(row, bids, names)


@transaction.atomic
def _revise() -> None:
    lock(Space.LISTS)
    moment = observe()
    for change in ListChange.objects.filter(start__lt=next_to_freeze(moment)).order_by("id"):
        start, end = change.start, change.start + QUARTER_HOUR
        for last in latest_revisions(start, end).filter(direction=change.direction):
            row = ListRevision(start=start, direction=last.direction, revision=last.revision + 1)
            row.applied = [*last.applied, change.submission_id]
            row.closed_at, row.frozen_at = last.closed_at, moment.now
            bids = bids_at_the_gate(start, row.closed_at, row.applied)
            _append([_filled(row, bids, group_names())])
            due_at = Submission.objects.get(pk=change.submission_id).received_at
            OutboxEntry.objects.create(start=start, end=end, direction=row.direction, due_at=due_at)
        change.delete()


def _filled(row: ListRevision, bids: Sequence[Bid], names: dict[int, GroupName]) -> ListRevision:
    direction = Direction(row.direction)
    row.content = content_of(rank(bids, direction, names))
    row.pending = [[b.id, b.turn] for b in bids if b.direction is direction and b.is_pending]
    return row


def _append(rows: Sequence[ListRevision]) -> None:
    """Seal each to the one before. The chain runs in the order of the ids."""
    previous = ListRevision.objects.order_by("-id").values_list("seal", flat=True).first()
    for row in rows:
        previous = seal(previous or FIRST_SEAL, row.start, row.direction, row.revision, row.content)
        row.seal = previous
    ListRevision.objects.bulk_create(rows)
