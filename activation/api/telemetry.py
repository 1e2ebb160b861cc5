from typing import Any

import numpy as np
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import extend_schema, extend_schema_field
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response

from activation.api.common import BspPeriodQuery, Period
from activation.formats.telemetry import read_telemetry
from activation.operations.telemetry import take_telemetry
from activation.queries.telemetry import supplied_by_points, telemetry, totals
from activation.rules.readings import TOTAL
from activation.rules.steps import GAP, WATTS_PER_MW, first_step_from, step_at
from activation.rules.telemetry import CHANNELS, TOTAL_CHANNELS, Values
from afrr.actors import READERS, TRADERS
from afrr.api.base import ApiView
from afrr.api.fields import InstantField, Shape
from afrr.api.pagination import paged_list
from afrr.api.schema import ViolationShape, example, page_of
from afrr.market_time import rfc3339
from afrr.refusals import MAX_LISTED, TooLarge
from afrr.tables import XLSX

_MOST_READINGS = 250_000
_NUMBER = {"type": "number", "nullable": True}


@extend_schema_field({"oneOf": [_NUMBER, {"type": "array", "items": _NUMBER}]})
class _Values(serializers.JSONField):
    def __init__(self, help_text: str) -> None:
        super().__init__(required=False, help_text=help_text)


class ReadingShape(Shape):
    ean = serializers.CharField(help_text="A point, a member of a low-voltage group, or `total`.")
    time = InstantField(help_text="On the 4-second grid. A list of values runs on from here.")
    measured = _Values("MW; offtake is positive.")
    baseline = _Values("MW.")
    taking_part = _Values("0 or 1.")
    supplied = _Values("MW; up is positive.")
    fcr_correction = _Values("MW; only for `total`.")


class StoredReading(ReadingShape):
    supplied_by_points = _Values("MW; only for `total`: what its `supplied` should be.")


class TelemetryBatch(Shape):
    readings = ReadingShape(many=True)


class TelemetryReceipt(Shape):
    received_at = InstantField()
    stored = serializers.IntegerField(help_text="Readings with a value that is new.")
    corrected = serializers.IntegerField(help_text="Readings that replaced a value.")
    unchanged = serializers.IntegerField()
    incomplete = serializers.IntegerField(
        help_text="Measured, but short of a value, so not counted."
    )
    errors = ViolationShape(many=True)  # type: ignore[assignment]


class PartialQuery(Shape):
    partial = serializers.BooleanField(  # type: ignore[assignment]
        default=False, help_text="Keep the items that are valid."
    )


class TelemetryQuery(BspPeriodQuery):
    point = serializers.CharField(required=False, help_text="One point or group, or `total`.")


_EXAMPLE = {
    "ean": "541000000000001012",
    "time": "2027-03-02T09:00:00Z",
    "measured": [-0.1, None, -0.4],
    "baseline": 0,
    "taking_part": 1,
    "supplied": [0.1, None, 0.4],
}


class TelemetryView(ApiView):
    allow = {"GET": READERS, "POST": TRADERS}

    @extend_schema(
        summary="Read telemetry, one item for each meter",
        parameters=[TelemetryQuery],
        responses={200: page_of(StoredReading), 413: None},
    )
    def get(self, request: Request) -> Response:
        query, bsp_id = self.query(TelemetryQuery), self.one_bsp().pk
        period, point = Period.of(query), query.get("point")
        found: list[tuple[str, tuple[str, ...], Values]]
        if point == TOTAL:
            sums = totals(*period.whole, bsp_id), supplied_by_points(*period.whole, bsp_id)
            found = [(TOTAL, (*TOTAL_CHANNELS, "supplied_by_points"), np.vstack(sums))]
        else:
            meters = telemetry(*period.whole, bsp_id, [point] if point else None)
            found = [(meter.ean, CHANNELS, meter.values) for meter in meters]
        if min(len(found), query["limit"]) * len(period.steps) > _MOST_READINGS:
            raise TooLarge(f"That is over {_MOST_READINGS:,} readings. Lower limit or the period.")
        return paged_list(request, found, lambda each: _presented(period, *each))

    @extend_schema(
        summary="Send telemetry, as a batch or a file",
        parameters=[PartialQuery],
        request={
            "application/json": TelemetryBatch,
            "text/csv": OpenApiTypes.STR,
            XLSX: OpenApiTypes.BINARY,
        },
        responses=TelemetryReceipt,
        examples=[example("Three steps, one of them a gap", {"readings": [_EXAMPLE]})],
    )
    def post(self, request: Request) -> Response:
        partial, upload = self.query(PartialQuery)["partial"], self.upload()
        batch = read_telemetry(upload)
        receipt = take_telemetry(actor=self.actor, batch=batch, partial=partial)
        return Response(
            TelemetryReceipt({**vars(receipt), "errors": receipt.errors[:MAX_LISTED]}).data
        )


def _presented(period: Period, ean: str, names: tuple[str, ...], values: Values) -> dict[str, Any]:
    found: dict[str, Any] = {"ean": ean, "time": rfc3339(step_at(first_step_from(period.start)))}
    for name, row in zip(names, values[:, period.steps.start : period.steps.stop], strict=True):
        scaled = row if name == "taking_part" else row / WATTS_PER_MW
        found[name] = np.where(row == GAP, np.array(None), scaled).tolist()
    return found
