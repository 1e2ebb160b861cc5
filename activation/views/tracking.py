"""Requested against supplied: live, or for a day or one of its hours."""

from dataclasses import dataclass
from datetime import datetime, timedelta
from typing import Any

import numpy as np
from django.http import HttpRequest, HttpResponse

from activation.models import Fallback
from activation.queries.tracking import market_trace, tracking
from activation.rules.steps import step_index
from activation.rules.tracking import STEPS_PER_HOUR, Trace
from activation.views.charts import chart_of, market_chart
from afrr import clock
from afrr.actors import READERS
from afrr.market_time import (
    QUARTER_HOUR,
    STEPS_PER_QUARTER_HOUR,
    TIME_STEP,
    day_period,
    floor_quarter_hour,
)
from afrr.models import Bsp
from afrr.refusals import Unreadable
from afrr.views.base import Page

_HOUR = timedelta(hours=1)
_LIVE = 2 * QUARTER_HOUR


@dataclass(frozen=True)
class _Span:
    """Whole quarter-hours to load, and the steps of them to show."""

    start: datetime
    end: datetime
    first: int
    last: int


class ActivationPage(Page):
    allow = {"GET": READERS}

    def get(self, request: HttpRequest) -> HttpResponse:
        now, bsp, live = clock.now(), self.chosen_bsp(), "day" not in request.GET
        span = _live(now) if live else self._of_day()
        shown = _of_market(span) if bsp is None else _of_bsp(bsp, span)
        if self.actor.is_elia:
            shown["fallback"] = Fallback.objects.filter(end=None).first()
        partial = live and request.headers.get("HX-Request") == "true"
        return self.render(
            "activation/_tracking.html" if partial else "activation/tracking.html",
            live=live,
            day=self.chosen_day(),
            bsp=bsp,
            span=span,
            zoomed="hour" in request.GET and not live,
            **shown,
        )

    def _of_day(self) -> _Span:
        start, end = day_period(self.chosen_day())
        if (hour := self.request.GET.get("hour")) is not None:
            if hour not in map(str, range((end - start) // _HOUR)):
                raise Unreadable("That day has no such hour.")
            start += int(hour) * _HOUR
            end = start + _HOUR
        return _Span(start, end, 0, (end - start) // TIME_STEP)


def _live(now: datetime) -> _Span:
    start = floor_quarter_hour(now) - _LIVE
    last = step_index(now) + 1 - step_index(start)
    return _Span(start, start + _LIVE + QUARTER_HOUR, last - _LIVE // TIME_STEP, last)


def _of_bsp(bsp: Bsp, span: _Span) -> dict[str, Any]:
    trace = tracking(span.start, span.end, bsp.pk).during(span.first, span.last)
    steps = len(trace.requested)
    firsts = range(0, steps, STEPS_PER_HOUR) if steps > STEPS_PER_HOUR else ()
    hours = [(n, trace.during(first, first + STEPS_PER_HOUR)) for n, first in enumerate(firsts)]
    has_data = trace.asked.any() or trace.present.any()
    return {
        "trace": trace,
        "tracking_chart": chart_of("Requested against supplied", trace) if has_data else None,
        "hours": [(n, hour) for n, hour in hours if hour.asked.any() or hour.present.any()],
    }


def _of_market(span: _Span) -> dict[str, Any]:
    target, reported = market_trace(span.start - QUARTER_HOUR, span.end)
    shown = slice(STEPS_PER_QUARTER_HOUR + span.first, STEPS_PER_QUARTER_HOUR + span.last)
    if not reported[shown].any():
        return {}
    traces: list[tuple[Bsp, Trace]] = [
        (bsp, tracking(span.start, span.end, bsp.pk, reported).during(span.first, span.last))
        for bsp in Bsp.objects.all()
    ]
    requested = sum((trace.requested for _, trace in traces), np.zeros_like(target[shown]))
    start = span.start + span.first * TIME_STEP
    return {
        "tracking_chart": market_chart(start, target[shown], requested, reported[shown]),
        "traces": traces,
    }
