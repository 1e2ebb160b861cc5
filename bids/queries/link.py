"""The state of the link to the controller."""

from dataclasses import dataclass
from datetime import datetime, timedelta

from django.conf import settings
from django.db.models import Max, Min

from afrr.admission import Moment
from afrr.models import AuditEntry
from bids.models import ControllerLink, Delivery, OutboxEntry
from bids.queries.lists import next_to_freeze


@dataclass(frozen=True)
class LinkState:
    configured: bool
    sequence: int
    last_delivery: Delivery | None
    waiting: int
    """The gates and changes that the controller has not acknowledged."""
    failures: int
    error: str
    freeze_lag: timedelta
    """How long the oldest closed gate has waited for its freeze."""
    delivery_lag: timedelta
    """How long the oldest unacknowledged gate or change has waited."""


def link_state(moment: Moment) -> LinkState:
    link = ControllerLink.objects.first() or ControllerLink()
    return LinkState(
        configured=bool(settings.AFRR_CONTROLLER_URL),
        sequence=link.sequence,
        last_delivery=Delivery.objects.order_by("sequence").last(),
        waiting=OutboxEntry.objects.count(),
        failures=link.failures,
        error=link.error,
        freeze_lag=moment.now - (freeze_awaited_since(moment) or moment.now),
        delivery_lag=moment.now - (delivery_awaited_since() or moment.now),
    )


def freeze_awaited_since(moment: Moment) -> datetime | None:
    closure = moment.gates.closure(next_to_freeze(moment))
    return _or_last_jump(closure) if closure <= moment.now else None


def delivery_awaited_since() -> datetime | None:
    if not settings.AFRR_CONTROLLER_URL:
        return None
    due_at = OutboxEntry.objects.aggregate(oldest=Min("due_at"))["oldest"]
    return due_at and _or_last_jump(due_at)


def _or_last_jump(due_at: datetime) -> datetime:
    """The time that a sandbox's clock jumped over is no delay."""
    jumps = AuditEntry.objects.filter(at__gt=due_at, action="clock.moved")
    return jumps.aggregate(last=Max("at"))["last"] or due_at
