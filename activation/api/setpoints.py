"""What was requested, and how it was followed."""

import json
from datetime import datetime, timedelta
from typing import Any

from django.http import HttpResponse
from drf_spectacular.utils import OpenApiParameter, extend_schema
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response

from activation.api.common import (
    BspPeriodQuery,
    OneBspQuery,
    Period,
    PeriodQuery,
    per_step,
    power_field,
)
from activation.queries.setpoints import Setpoint, setpoints
from activation.queries.tracking import market_trace, tracking
from activation.rules.steps import WATTS_PER_MW, step_at, step_index
from activation.rules.tracking import Trace
from afrr import clock
from afrr.actors import ELIA_READERS, READERS
from afrr.api.base import ApiView
from afrr.api.fields import DirectionField, InstantField, Shape
from afrr.api.pagination import paged_list
from afrr.api.schema import page_of
from afrr.direction import Direction
from afrr.market_time import QUARTER_HOUR, rfc3339

RECONNECT_MS = 1000
_PRESENT = timedelta(minutes=1)


class BidSetpoint(Shape):
    id = serializers.CharField()
    group = serializers.CharField()
    direction = DirectionField()
    requested_mw = serializers.FloatField()


class SetpointShape(Shape):
    time = InstantField()
    requested_mw = serializers.FloatField(help_text="Down is negative. Reach it two steps later.")
    bids = BidSetpoint(many=True, help_text="Those that are not 0.")


class StreamQuery(OneBspQuery):
    after = InstantField(required=False, help_text="In place of Last-Event-ID.")


class TraceStep(Shape):
    time = InstantField()
    requested_mw = power_field()
    supplied_mw = power_field("Null in a gap.")
    low_mw = power_field("The least that is permitted, where the step is judged.")
    high_mw = power_field()


class ControlStep(Shape):
    time = InstantField()
    target_mw = power_field("Null where the controller reported nothing.")


def _presented(setpoint: Setpoint) -> dict[str, Any]:
    bids = [
        {"id": o.id, "group": o.group, "direction": o.direction, "requested_mw": w / WATTS_PER_MW}
        for o, w in setpoint.bids
    ]
    total = setpoint.requested / WATTS_PER_MW
    return {"time": rfc3339(setpoint.time), "requested_mw": total, "bids": bids}


def trace_steps(
    request: Request, period: Period, trace: Trace, unbounded: str | None = None
) -> Response:
    """`unbounded` is a direction in which any excess is permitted."""
    return per_step(
        request,
        period,
        requested_mw=(trace.requested, trace.asked),
        supplied_mw=(trace.supplied, trace.present),
        low_mw=(trace.low, trace.judged & (unbounded != Direction.DOWN)),
        high_mw=(trace.high, trace.judged & (unbounded != Direction.UP)),
    )


class SetpointsView(ApiView):
    allow = {"GET": READERS}

    @extend_schema(
        summary="List aFRR Requested per time step",
        parameters=[BspPeriodQuery],
        responses=page_of(SetpointShape),
    )
    def get(self, request: Request) -> Response:
        period = Period.of(self.query(BspPeriodQuery))
        found = list(setpoints(period.start, period.end, self.one_bsp().pk))
        return paged_list(request, found, _presented)


class SetpointStreamView(ApiView):
    allow = {"GET": READERS}

    @extend_schema(
        summary="Follow aFRR Requested as server-sent events",
        parameters=[StreamQuery, OpenApiParameter("Last-Event-ID", str, OpenApiParameter.HEADER)],
        responses={(200, "text/event-stream"): {"type": "object", "required": ["id", "data"]}},
    )
    def get(self, request: Request) -> HttpResponse:
        """Each answer ends at once, so that no listener holds a web worker. The client comes back
        after `retry` with Last-Event-ID, as any EventSource does, and misses no step of the last
        15 minutes. Without that header it gets the present setpoint.
        """
        now, after = clock.now(), self._after()
        start = now - _PRESENT
        if after is not None:
            start = max(step_at(step_index(after) + 1), now - QUARTER_HOUR)
        found = list(setpoints(start, now + _PRESENT, self.one_bsp().pk))
        events = [
            f"id: {rfc3339(each.time)}\ndata: {json.dumps(_presented(each))}\n\n"
            for each in (found[-1:] if after is None else found)
        ]
        text = "".join([f"retry: {RECONNECT_MS}\n\n", *events])
        return HttpResponse(text, content_type="text/event-stream")

    def _after(self) -> datetime | None:
        if last := self.request.headers.get("Last-Event-ID"):
            return InstantField().to_internal_value(last)
        return self.query(StreamQuery).get("after")


class TrackingView(ApiView):
    allow = {"GET": READERS}

    @extend_schema(
        summary="Compare requested and supplied per time step",
        parameters=[BspPeriodQuery],
        responses=page_of(TraceStep),
    )
    def get(self, request: Request) -> Response:
        period = Period.of(self.query(BspPeriodQuery))
        return trace_steps(request, period, tracking(*period.whole, self.one_bsp().pk))


class ControlTargetView(ApiView):
    allow = {"GET": ELIA_READERS}

    @extend_schema(
        summary="List the global control target per time step",
        parameters=[PeriodQuery],
        responses=page_of(ControlStep),
    )
    def get(self, request: Request) -> Response:
        period = Period.of(self.query(PeriodQuery))
        return per_step(request, period, target_mw=market_trace(*period.whole))
