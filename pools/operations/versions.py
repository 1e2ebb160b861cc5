"""The one road by which a pool changes."""

from dataclasses import asdict, replace

from afrr import audit
from afrr.actors import Actor
from afrr.admission import Moment, admit
from afrr.locks import Space, lock, lock_bsps
from afrr.refusals import refuse_if
from pools.events import pool_changed
from pools.formats.stored import to_json
from pools.models import PoolVersion, Prequalification, VersionPoint
from pools.operations.declarations import schedule_warnings
from pools.operations.zones import enter_zones
from pools.queries.plans import Plan, figures_at
from pools.rules.history import Version


def hold_pools(bsp_id: int) -> Moment:
    """One lock for every pool, as a point may be in only one of them."""
    moment = admit()
    lock(Space.POOLS)
    lock_bsps(bsp_id)
    return moment


def carry_out(plan: Plan, *, actor: Actor, action: str, subject: str, **facts: object) -> None:
    """Write a plan that was made under `hold_pools`. `facts` go into the audit trail."""
    refuse_if(plan.violations, "The pool was not changed")
    now, changes = plan.moment.now, plan.changes
    for version in plan.versions:
        write_version(plan.bsp.pk, version)
        schedule_warnings(plan.bsp.pk, version.listing, now, figures_at(plan.moment))
    Prequalification.objects.filter(pk__in=plan.used_tests).update(used_at=now)
    before = {
        "points": [*changes.removed, *(each.before for each in changes.changed)],
        "afrr_max_up": changes.afrr_max_up.before,
        "afrr_max_down": changes.afrr_max_down.before,
    }
    after = {
        "points": [*changes.added, *(each.after for each in changes.changed)],
        "afrr_max_up": changes.afrr_max_up.after,
        "afrr_max_down": changes.afrr_max_down.after,
        "start": plan.first.start,
        **facts,
    }
    audit.record(
        actor,
        action,
        subject,
        now=now,
        bsp_id=plan.bsp.pk,
        before=to_json(before),
        after=to_json(after),
    )
    pool_changed(plan.bsp.pk, plan.moment, actor)


def write_version(bsp_id: int, version: Version) -> None:
    listing = version.listing
    row = PoolVersion.objects.create(
        bsp_id=bsp_id,
        start=version.start,
        decided_at=version.decided_at,
        cause=version.cause,
        update_id=version.update_id,
        afrr_max_up=listing.afrr_max_up,
        afrr_max_down=listing.afrr_max_down,
    )
    zones = enter_zones(point.zone for point in listing.points.values())
    VersionPoint.objects.bulk_create(
        VersionPoint(version=row, **asdict(replace(point, zone=zones[point.zone])))
        for point in listing.points.values()
    )
