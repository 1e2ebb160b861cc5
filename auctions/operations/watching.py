"""Alerting Elia when an award is overdue. A worker that dies or hangs cannot say so itself."""

from collections.abc import Iterator
from datetime import datetime, timedelta

from django.utils import timezone

from afrr import clock
from afrr.market_time import day_period
from afrr.models import AuditEntry, Deadline, Notice
from auctions.operations import telling
from auctions.operations.fallback import AWARD, CLOSURE, round_awaited
from auctions.rules.calendar import Round

CATCHING_UP = timedelta(minutes=1)
"""The real time that the slow queue gets after a sandbox's clock has jumped."""


def is_due() -> bool:
    return any(_untold(clock.now()))


def alert_if_late() -> None:
    now = clock.now()
    for round, once in _untold(now):
        telling.late(round, now, once)


def _untold(now: datetime) -> Iterator[tuple[Round, str]]:
    waiting = Deadline.objects.filter(kind__in=(CLOSURE, AWARD), done_at=None, due_at__lte=now)
    for deadline in waiting:
        once = f"{deadline.kind} {deadline.key} {deadline.due_at.date()}"
        told = Notice.objects.filter(bsp=None, kind=telling.LATE, once=once)
        if _is_catching_up(deadline) or told.exists() or not (round := round_awaited(deadline)):
            continue
        # A retry falls due later than the closure, and gets as long.
        due_at = deadline.due_at + (round.award_due - round.closes_at)
        if due_at <= now < day_period(round.day)[1]:
            yield round, once


def _is_catching_up(deadline: Deadline) -> bool:
    jumps = AuditEntry.objects.filter(action="clock.moved", at__gte=deadline.due_at)
    return jumps.filter(recorded_at__gt=timezone.now() - CATCHING_UP).exists()
