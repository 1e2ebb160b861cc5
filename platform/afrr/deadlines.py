"""Deadlines: rows that fall due by the market clock, handled in order, each as of its own time."""

import logging
from collections.abc import Callable
from dataclasses import dataclass
from datetime import datetime, timedelta

from django.db import transaction
from django.db.models import Exists, OuterRef, Q, QuerySet
from django.utils import timezone

from afrr import clock
from afrr.jobs import Queue
from afrr.models import Deadline, Installation

logger = logging.getLogger(__name__)

Handler = Callable[[Deadline], None]
_LONGEST_RETRY_SECONDS = 300


@dataclass(frozen=True)
class Kind:
    handle: Handler
    queue: Queue
    stale_after: timedelta | None
    following: Callable[[datetime], datetime] | None
    precedes: tuple[str, ...]


KINDS: dict[str, Kind] = {}


def handles(
    kind: str,
    *,
    queue: Queue = Queue.GATE,
    stale_after: timedelta | None = None,
    following: Callable[[datetime], datetime] | None = None,
    precedes: tuple[str, ...] = (),
) -> Callable[[Handler], Handler]:
    """Register a handler. It runs in the transaction that marks its deadline done.

    `stale_after` skips a warning that is that much overdue. `following` makes the kind recur: it
    gives the first occurrence strictly after an instant. `precedes` names kinds that must wait,
    on whichever queue, for the earlier deadlines of this one.
    """

    def register(handle: Handler) -> Handler:
        KINDS[kind] = Kind(handle, queue, stale_after, following, precedes)
        return handle

    return register


def schedule(kind: str, key: str, due_at: datetime) -> None:
    """Set a deadline, unless that very one is set already."""
    Deadline.objects.bulk_create(
        [Deadline(kind=kind, key=key, due_at=due_at)], ignore_conflicts=True
    )


def is_due(queue: Queue) -> bool:
    return _due(queue, clock.now()).exists() or bool(_unseeded(queue))


def handle_due(queue: Queue) -> None:
    _seed()
    while _handle_next(queue):
        pass


def _names(queue: Queue) -> list[str]:
    return [name for name, kind in KINDS.items() if kind.queue is queue]


def _due(queue: Queue, now: datetime) -> QuerySet[Deadline]:
    waiting = Deadline.objects.filter(done_at=None)
    due = waiting.filter(kind__in=_names(queue), due_at__lte=now)
    for name, kind in KINDS.items():
        if kind.precedes:
            earlier = waiting.filter(kind=name, due_at__lte=OuterRef("due_at"), failures=0)
            due = due.exclude(Q(kind__in=kind.precedes) & Exists(earlier))
    return due.exclude(retry_at__gt=timezone.now()).order_by("due_at", "id")


def _unseeded(queue: Queue) -> set[str]:
    recurring = {name for name in _names(queue) if KINDS[name].following}
    waiting = Deadline.objects.filter(done_at=None, kind__in=recurring)
    return recurring - set(waiting.values_list("kind", flat=True))


def _seed() -> None:
    """Start every recurring kind, on both queues, so that `precedes` sees the other's."""
    began_at = Installation.objects.values_list("began_at", flat=True).first()
    for name in _unseeded(Queue.GATE) | _unseeded(Queue.SLOW):
        if began_at is not None:
            _schedule_following(name, began_at, clock.now())


def _schedule_following(name: str, after: datetime, now: datetime) -> None:
    kind = KINDS[name]
    if kind.following is not None:
        if kind.stale_after is not None:
            after = max(after, now - kind.stale_after)
        schedule(name, "", kind.following(after))


@transaction.atomic
def _handle_next(queue: Queue) -> bool:
    now = clock.now()
    deadline = _due(queue, now).select_for_update(skip_locked=True).first()
    if deadline is None:
        return False
    kind = KINDS[deadline.kind]
    deadline.skipped = kind.stale_after is not None and now - deadline.due_at >= kind.stale_after
    try:
        with transaction.atomic():
            if not deadline.skipped:
                kind.handle(deadline)
            _schedule_following(deadline.kind, deadline.due_at, now)
    except Exception as error:
        # One deadline that fails must not hold up all the later ones.
        logger.exception("Deadline %s %s failed", deadline.kind, deadline.key)
        deadline.failures += 1
        deadline.error = repr(error)
        pause = min(2 ** min(deadline.failures, 10), _LONGEST_RETRY_SECONDS)
        deadline.retry_at = timezone.now() + timedelta(seconds=pause)
    else:
        deadline.done_at = clock.now()
    deadline.save()
    return True
