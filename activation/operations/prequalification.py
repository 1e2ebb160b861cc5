"""A prequalification test, from its request to its start (II.8, Annexes 6.A and 9.D)."""

from collections.abc import Collection
from datetime import datetime, timedelta
from decimal import Decimal

from django.db import transaction

from activation.models import BaselineTest, PrequalificationTest, Status
from activation.operations.judging import judge_after_end
from activation.operations.trials import cancel_test, check_standing, lock_test, record
from activation.queries.trials import agreed_pool, baselines_at, figures_at
from activation.rules import pattern, prequalification
from activation.rules.trials import TEST_TIME, check_points
from afrr import clock
from afrr.actors import PLATFORM, Actor
from afrr.admission import admit
from afrr.deadlines import schedule
from afrr.locks import lock_bsps
from afrr.market_time import QUARTER_HOUR, add_working_days, day_of, floor_quarter_hour, label
from afrr.money import plain
from afrr.refusals import Conflict, Violation, refuse_if
from bids.models import PointUnderTest
from bids.queries.book import bids_between
from bids.queries.supporting import supporting_between
from pools.queries.history import pool_history
from pools.rules.points import Pool

LAPSE = "prequalification-lapse"


@transaction.atomic
def request_prequalification(
    *,
    actor: Actor,
    points: Collection[str],
    direction: str,
    volume: Decimal,
    operating_mode: str = "",
) -> PrequalificationTest:
    bsp_id, now = actor.own_bsp_id(), clock.now()
    test = PrequalificationTest(
        bsp_id=bsp_id,
        status=Status.REQUESTED,
        points=sorted(set(points)),
        direction=direction,
        volume=volume,
        operating_mode=operating_mode,
        requested_at=now,
        due=add_working_days(day_of(now), figures_at(now).test_working_days),
    )
    refuse_if(_check(test, agreed_pool(bsp_id, now), now), "The test was not requested")
    message = (
        f"A prequalification test of {plain(volume)} MW is requested, to be held by {test.due}."
    )
    record(
        actor, test, "requested", message, now, delivery_points=test.points, volume=float(volume)
    )
    return test


def _check(test: PrequalificationTest, pool: Pool, now: datetime) -> list[Violation | None]:
    points = [pool.points[ean] for ean in test.points if ean in pool.points]
    passed = BaselineTest.objects.filter(bsp_id=test.bsp_id, status=Status.PASSED)
    baselined = {ean for eans in passed.values_list("points", flat=True) for ean in eans}
    return [
        check_standing(test.bsp_id, now),
        *check_points(test.points, pool),
        *prequalification.check_request(points, baselined),
        *prequalification.check_volume(points, test.direction, test.volume, figures_at(now)),
    ]


@transaction.atomic
def schedule_prequalification(
    *, actor: Actor, test: PrequalificationTest, start: datetime
) -> PrequalificationTest:
    lock_test(test, Status.REQUESTED)
    now = clock.now()
    refuse_if(prequalification.check_window(start, now))
    refuse_if(check_points(test.points, pool_history(test.bsp_id, now).at(start)))
    test.status, test.bids_due = Status.SCHEDULED, prequalification.bids_due(start)
    test.window_start = start
    test.window_end = start + timedelta(hours=figures_at(start).prequalification_window_hours)
    message = (
        f"Your prequalification test can start from {label(start)} and ends by "
        f"{label(test.window_end)}. Submit its bids before {label(test.bids_due)}."
    )
    record(actor, test, "scheduled", message, now, start=start, end=test.window_end)
    for due_at in (test.bids_due, test.window_end):
        schedule(LAPSE, str(test.public_id), due_at)
    return test


@transaction.atomic
def submit_test_bids(
    *, actor: Actor, test: PrequalificationTest, volume: Decimal, price: Decimal = Decimal(0)
) -> PrequalificationTest:
    """One unlinked bid per direction and quarter-hour of the window. It takes the points."""
    lock_test(test, Status.SCHEDULED)
    now = admit().now
    lock_bsps(test.bsp_id)
    start, end, due = test.window
    test.volume, test.bids_at = volume, now
    held = {"bsp_id": test.bsp_id, "reference": str(test.public_id)}
    PointUnderTest.objects.filter(**held).delete()
    violations = [
        *_check(test, pool_history(test.bsp_id, now).at(start), now),
        *prequalification.check_bids(price, due, now, _uses(test)),
    ]
    refuse_if(violations, "The bids were not taken")
    PointUnderTest.objects.bulk_create(
        PointUnderTest(ean=ean, start=start, end=end, **held) for ean in test.points
    )
    message = (
        f"The bids for the prequalification test of {label(start)} are in: {plain(volume)} MW."
    )
    record(actor, test, "bid", message, now, volume=float(volume))
    return test


def _uses(test: PrequalificationTest) -> dict[str, str]:
    start, end, _ = test.window
    others = PointUnderTest.objects.filter(bsp_id=test.bsp_id, start__lt=end, end__gt=start)
    uses = [(row.ean, f"another test from {label(row.start)}") for row in others]
    for bid in bids_between(start, end, test.bsp_id):
        uses += [(ean, f"a bid at {label(bid.start)}") for ean in bid.points]
    for row in supporting_between(start, end, test.bsp_id):
        uses += [(ean, f"the supporting group at {label(row.start)}") for ean in row.points]
    return {ean: use for ean, use in reversed(uses) if ean in test.points}


@transaction.atomic
def start_prequalification(*, actor: Actor, test: PrequalificationTest) -> PrequalificationTest:
    """The trigger of Annex 6.F. The pattern begins with the next quarter-hour."""
    lock_test(test, Status.SCHEDULED)
    if test.bids_at is None:
        raise Conflict("The BSP has not submitted the test's bids.")
    now, (first, last, _) = clock.now(), test.window
    test.triggered_at, test.start = now, floor_quarter_hour(now) + QUARTER_HOUR
    test.end = test.start + pattern.length(test.direction)
    if test.start < first or test.end > last:
        latest = last - pattern.length(test.direction)
        message = f"Start it after {label(first - QUARTER_HOUR)} and before {label(latest)}."
        refuse_if([TEST_TIME.broken(message)], "The test does not fit its window")
    test.status, test.baselines = Status.STARTED, baselines_at(test, now)
    message = f"Your prequalification test starts at {label(test.start)}. Follow its pattern."
    record(actor, test, "started", message, now, start=test.start, end=test.end)
    judge_after_end(test)
    return test


def lapse(public_id: str, due_at: datetime) -> None:
    test = PrequalificationTest.objects.select_for_update().get(public_id=public_id)
    if test.status == Status.SCHEDULED and test.bids_at is None:
        cancel_test(actor=PLATFORM, test=test, reason="Its bids did not come in time.")
    elif test.status == Status.SCHEDULED and due_at == test.window_end:
        cancel_test(actor=PLATFORM, test=test, reason="It was not started within its window.")
