"""The one sender: it brings the controller the current state of every unacknowledged list."""

import logging
import time
from collections.abc import Sequence
from datetime import datetime, timedelta

import urllib3
from django.conf import settings
from django.db import transaction
from django.db.models import F
from django.db.models.functions import Greatest
from django.utils import timezone

from afrr import clock
from afrr.admission import admit, observe
from afrr.direction import Direction
from afrr.market_time import QUARTER_HOUR, floor_quarter_hour, quarter_hours_between
from bids.formats.lists_message import Message, write_message
from bids.models import ControllerLink, Delivery, ListRevision, OutboxEntry
from bids.operations.freezing import LISTS_AHEAD
from bids.operations.reductions import validate_reductions
from bids.queries.lists import Place, as_list, latest_revisions, lists_from_book, next_to_freeze

logger = logging.getLogger(__name__)

_TIMEOUT = urllib3.Timeout(connect=2, read=10)
_LONGEST_PAUSE_SECONDS = 2


def is_due() -> bool:
    if not settings.AFRR_CONTROLLER_URL or not OutboxEntry.objects.exists():
        return False
    return not ControllerLink.objects.filter(retry_at__gt=timezone.now()).exists()


def send_what_is_due() -> None:
    while is_due():
        _send_once()


def _send_once() -> None:
    # The entries first: what is read after them is at least as new as what they stand for.
    entries = list(OutboxEntry.objects.all())
    now = clock.now()
    if not (places := _places(entries, floor_quarter_hour(now))):
        OutboxEntry.objects.filter(pk__in=[entry.pk for entry in entries]).delete()
        return
    found = latest_revisions(min(places)[0], max(places)[0] + QUARTER_HOUR)
    frozen = [row for row in found if (row.start, row.direction) in places]
    provisional = places - {(row.start, Direction(row.direction)) for row in frozen}
    lists = [*map(as_list, frozen), *lists_from_book(provisional, now)]
    lists.sort(key=lambda each: (each.start, -each.direction.sign))
    delivery = Delivery(
        sequence=_next_sequence(),
        due_at=min(entry.due_at for entry in entries),
        created_at=now,
        lists=len(lists),
        revisions=[row.pk for row in frozen],
    )
    if error := _post(
        write_message(delivery.sequence, now, lists, settings.AFRR_CONTROLLER_SECRET)
    ):
        _note_failure(error)
    else:
        _note_acknowledgement(delivery, entries, frozen)


def _places(entries: Sequence[OutboxEntry], running: datetime) -> set[Place]:
    return {
        (start, direction)
        for entry in entries
        for start in quarter_hours_between(max(entry.start, running), entry.end)
        for direction in Direction
        if entry.direction in ("", direction)
    }


@transaction.atomic
def _next_sequence() -> int:
    """Committed before the message leaves, so that no number is ever given twice."""
    link, _ = ControllerLink.objects.select_for_update().get_or_create(pk=1)
    link.sequence += 1
    link.save(update_fields=["sequence"])
    return link.sequence


def _post(message: Message) -> str | None:
    """What went wrong, or None once the controller has acknowledged."""
    try:
        with urllib3.PoolManager(retries=False, timeout=_TIMEOUT) as pool:
            answer = pool.request(
                "POST",
                settings.AFRR_CONTROLLER_URL,
                body=message.body,
                headers=message.headers,
                redirect=False,
            )
    except (urllib3.exceptions.HTTPError, OSError) as error:
        return f"The controller cannot be reached ({type(error).__name__})."
    if answer.status == 409:
        return "The controller holds a later sequence. If no other platform feeds it: afrr resend."
    return None if 200 <= answer.status < 300 else f"The controller answered {answer.status}."


def _note_failure(error: str) -> None:
    logger.warning("Lists not delivered: %s", error)
    failures = ControllerLink.objects.get().failures + 1
    pause = timedelta(seconds=min(failures / 4, _LONGEST_PAUSE_SECONDS))
    ControllerLink.objects.update(failures=failures, error=error, retry_at=timezone.now() + pause)


@transaction.atomic
def _note_acknowledgement(
    delivery: Delivery, entries: Sequence[OutboxEntry], frozen: Sequence[ListRevision]
) -> None:
    carried = {(bid_id, turn) for row in frozen for bid_id, turn in row.pending}
    moment = admit() if carried else observe()
    validate_reductions(carried, moment)
    delivery.acknowledged_at = moment.now
    delivery.save()
    OutboxEntry.objects.filter(pk__in=[entry.pk for entry in entries]).delete()
    ControllerLink.objects.update(failures=0, error="", retry_at=None)


@transaction.atomic
def skip_sequence() -> None:
    """Move past any number that a lost future may have used, and send every list again."""
    moment = observe()
    ControllerLink.objects.get_or_create(pk=1)
    milliseconds = time.time_ns() // 1_000_000
    ControllerLink.objects.update(sequence=Greatest(F("sequence"), milliseconds), retry_at=None)
    start = floor_quarter_hour(moment.now)
    end = max(next_to_freeze(moment) - QUARTER_HOUR, start) + LISTS_AHEAD
    OutboxEntry.objects.create(start=start, end=end, due_at=moment.now)
