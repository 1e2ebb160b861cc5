"""Judging a test from its telemetry: once all of it is in, or when the wait for it is over."""

import uuid
from collections.abc import Mapping
from datetime import datetime, timedelta
from decimal import Decimal
from typing import Any

from django.db import transaction

from activation.events import data_changed
from activation.models import (
    JUDGED,
    AvailabilityTest,
    BaselineTest,
    PrequalificationTest,
    Status,
    Trial,
)
from activation.operations.consequences import lift_auction_suspension, raise_afrr_max
from activation.operations.trials import lock_test, record
from activation.queries.trials import TRIALS, baselined, delivered, figures_at, meters_of
from activation.rules import availability, baseline, pattern
from activation.rules.steps import watts
from activation.rules.trials import NOT_IN_POOL
from afrr import clock
from afrr.actors import PLATFORM, Actor
from afrr.deadlines import schedule
from afrr.direction import Direction
from afrr.market_time import QUARTER_HOUR, label
from afrr.money import plain
from afrr.refusals import Conflict, refuse_if

JUDGE = "test-judgement"
_AWAITING = (Status.SCHEDULED, Status.STARTED)
_TIME_TO_COMMIT = timedelta(minutes=1)
"""A batch that began this long before a test's end may be committed after its first judgement."""


def _patience_ends(test: Trial) -> datetime:
    end = test.period[1]
    return end + timedelta(hours=figures_at(end).late_telemetry_hours)


def judge_after_end(test: Trial) -> None:
    for due_at in (test.period[1], _patience_ends(test)):
        schedule(JUDGE, f"{test.kind} {test.public_id}", due_at)


def judge_soon(bsp_id: int, start: datetime, end: datetime, now: datetime) -> None:
    """Telemetry of that period came: it may complete a test that has ended."""
    for kind, model in TRIALS.items():
        waiting = model._default_manager.filter(
            bsp_id=bsp_id,
            status__in=_AWAITING,
            start__lt=end + 5 * QUARTER_HOUR,
            end__gt=start,
            end__lte=now + _TIME_TO_COMMIT,
        )
        for test in waiting.only("public_id", "start", "end"):
            schedule(JUDGE, f"{kind} {test.public_id} {uuid.uuid4()}", max(now, test.period[1]))


def judge_when_due(key: str) -> None:
    kind, public_id = key.split()[:2]
    test = TRIALS[kind]._default_manager.select_for_update().get(public_id=public_id)
    if test.status in _AWAITING:
        now = clock.now()
        _judge(PLATFORM, test, now, only_if_whole=now < _patience_ends(test))


@transaction.atomic
def judge_test(*, actor: Actor, test: Trial) -> Trial:
    """Elia waits no longer for telemetry."""
    lock_test(test, *_AWAITING)
    now = clock.now()
    if test.end is None or now < test.end:
        raise Conflict("The test has not ended yet.")
    _judge(actor, test, now, only_if_whole=False)
    return test


@transaction.atomic
def judge_again(
    *, actor: Actor, test: AvailabilityTest, baselines: Mapping[str, Decimal], reason: str
) -> AvailabilityTest:
    """On later telemetry, or on other baselines that the BSP asked for (Annex 12.D)."""
    lock_test(test, *JUDGED)
    meters = {meter.ean for meter in meters_of(test, *test.period)}
    refuse_if(
        NOT_IN_POOL.broken(f"{ean} took no part in this test.", field="baselines")
        for ean in sorted(baselines.keys() - meters)
    )
    test.baselines |= {ean: watts(mw) for ean, mw in baselines.items()}
    test.note = reason
    agreed = {ean: float(mw) for ean, mw in baselines.items()}
    _judge(actor, test, clock.now(), only_if_whole=False, baselines=agreed)
    return test


def _judge(actor: Actor, test: Trial, now: datetime, *, only_if_whole: bool, **facts: Any) -> None:
    if isinstance(test, BaselineTest):
        outcome = _judge_baseline(test, only_if_whole)
    elif isinstance(test, PrequalificationTest):
        outcome = _judge_prequalification(test, only_if_whole)
    else:
        assert isinstance(test, AvailabilityTest)
        outcome = _judge_availability(test, only_if_whole)
    if outcome is None:
        return
    passed, finding = outcome
    test.status = Status.PASSED if passed else Status.FAILED
    # The limit of Annex 12.C follows a result from the month after it was first given.
    test.judged_at = test.judged_at or now
    gaps = f" {test.gaps} time steps had no telemetry." if test.gaps else ""
    message = f"The {test.kind} test of {label(test.period[0])} {test.status}: {finding}.{gaps}"
    record(actor, test, test.status, message, now, note=test.note, **facts)
    if passed and isinstance(test, BaselineTest):
        lift_auction_suspension(actor, test, now)
    if passed and isinstance(test, PrequalificationTest):
        raise_afrr_max(actor, test, now)
    data_changed(test.bsp_id, *test.period)


def _judge_baseline(test: BaselineTest, only_if_whole: bool) -> tuple[bool, str] | None:
    day = baselined(test)
    if only_if_whole and not day.present.all():
        return None
    verdict = baseline.judge(day.baseline, day.measured, day.present, figures_at(test.period[0]))
    test.quality_percent, test.gaps = verdict.quality_percent, verdict.gaps
    if verdict.quality_percent is None:
        return False, "there is nothing to judge"
    return verdict.passed, f"its quality is {test.quality_shown}%"


def _judge_prequalification(
    test: PrequalificationTest, only_if_whole: bool
) -> tuple[bool, str] | None:
    supplied = delivered(test)
    if only_if_whole and not supplied.whole.all():
        return None
    verdict = pattern.judge(supplied, test.direction, test.volume, figures_at(test.period[0]))
    test.deviations, test.gaps = verdict.deviations, verdict.gaps
    test.result_up, test.result_down = (verdict.results.get(each) for each in Direction)
    proven = " and ".join(f"{plain(mw)} MW {each}" for each, mw in verdict.results.items())
    return verdict.passed, f"it proved {proven or 'nothing'}, with {verdict.deviations} deviations"


def _judge_availability(test: AvailabilityTest, only_if_whole: bool) -> tuple[bool, str] | None:
    supplied = delivered(test).during(availability.JUDGED_STEPS)
    if only_if_whole and not supplied.whole.all():
        return None
    figures = figures_at(test.period[0])
    verdict = availability.judge(supplied, Direction(test.direction), test.capacity, figures)
    test.short_steps, test.gaps, test.missing_mw = (
        verdict.short_steps,
        verdict.gaps,
        verdict.missing_mw,
    )
    missing = "" if verdict.passed else f", and {plain(verdict.missing_mw)} MW was missing"
    return verdict.passed, f"{verdict.short_steps} time steps fell short{missing}"
