"""What tests and settlement do to a pool."""

from collections.abc import Collection
from dataclasses import replace
from datetime import date
from decimal import ROUND_DOWN, Decimal

from django.db import transaction
from django.urls import reverse

from afrr.actors import Actor
from afrr.admission import Moment
from afrr.direction import Direction
from afrr.market_time import label
from afrr.models import Bsp
from afrr.money import plain
from afrr.notify import notify
from pools.models import PoolUpdate, Prequalification
from pools.operations.updates import file_update, tell
from pools.operations.versions import carry_out, hold_pools
from pools.queries.history import pool_history
from pools.queries.plans import plan_measure, plan_request
from pools.queries.pools import point_in_pool
from pools.queries.updates import draft_of, pending_update
from pools.rules import revisions
from pools.rules.drafts import Draft, listing_of
from pools.rules.points import ZERO, Listing, Point
from pools.rules.prequalification import KILOWATT, PassedTest, with_result


@transaction.atomic
def lower_afrr_max(
    *,
    actor: Actor,
    bsp_id: int,
    direction: Direction,
    to: Decimal,
    reason: str,
    day: date | None = None,
) -> None:
    """After failed availability tests (II.17.5). Only a new prequalification raises it again."""
    moment, to = hold_pools(bsp_id), to.quantize(KILOWATT, ROUND_DOWN)

    def lower(listing: Listing) -> Listing:
        return listing.moved(**{str(direction): min(ZERO, to - listing.afrr_max(direction))})

    start = revisions.start_of(day, moment.first_open)
    plan = plan_measure(Bsp.objects.get(pk=bsp_id), lower, start, reason, moment)
    carry_out(plan, actor=actor, action="afrr-max.lowered", subject=direction, reason=reason)
    left = plan.first.listing.afrr_max(direction)
    notify(
        bsp_id,
        "afrr-max-lowered",
        f"Your aFRR max {direction} is {plain(left)} MW from {label(start)}. {reason}",
        now=moment.now,
        data={"direction": direction, "afrr_max": float(left), "start": start},
        link=reverse("pool"),
    )


@transaction.atomic
def resize_group(
    *, actor: Actor, bsp_id: int, ean: str, max_up: Decimal, max_down: Decimal
) -> None:
    """A low-voltage group is as large as its members together (II.3.20)."""
    moment, bsp = hold_pools(bsp_id), Bsp.objects.get(pk=bsp_id)
    up, down = (size.quantize(KILOWATT, ROUND_DOWN) for size in (max_up, max_down))

    def resize(listing: Listing) -> Listing:
        if (group := listing.points.get(ean)) is None:
            return listing
        cb_up, cb_down = min(group.cb_up, up), min(group.cb_down, down)
        resized = replace(group, max_up=up, max_down=down, cb_up=cb_up, cb_down=cb_down)
        return listing.with_point(resized).moved(
            up=cb_up - group.cb_up, down=cb_down - group.cb_down
        )

    cause = f"Members of {point_in_pool(bsp, ean, moment)} changed"
    plan = plan_measure(bsp, resize, moment.first_open, cause, moment)
    if [each.listing for each in plan.versions] != plan.history.agreed_from(moment.first_open):
        carry_out(plan, actor=actor, action="low-voltage-group.resized", subject=ean)


@transaction.atomic
def file_prequalified(
    *,
    actor: Actor,
    bsp_id: int,
    reference: str,
    passed_on: date,
    eans: Collection[str],
    up: Decimal,
    down: Decimal,
) -> PoolUpdate:
    """Record a passed test, and file the Annex 4 update that it calls for (Annex 6.A)."""
    moment, bsp = hold_pools(bsp_id), Bsp.objects.get(pk=bsp_id)
    up, down = (result.quantize(KILOWATT, ROUND_DOWN) for result in (up, down))
    test = PassedTest(reference, passed_on, frozenset(eans), up, down)
    Prequalification.objects.create(
        bsp=bsp, reference=reference, passed_on=passed_on, eans=sorted(eans), up=up, down=down
    )
    listing = pool_history(bsp_id, moment.now).agreed_from(moment.first_open)[-1]
    if pending := pending_update(bsp_id):
        listing = listing_of(draft_of(pending), listing, {})
    tested = with_result(listing, test)
    _note_distribution_points(actor, bsp, tested, test, moment)
    draft = replace(Draft.of(tested), go_live=pending.requested_go_live if pending else None)
    update = file_update(actor, draft, plan_request(bsp, draft, moment))
    message = f"An Annex 4 update with the result of test {reference} awaits Elia's approval."
    tell(bsp_id, "pool-update", message, update, moment.now)
    return update


def _note_distribution_points(
    actor: Actor, bsp: Bsp, tested: Listing, test: PassedTest, moment: Moment
) -> None:
    """Annex 4 does not list them, so their cbs change now. aFRR max waits for the approval."""

    def with_new_cbs(point: Point) -> Point:
        new = tested.points[point.ean]
        return replace(
            point, cb_up=new.cb_up, cb_down=new.cb_down, last_prequalification=test.passed_on
        )

    def note(listing: Listing) -> Listing:
        for ean in eans:
            listing = revisions.with_changed_point(listing, ean, with_new_cbs)
        return listing

    if eans := test.eans & tested.distribution_points().keys():
        plan = plan_measure(bsp, note, moment.first_open, f"Test {test.reference} passed", moment)
        carry_out(plan, actor=actor, action="distribution-point.tested", subject=test.reference)
