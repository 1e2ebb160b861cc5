"""A dispatcher's orders to the controller. Each holds from the next time step."""

from datetime import datetime

from django.db import transaction
from django.urls import reverse

from activation.events import data_changed
from activation.models import Fallback, ZeroSetpoint
from activation.queries.trials import figures_at
from activation.rules.requested import Mode
from activation.rules.steps import step_at, step_index
from afrr import audit, clock
from afrr.actors import Actor
from afrr.locks import Space, key_of, lock, lock_bsps
from afrr.market_time import QUARTER_HOUR, add_working_days, day_of, floor_quarter_hour, label
from afrr.models import Bsp
from afrr.notify import notify
from afrr.refusals import Conflict, Rule, refuse_if
from bids.queries.book import bids_between
from bids.queries.congestion import congestion_between
from pools.queries.history import pool_history

NO_CRI = Rule("zero-without-cri", "II.12.4", "bsp")


def _next_step(now: datetime) -> datetime:
    return step_at(step_index(now) + 1)


@transaction.atomic
def begin_fallback(
    *, actor: Actor, mode: Mode, need_up: int, need_down: int, reason: str
) -> Fallback:
    """It takes the place of one that is running."""
    lock(Space.RECORDS, [key_of("fallbacks")])
    now = clock.now()
    Fallback.objects.filter(end=None).update(end=_next_step(now))
    terms = {"mode": mode, "need_up": need_up, "need_down": need_down, "reason": reason}
    fallback = Fallback.objects.create(start=_next_step(now), **terms)
    audit.record(actor, "fallback.begun", str(fallback.public_id), now=now, after=terms)
    return fallback


@transaction.atomic
def end_fallback(*, actor: Actor, fallback: Fallback) -> Fallback:
    lock(Space.RECORDS, [key_of("fallbacks")])
    fallback.refresh_from_db()
    if fallback.end is not None:
        raise Conflict("This fallback has ended already.")
    now = clock.now()
    fallback.end = _next_step(now)
    fallback.save()
    audit.record(actor, "fallback.ended", str(fallback.public_id), now=now)
    return fallback


@transaction.atomic
def set_to_zero(*, actor: Actor, bsp: Bsp, reason: str) -> ZeroSetpoint:
    now = clock.hold()
    lock_bsps(bsp.pk)
    start = _next_step(now)
    quarter_hour = floor_quarter_hour(start)
    end = quarter_hour + QUARTER_HOUR
    if ZeroSetpoint.objects.filter(bsp=bsp, end=end).exists():
        raise Conflict(f"{bsp.name} is at 0 already, until {label(end)}.")
    if not _bids_under_cri(bsp.pk, quarter_hour):
        message = (
            f"{bsp.name} has no bid now in a zone with a medium or high CRI. Set the CRI first."
        )
        refuse_if([NO_CRI.broken(message)])
    due = add_working_days(day_of(now), figures_at(now).zero_justification_working_days)
    zero = ZeroSetpoint.objects.create(
        bsp=bsp, start=start, end=end, reason=reason, justification_due=due
    )
    data = {"id": zero.public_id, "start": start, "end": end, "reason": reason}
    audit.record(actor, "setpoint.zeroed", str(zero.public_id), now=now, bsp_id=bsp.pk, after=data)
    message = f"Elia set your aFRR Requested to 0 MW until {label(end)}, for congestion. {reason}"
    notify(bsp.pk, "zero-setpoint", message, now=now, data=data, link=reverse("interventions"))
    data_changed(bsp.pk, start, end + 2 * QUARTER_HOUR)
    return zero


def _bids_under_cri(bsp_id: int, start: datetime) -> bool:
    end = start + QUARTER_HOUR
    congestion, points = (
        congestion_between(start, end),
        pool_history(bsp_id, start).at(start).points,
    )
    return any(
        ean in points and points[ean].zone in congestion.raised(start, bid.direction)
        for bid in bids_between(start, end, bsp_id)
        for ean in bid.points
    )


@transaction.atomic
def justify_zero(*, actor: Actor, zero: ZeroSetpoint, justification: str) -> ZeroSetpoint:
    zero.refresh_from_db(from_queryset=ZeroSetpoint.objects.select_for_update())
    if zero.justification:
        raise Conflict("This has been justified already.")
    now, zero.justification = clock.now(), justification
    zero.save()
    data = {"id": zero.public_id, "justification": justification}
    subject, link = str(zero.public_id), reverse("interventions")
    audit.record(actor, "setpoint.zero-justified", subject, now=now, bsp_id=zero.bsp_id, after=data)
    message = f"Why Elia set your aFRR Requested to 0 at {label(zero.start)}: {justification}"
    notify(zero.bsp_id, "zero-setpoint", message, now=now, data=data, link=link)
    return zero
