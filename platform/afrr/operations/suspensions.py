"""Suspending a BSP (II.2.7, II.6.3), and lifting that."""

from django.db import transaction
from django.db.models import Max

from afrr import audit
from afrr.actors import Actor
from afrr.models import Bsp, Notice, Suspension
from afrr.operations.parties import announce_standing, begin_standing_change
from afrr.queries.standing import suspensions_in_force
from afrr.refusals import Conflict


@transaction.atomic
def suspend(*, actor: Actor, bsp: Bsp, reason: str, auctions_only: bool = False) -> Suspension:
    """It holds from now until it is lifted."""
    moment = begin_standing_change(actor, bsp)
    if suspensions_in_force(moment.now).filter(bsp=bsp, auctions_only=auctions_only).exists():
        raise Conflict(f"{bsp.name} is already suspended from {_reach(auctions_only)}.")
    suspension = Suspension.objects.create(
        bsp=bsp, auctions_only=auctions_only, start=moment.now, reason=reason
    )
    after = {"reason": reason, "auctions_only": auctions_only}
    audit.record(actor, "bsp.suspended", bsp.code, now=moment.now, bsp_id=bsp.pk, after=after)
    message = f"Elia has suspended you from {_reach(auctions_only)}: {reason}"
    announce_standing(actor, bsp, moment, message, "suspension")
    return suspension


@transaction.atomic
def preview_suspension(
    *, actor: Actor, bsp: Bsp, reason: str, auctions_only: bool = False
) -> list[Notice]:
    """What the BSP would be told, of the suspension and of its bids. Nothing is saved."""
    begin_standing_change(actor, bsp)
    latest = bsp.notices.aggregate(latest=Max("id"))["latest"] or 0
    suspend(actor=actor, bsp=bsp, reason=reason, auctions_only=auctions_only)
    told = list(bsp.notices.filter(id__gt=latest).order_by("id"))
    transaction.set_rollback(True)
    return told


@transaction.atomic
def lift_suspension(*, actor: Actor, suspension: Suspension) -> Suspension:
    bsp = suspension.bsp
    moment = begin_standing_change(actor, bsp)
    suspension.refresh_from_db()
    if suspension.end is not None and suspension.end <= moment.now:
        raise Conflict("This suspension has ended already.")
    suspension.end = moment.now
    suspension.save(update_fields=["end"])
    before = {"reason": suspension.reason, "auctions_only": suspension.auctions_only}
    audit.record(
        actor, "bsp.suspension-lifted", bsp.code, now=moment.now, bsp_id=bsp.pk, before=before
    )
    message = f"Elia has lifted your suspension from {_reach(suspension.auctions_only)}."
    announce_standing(actor, bsp, moment, message, "suspension")
    return suspension


def _reach(auctions_only: bool) -> str:
    return "the capacity auctions" if auctions_only else "the aFRR service"
