"""The list of tests, and each one's report."""

from functools import cached_property, partial
from typing import Any

from django import forms

from activation.models import (
    JUDGED,
    OPEN,
    AvailabilityTest,
    BaselineTest,
    PrequalificationTest,
    Status,
    Trial,
)
from activation.operations import baseline, prequalification
from activation.operations.availability import start_availability_test
from activation.operations.judging import judge_again, judge_test
from activation.operations.trials import cancel_test
from activation.queries.trials import TRIALS, agreed_pool, allowance_of, figures_at, trace_of
from activation.views import forms as own
from activation.views.acting import ActingPage, Action
from activation.views.charts import chart_of
from afrr import clock
from afrr.actors import CONTRACT_MANAGERS, READERS, TRADERS
from afrr.market_time import day_of
from afrr.queries import scope
from bids.queries.groups import groups_of

_SHOWN = 100
_ALLOW = {"GET": READERS, "POST": TRADERS | CONTRACT_MANAGERS}


class TestsPage(ActingPage):
    allow = _ALLOW
    template = "activation/tests.html"

    def context(self) -> dict[str, Any]:
        code, bsp, now = self.request.GET.get("bsp"), self.chosen_bsp(), clock.now()
        tests: list[Trial] = []
        for model in TRIALS.values():
            rows = scope.visible(model._default_manager.select_related("bsp"), self.actor, code)
            tests += [
                *rows.filter(status__in=OPEN),
                *rows.exclude(status__in=OPEN).order_by("-pk")[:_SHOWN],
            ]
        tests.sort(key=lambda test: (test.status in OPEN, test.requested_at), reverse=True)
        return {
            "tests": tests,
            "is_elia": self.actor.is_elia,
            "choose_bsp": bsp is None and self.actor.has(CONTRACT_MANAGERS),
            "allowance": bsp and allowance_of(bsp.pk, day_of(now), figures_at(now)),
        }

    def actions(self) -> dict[str, Action]:
        if (bsp := self.chosen_bsp()) is None:
            return {}
        points = agreed_pool(bsp.pk, clock.now()).points.values()
        groups = groups_of(bsp.pk).values_list("name", flat=True)
        return {
            "baseline": Action(
                "Request a baseline test",
                "Request the baseline test",
                TRADERS,
                partial(own.BaselineForm, points=points),
                baseline.request_baseline_test,
                "Elia has your request, and will set the day.",
                hint="One day of baselines and measurements. A new point needs it first.",
            ),
            "prequalification": Action(
                "Request a prequalification test",
                "Request the prequalification",
                TRADERS,
                partial(own.PrequalificationForm, points=points),
                prequalification.request_prequalification,
                "Elia has your request, and will set the window.",
                hint="Its result raises your aFRR max.",
            ),
            "availability": Action(
                "Start an availability test",
                "Start the test",
                CONTRACT_MANAGERS,
                partial(own.AvailabilityForm, groups=groups),
                partial(start_availability_test, bsp=bsp),
                f"{bsp.name} is told.",
                hint="It runs for three quarter-hours, from the next one.",
                confirm="The bids become unavailable for three quarter-hours. Start?",
            ),
        }


class TestPage(ActingPage):
    allow = _ALLOW
    template = "activation/test.html"

    @cached_property
    def test(self) -> Trial:
        rows = TRIALS[self.kwargs["kind"]]._default_manager.all()
        return scope.one_visible(rows, self.actor, public_id=self.kwargs["id"])

    def context(self) -> dict[str, Any]:
        test, now = self.test, clock.now()
        test.refresh_from_db()
        trace, known = trace_of(test), agreed_pool(test.bsp_id, now).points
        names = (
            ("Baseline", "Measured")
            if isinstance(test, BaselineTest)
            else ("Requested", "Supplied")
        )
        drawn = trace and (trace.asked.any() or trace.present.any())
        return {
            "test": test,
            "points": [(ean, known[ean].name if ean in known else "") for ean in test.points],
            "figures": figures_at(test.start or now),
            "test_chart": chart_of(" against ".join(names), trace, names)
            if trace and drawn
            else None,
        }

    def actions(self) -> dict[str, Action]:
        test = self.test
        found = _next_stage(test)
        if test.status in OPEN and test.end is not None and test.end <= clock.now():
            found["judge"] = Action(
                "Telemetry is still missing",
                "Judge now",
                CONTRACT_MANAGERS,
                forms.Form,
                partial(judge_test, test=test),
                "The test is judged.",
                hint="The test waits for late telemetry. Judged now, its gaps count against it.",
            )
        if test.status in OPEN:
            roles = CONTRACT_MANAGERS if isinstance(test, AvailabilityTest) else _ALLOW["POST"]
            cancel = partial(cancel_test, test=test)
            found["cancel"] = Action(
                "Cancel", "Cancel the test", roles, own.ReasonForm, cancel, "The test is cancelled."
            )
        return found


def _next_stage(test: Trial) -> dict[str, Action]:
    if isinstance(test, BaselineTest) and test.status == Status.REQUESTED:
        schedule = partial(baseline.schedule_baseline_test, test=test)
        return {"schedule": _by_elia("Set the day", "Schedule", own.DayForm, schedule)}
    if isinstance(test, PrequalificationTest) and test.status == Status.REQUESTED:
        window = partial(prequalification.schedule_prequalification, test=test)
        return {"schedule": _by_elia("Set the window", "Schedule", own.WindowForm, window)}
    if isinstance(test, PrequalificationTest) and test.status == Status.SCHEDULED:
        bids = Action(
            "The test's bids",
            "Submit the bids",
            TRADERS,
            partial(own.TestBidsForm, initial={"volume": test.volume}),
            partial(prequalification.submit_test_bids, test=test),
            "The bids are in.",
            hint="One at 0 €/MWh for each quarter-hour of the window. Its points are in no other.",
        )
        start = partial(prequalification.start_prequalification, test=test)
        starting = _by_elia("Start it next quarter-hour", "Start the test", forms.Form, start)
        return {"bids": bids} | ({"start": starting} if test.bids_at else {})
    if isinstance(test, AvailabilityTest) and test.status in JUDGED:
        form, again = partial(own.ReviewForm, points=test.points), partial(judge_again, test=test)
        return {"review": _by_elia("Review the result", "Judge again", form, again)}
    return {}


def _by_elia(title: str, button: str, form: Any, perform: Any) -> Action:
    return Action(title, button, CONTRACT_MANAGERS, form, perform, "Done. The BSP is told.")
