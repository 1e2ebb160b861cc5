"""Requesting and scheduling a baseline test (II.7, Annex 5.A)."""

from collections.abc import Collection
from datetime import date

from django.db import transaction

from activation.models import BaselineTest, Status
from activation.operations.judging import judge_after_end
from activation.operations.trials import lock_test, record
from activation.queries.trials import agreed_pool, figures_at
from activation.rules.trials import TEST_TIME, check_points
from afrr import clock
from afrr.actors import Actor
from afrr.market_time import add_working_days, day_of, day_period
from afrr.refusals import refuse_if
from pools.queries.history import pool_history


@transaction.atomic
def request_baseline_test(*, actor: Actor, points: Collection[str]) -> BaselineTest:
    bsp_id, now = actor.own_bsp_id(), clock.now()
    refuse_if(check_points(points, agreed_pool(bsp_id, now)), "The test was not requested")
    test = BaselineTest(
        bsp_id=bsp_id,
        status=Status.REQUESTED,
        points=sorted(set(points)),
        requested_at=now,
        due=add_working_days(day_of(now), figures_at(now).test_working_days),
    )
    message = f"A baseline test is requested. It should be held by {test.due}."
    record(actor, test, "requested", message, now, delivery_points=test.points)
    return test


@transaction.atomic
def schedule_baseline_test(*, actor: Actor, test: BaselineTest, day: date) -> BaselineTest:
    lock_test(test, Status.REQUESTED)
    now = clock.now()
    test.start, test.end = day_period(day)
    if test.start <= now:
        refuse_if([TEST_TIME.broken("Choose a day that has not begun.", field="day")])
    refuse_if(check_points(test.points, pool_history(test.bsp_id, now).at(test.start)))
    test.status = Status.SCHEDULED
    message = f"Your baseline test is on {day}. Send baselines and measurements for that whole day."
    record(actor, test, "scheduled", message, now, day=day)
    judge_after_end(test)
    return test
