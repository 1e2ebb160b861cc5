"""What the three tests share. An operation locks its test's row first, before any other lock."""

from datetime import datetime
from typing import Any

from django.db import transaction

from activation.events import data_changed
from activation.models import OPEN, AvailabilityTest, Status, Trial
from activation.rules.trials import CONTRACT_INVALID
from afrr import audit
from afrr.actors import Actor
from afrr.admission import admit
from afrr.locks import lock_bsps
from afrr.market_time import floor_quarter_hour
from afrr.notify import ELIA, notify
from afrr.queries.standing import standing_of
from afrr.refusals import Conflict, Forbidden, Violation
from bids.models import PointUnderTest
from bids.operations.holds import release_bids
from bids.queries.book import bids_between
from bids.queries.groups import group_names
from bids.rules.bid import Bid, Hold


def lock_test(test: Trial, *statuses: str) -> None:
    test.refresh_from_db(from_queryset=type(test)._default_manager.select_for_update())
    if statuses and test.status not in statuses:
        raise Conflict(f"This test is {test.status}, so that cannot be done.")


def check_standing(bsp_id: int, now: datetime) -> Violation | None:
    obstacle = standing_of(bsp_id).obstacle(floor_quarter_hour(now))
    return CONTRACT_INVALID.broken(obstacle) if obstacle else None


def record(
    actor: Actor, test: Trial, event: str, message: str, now: datetime, **facts: Any
) -> None:
    """Save the test, and tell the side that did not act."""
    test.save()
    data = {"id": test.public_id, "kind": test.kind, "status": test.status, **facts}
    action, subject = f"{test.kind}-test.{event}", str(test.public_id)
    audit.record(actor, action, subject, now=now, bsp_id=test.bsp_id, after=data)
    kind, link = f"{test.kind}-test", test.get_absolute_url()
    if actor.is_elia:
        notify(test.bsp_id, kind, message, now=now, data=data, link=link)
    if not actor.is_elia or event in ("passed", "failed"):
        notify(ELIA, kind, f"{test.bsp.name}: {message}", now=now, data=data, link=link)


def bids_of_groups(
    bsp_id: int, groups: list[str], direction: str, start: datetime, end: datetime
) -> dict[str, list[Bid]]:
    bids, names = bids_between(start, end, bsp_id), group_names(bsp_id)
    found: dict[str, list[Bid]] = {group: [] for group in groups}
    for bid in bids:
        if bid.direction == direction and (name := names[bid.group_id].group) in found:
            found[name].append(bid)
    return found


@transaction.atomic
def cancel_test(*, actor: Actor, test: Trial, reason: str) -> Trial:
    """Either side may break off a test (II.8.15), but only Elia an availability test."""
    if isinstance(test, AvailabilityTest) and not actor.is_elia:
        raise Forbidden("Only Elia can cancel an availability test.")
    lock_test(test, *OPEN)
    moment = admit()
    lock_bsps(test.bsp_id)
    PointUnderTest.objects.filter(bsp_id=test.bsp_id, reference=str(test.public_id)).delete()
    if isinstance(test, AvailabilityTest):
        start, end = test.period
        still = max(start, floor_quarter_hour(moment.now))
        groups = bids_of_groups(test.bsp_id, test.groups, test.direction, still, end)
        bids = [bid for own in groups.values() for bid in own]
        release_bids(bids, Hold.AVAILABILITY_TEST, actor=actor, moment=moment, why=reason)
        data_changed(test.bsp_id, start, end)
    test.status, test.note = Status.CANCELLED, reason
    message = f"The {test.kind} test is cancelled. {reason}"
    record(actor, test, "cancelled", message, moment.now, reason=reason)
    return test
