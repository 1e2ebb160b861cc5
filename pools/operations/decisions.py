"""Elia's decision on an Annex 4 update (II.3.14)."""

from django.db import transaction

from afrr import audit, clock
from afrr.actors import Actor
from afrr.locks import lock_bsps
from afrr.market_time import label
from afrr.money import plain
from afrr.refusals import refuse_if
from pools.formats.stored import to_json
from pools.models import PoolUpdate
from pools.operations.updates import close_update, require_pending, tell
from pools.operations.versions import carry_out, hold_pools
from pools.queries.plans import plan_approval
from pools.rules.approval import Approval, reason_is_given, regulator_is_informed


@transaction.atomic
def approve_update(*, actor: Actor, update: PoolUpdate, approval: Approval) -> PoolUpdate:
    moment = hold_pools(update.bsp_id)
    require_pending(update)
    plan = plan_approval(update, approval, moment)
    carry_out(
        plan,
        actor=actor,
        action="pool-update.approved",
        subject=str(update.public_id),
        prequalification_reference=approval.prequalification_reference,
    )
    update.go_live, update.changes = approval.go_live, to_json(plan.changes)
    update.prequalification_reference = approval.prequalification_reference
    close_update(update, PoolUpdate.Status.APPROVED, actor, moment.now)
    up, down = plain(plan.first.listing.afrr_max_up), plain(plan.first.listing.afrr_max_down)
    message = (
        f"Elia approved your Annex 4 update. It holds from {label(plan.first.start)}, with an "
        f"aFRR max of {up} MW up and {down} MW down."
    )
    tell(update.bsp_id, "pool-decision", message, update, moment.now, go_live=approval.go_live)
    return update


@transaction.atomic
def reject_update(
    *, actor: Actor, update: PoolUpdate, reason: str, regulator_informed: bool
) -> PoolUpdate:
    now = clock.hold()
    lock_bsps(update.bsp_id)
    require_pending(update)
    refuse_if(
        [reason_is_given(reason), regulator_is_informed(regulator_informed)],
        "The update was not rejected",
    )
    update.reason = reason
    close_update(update, PoolUpdate.Status.REJECTED, actor, now)
    subject, after = str(update.public_id), {"reason": reason, "regulator_informed": True}
    audit.record(actor, "pool-update.rejected", subject, now=now, bsp_id=update.bsp_id, after=after)
    message = f"Elia rejected your Annex 4 update: {reason}"
    tell(update.bsp_id, "pool-decision", message, update, now, reason=reason)
    return update
