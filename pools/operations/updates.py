"""What a BSP does with an Annex 4 update (II.3.14)."""

from collections import Counter
from datetime import datetime

from django.db import transaction
from django.urls import reverse

from afrr import audit, clock
from afrr.actors import Actor
from afrr.admission import observe
from afrr.deadlines import schedule
from afrr.locks import lock_bsps
from afrr.market_time import add_working_days, at, day_of
from afrr.models import Bsp
from afrr.notify import ELIA, notify
from afrr.refusals import Conflict, Refusal
from pools.formats.stored import to_json
from pools.models import Comment, PoolUpdate
from pools.queries.plans import Plan, figures_at, plan_request
from pools.queries.updates import pending_update
from pools.rules.drafts import Draft

DECISION_DUE = "pool-decision-due"
_REMINDER_HOUR = 8


def check_update(*, actor: Actor, draft: Draft) -> Plan:
    """What sending that list would come to. It saves nothing."""
    plan = plan_request(Bsp.objects.get(pk=actor.own_bsp_id()), draft.as_meant(), observe())
    if plan.violations:
        raise Refusal("The Annex 4 update was refused; nothing was saved", plan.violations)
    return plan


def submit_update(*, actor: Actor, draft: Draft) -> PoolUpdate:
    try:
        with transaction.atomic():
            clock.hold()
            lock_bsps(actor.own_bsp_id())
            return file_update(actor, draft.as_meant(), check_update(actor=actor, draft=draft))
    except Refusal as refusal:
        broken = Counter(error.rule for error in refusal.errors)
        audit.record(actor, "pool-update.refused", "Annex 4", now=clock.now(), after=broken)
        raise


def file_update(actor: Actor, draft: Draft, plan: Plan) -> PoolUpdate:
    """Put a list in Elia's queue, in place of one that is pending. The BSP's lock is held."""
    now, bsp = plan.moment.now, plan.bsp
    if earlier := pending_update(bsp.pk):
        close_update(earlier, PoolUpdate.Status.REPLACED, actor, now)
        audit.record(actor, "pool-update.replaced", str(earlier.public_id), now=now, bsp_id=bsp.pk)
    due = add_working_days(day_of(now), figures_at(plan.moment).pool_decision_working_days)
    update = PoolUpdate.objects.create(
        bsp=bsp,
        submitted_at=now,
        submitted_by=actor.name,
        decision_due=due,
        requested_go_live=draft.go_live,
        stated_bsp_name=draft.bsp_name,
        stated_contract=draft.contract_reference,
        afrr_max_up=draft.afrr_max_up,
        afrr_max_down=draft.afrr_max_down,
        points=to_json(draft.points),
        changes=to_json(plan.changes),
    )
    subject, summary = str(update.public_id), plan.changes.summary
    audit.record(actor, "pool-update.sent", subject, now=now, bsp_id=bsp.pk, after=update.changes)
    schedule(DECISION_DUE, subject, at(due, _REMINDER_HOUR))
    message = f"{bsp.name} has an Annex 4 update. {summary}. Decide by {due}."
    tell(ELIA, "pool-update", message, update, now)
    return update


@transaction.atomic
def withdraw_update(*, actor: Actor, update: PoolUpdate) -> PoolUpdate:
    now = clock.hold()
    lock_bsps(actor.own_bsp_id())
    require_pending(update)
    close_update(update, PoolUpdate.Status.WITHDRAWN, actor, now)
    audit.record(actor, "pool-update.withdrawn", str(update.public_id), now=now)
    tell(ELIA, "pool-update", f"{update.bsp.name} withdrew its Annex 4 update.", update, now)
    return update


@transaction.atomic
def add_comment(*, actor: Actor, update: PoolUpdate, text: str) -> Comment:
    now = clock.now()
    comment = update.comments.create(at=now, author=actor.name, by_elia=actor.is_elia, text=text)
    subject, after = str(update.public_id), {"text": text}
    audit.record(
        actor, "pool-update.commented", subject, now=now, bsp_id=update.bsp_id, after=after
    )
    reader, author = (update.bsp_id, "Elia") if actor.is_elia else (ELIA, update.bsp.name)
    tell(reader, "pool-comment", f"{author} wrote about the Annex 4 update: {text}", update, now)
    return comment


def remind_of_decision(update: PoolUpdate, now: datetime) -> None:
    message = f"The Annex 4 update of {update.bsp.name} is due on {update.decision_due}."
    tell(ELIA, DECISION_DUE, message, update, now)


def require_pending(update: PoolUpdate) -> None:
    update.refresh_from_db(fields=["status"])
    if update.status != PoolUpdate.Status.PENDING:
        raise Conflict(f"This update is {update.status}, and no longer pending.")


def close_update(update: PoolUpdate, status: str, actor: Actor, now: datetime) -> None:
    update.status, update.decided_at, update.decided_by = status, now, actor.name
    update.save()


def tell(
    reader: int | None, kind: str, message: str, update: PoolUpdate, now: datetime, **data: object
) -> None:
    data = {"id": update.public_id, "bsp": update.bsp.code, "status": update.status, **data}
    link = reverse("pool-update", args=[update.public_id])
    notify(reader, kind, message, now=now, data=data, link=link)
