"""What Elia's staff change about a point without an Annex 4 update."""

from dataclasses import replace
from datetime import date
from functools import partial

from django.db import transaction
from django.urls import reverse

from afrr.actors import Actor
from afrr.market_time import day_of, label
from afrr.models import Bsp
from afrr.notify import notify
from afrr.refusals import NotFound, refuse_if
from pools.operations.versions import carry_out, hold_pools
from pools.queries.history import pool_history
from pools.queries.plans import Plan, figures_at, judged, plan_measure
from pools.queries.pools import point_in_pool
from pools.rules import revisions
from pools.rules.approval import Approval, go_live_is_near
from pools.rules.drafts import Details, as_meant, completed
from pools.rules.points import Kind, Point


@transaction.atomic
def put_distribution_point(
    *, actor: Actor, bsp: Bsp, point: Point, approval: Approval, dry_run: bool = False
) -> Plan:
    """Enter or change a point of the BSP's contract with a distribution operator (II.1)."""
    moment = hold_pools(bsp.pk)
    point = as_meant(replace(point, kind=Kind.PG, distribution=True, facility=""))
    start = revisions.start_of(approval.go_live, moment.first_open)
    change = partial(revisions.with_distribution_point, point=point)
    plan = plan_measure(bsp, change, start, f"Distribution point {point} entered", moment)
    others = [
        other
        for listing in plan.history.agreed_from(start)
        for other in listing.points.values()
        if not (other.distribution and other.ean == point.ean)
    ]
    plan = judged(plan, [point], others, approval)
    facts = {"prequalification_reference": approval.prequalification_reference}
    return _finish(plan, actor, "distribution-point.entered", point.ean, dry_run, **facts)


@transaction.atomic
def remove_distribution_point(
    *, actor: Actor, bsp: Bsp, ean: str, day: date | None = None, dry_run: bool = False
) -> Plan:
    moment = hold_pools(bsp.pk)
    if day is not None:
        refuse_if([go_live_is_near(day, day_of(moment.now), figures_at(moment))])
    start = revisions.start_of(day, moment.first_open)
    listings = pool_history(bsp.pk, start).agreed_from(start)
    point = next((each.points[ean] for each in listings if ean in each.distribution_points()), None)
    if point is None:
        raise NotFound("That pool has no such distribution point.")
    change = partial(revisions.without_point, ean=ean)
    plan = plan_measure(bsp, change, start, f"Distribution point {point} removed", moment)
    return _finish(plan, actor, "distribution-point.removed", ean, dry_run)


@transaction.atomic
def correct_point(
    *, actor: Actor, bsp: Bsp, ean: str, details: Details, dry_run: bool = False
) -> Plan:
    """Give a point another zone, facility or other detail, from the first open quarter-hour."""
    moment = hold_pools(bsp.pk)
    corrected = partial(completed, known=None, details=details)
    point = corrected(point_in_pool(bsp, ean, moment))
    change = partial(revisions.with_changed_point, ean=ean, change=corrected)
    plan = plan_measure(bsp, change, moment.first_open, f"Details of {point} corrected", moment)
    others = [p for v in plan.versions for p in v.listing.points.values() if p.ean != ean]
    approval = Approval(day_of(moment.now), evidence_checked=True, details={ean: details})
    # A declaration that has ended is the BSP's to renew, and must not block a correction.
    plan = judged(plan, [replace(point, declaration_until=None, grid_user="")], others, approval)
    return _finish(plan, actor, "delivery-point.corrected", ean, dry_run)


def _finish(plan: Plan, actor: Actor, action: str, ean: str, dry_run: bool, **facts: str) -> Plan:
    refuse_if(plan.violations, "The pool was not changed")
    if not dry_run:
        carry_out(plan, actor=actor, action=action, subject=ean, **facts)
        notify(
            plan.bsp.pk,
            "pool-changed",
            f"Elia changed your pool from {label(plan.first.start)}. {plan.first.cause}.",
            now=plan.moment.now,
            data={"ean": ean, "start": plan.first.start},
            link=reverse("pool"),
        )
    return plan
