"""What the telemetry shows of a test."""

from collections import defaultdict
from dataclasses import dataclass
from datetime import date, datetime

import numpy as np

from activation.models import (
    OPEN,
    AvailabilityTest,
    BaselineTest,
    PrequalificationTest,
    Status,
    Trial,
)
from activation.queries.telemetry import telemetry
from activation.rules import availability, baseline, pattern
from activation.rules.figures import ActivationFigures
from activation.rules.steps import GAP, Mask, Watts, step_index, watts
from activation.rules.telemetry import CHANNELS, Telemetry
from activation.rules.tracking import Trace
from activation.rules.trials import Delivery, delivery, last_baselines
from afrr.actors import CONTRACT_MANAGERS, Actor
from afrr.direction import Direction
from afrr.market_time import QUARTER_HOUR, floor_quarter_hour
from afrr.queries.parameters import load_parameters
from pools.models import GroupMember
from pools.queries.history import pool_history
from pools.rules.points import Pool

TRIALS: dict[str, type[Trial]] = {
    model.kind: model for model in (BaselineTest, PrequalificationTest, AvailabilityTest)
}


def figures_at(instant: datetime) -> ActivationFigures:
    return load_parameters().of(ActivationFigures).at(instant)


def agreed_pool(bsp_id: int, now: datetime) -> Pool:
    """The pool with every approved change, as a test is requested for a later day."""
    history = pool_history(bsp_id, now)
    return history.at(max([floor_quarter_hour(now), *(each.start for each in history.versions)]))


def meters_of(test: Trial, start: datetime, end: datetime) -> list[Telemetry]:
    """Every meter that should have sent: a point, or all members of a group (II.7.4, II.8.7)."""
    sent = {(m.point, m.ean): m for m in telemetry(start, end, test.bsp_id, test.points)}
    members: dict[str, list[str]] = defaultdict(list)
    listed = GroupMember.objects.filter(bsp_id=test.bsp_id, group_ean__in=test.points)
    for group, ean in listed.values_list("group_ean", "ean"):
        members[group].append(ean)
    nothing = np.full((len(CHANNELS), step_index(end) - step_index(start)), GAP, dtype=np.int32)
    return [
        sent.get((point, ean)) or Telemetry(ean, point, start, nothing)
        for point in test.points
        for ean in ([point] if (point, point) in sent else members[point] or [point])
    ]


@dataclass(frozen=True, eq=False)
class Baselined:
    baseline: Watts
    measured: Watts
    present: Mask


def baselined(test: BaselineTest) -> Baselined:
    start, end = test.period
    return Baselined(
        *baseline.summed(meters_of(test, start, end), step_index(end) - step_index(start))
    )


def baselines_at(test: Trial, triggered_at: datetime) -> dict[str, int]:
    """In watts per meter, from what has come so far for the minutes around the trigger."""
    start, running = test.period[0], floor_quarter_hour(triggered_at)
    points = pool_history(test.bsp_id, start).at(start).points
    realtime = {ean for ean, point in points.items() if point.realtime_baseline}
    meters = meters_of(test, running - QUARTER_HOUR, running + 2 * QUARTER_HOUR)
    return last_baselines(meters, triggered_at, realtime)


def delivered(test: PrequalificationTest | AvailabilityTest) -> Delivery:
    """A baseline that came late counts only for a meter that had none at the trigger."""
    triggered_at = test.requested_at if isinstance(test, AvailabilityTest) else test.triggered_at
    late = baselines_at(test, triggered_at or test.period[0])
    return delivery(meters_of(test, *test.period), late | test.baselines)


def trace_of(test: Trial) -> Trace | None:
    """For a baseline test, the baseline stands as requested and the measured power as supplied."""
    if test.start is None:
        return None
    if isinstance(test, BaselineTest):
        day = baselined(test)
        power, judged = day.baseline, np.zeros(len(day.present), dtype=bool)
        shown = power, day.present, day.measured, day.present
        return Trace(test.start, *shown, power, power, judged, judged)
    assert isinstance(test, PrequalificationTest | AvailabilityTest)
    found = delivered(test)
    judged = np.zeros(len(found.power), dtype=bool)
    if isinstance(test, AvailabilityTest):
        judged[availability.JUDGED_STEPS] = True
        asked, permitted = judged, 0
        power = judged * (Direction(test.direction).sign * watts(test.capacity))
    else:
        judged[pattern.FOLLOW_UP] = True
        asked, power = np.ones_like(judged), pattern.requested(test.direction, test.volume)
        permitted = pattern.permitted_deviation(test.volume, figures_at(test.start))
    low, high = power - permitted, power + permitted
    return Trace(test.start, power, asked, found.power, found.present, low, high, judged, judged)


def points_in_tests(bsp_id: int, start: datetime, end: datetime) -> set[str]:
    """Those that serve an availability test in some part of that period."""
    tests = AvailabilityTest.objects.filter(bsp_id=bsp_id, start__lt=end, end__gt=start)
    return {ean for test in tests.exclude(status=Status.CANCELLED) for ean in test.points}


def allowance_of(bsp_id: int, day: date, figures: ActivationFigures) -> availability.Allowance:
    tests = AvailabilityTest.objects.filter(bsp_id=bsp_id).exclude(status=Status.CANCELLED)
    earlier = [
        availability.Earlier(test.period[0], test.judged_at, test.status == Status.PASSED)
        for test in tests
    ]
    return availability.allowance(earlier, day, figures)


def waiting_for(actor: Actor) -> int:
    """The tests in which it is this person's turn."""
    tests = PrequalificationTest.objects.filter(status__in=OPEN)
    if actor.bsp_id is not None:
        return tests.filter(bsp_id=actor.bsp_id, status=Status.SCHEDULED, bids_at=None).count()
    if not actor.has(CONTRACT_MANAGERS):
        return 0
    requested = [
        model.objects.filter(status=Status.REQUESTED)
        for model in (BaselineTest, PrequalificationTest)
    ]
    return requested[0].values("public_id").union(requested[1].values("public_id")).count()
