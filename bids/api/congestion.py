from decimal import Decimal
from typing import Any

from drf_spectacular.utils import PolymorphicProxySerializer, extend_schema
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response

from afrr import clock
from afrr.actors import DISPATCHERS, READERS
from afrr.api.base import ApiView
from afrr.api.fields import DayField, DirectionField, InstantField, Shape
from afrr.api.pagination import PageQuery, paged, paged_list
from afrr.api.schema import example, page_of
from afrr.market_time import QUARTER_HOUR, day_of, day_period
from bids.api.shapes import TABLE_BODIES
from bids.formats.table_cri import read_cri_table
from bids.models import Cri, Overload
from bids.operations.congestion import record_overload, set_cri
from bids.rules.drafts import CriDraft, Level

EXAMPLE = {
    "zone": "North",
    "direction": "up",
    "start": "2027-03-02T10:00:00+01:00",
    "end": "2027-03-02T12:00:00+01:00",
    "level": "high",
}


class ZoneBody(Shape):
    zone = serializers.RegexField(r"[A-Za-z0-9]", max_length=100)
    direction = DirectionField()


class CriShape(ZoneBody):
    start = InstantField()
    end = InstantField()
    level = serializers.ChoiceField([level.value for level in Level])
    cap_mw = serializers.DecimalField(
        12, 3, coerce_to_string=False, required=False, allow_null=True, min_value=Decimal(0)
    )


class CriEntryShape(CriShape):
    id = serializers.UUIDField(source="public_id")


class CriImportShape(Shape):
    imported = serializers.IntegerField(help_text="The number of entries that the table gave.")


class OverloadShape(ZoneBody):
    id = serializers.UUIDField(source="public_id")
    recorded_at = InstantField()
    start = InstantField(allow_null=True, help_text="Null while no CRI goes with it.")
    end = InstantField(allow_null=True, help_text="The end of that CRI.")


class CriQuery(PageQuery):
    day = DayField(required=False, help_text="A Brussels day; by default today.")


class CriView(ApiView):
    allow = {"GET": READERS, "POST": DISPATCHERS}

    @extend_schema(
        summary="The quarter-hours of a day with a medium or high CRI",
        parameters=[CriQuery],
        responses=page_of(CriShape),
    )
    def get(self, request: Request) -> Response:
        start, end = day_period(self.query(CriQuery).get("day") or day_of(clock.now()))
        rows = Cri.objects.filter(start__gte=start, start__lt=end)
        cells = rows.order_by("zone", "-direction", "start").values()
        return paged_list(request, list(cells), _cell)

    @extend_schema(
        summary="Set a congestion risk indicator",
        description="A table, such as one in the columns of Elia's open data, sets many at once.",
        request={"application/json": CriShape, **TABLE_BODIES},
        responses={
            201: PolymorphicProxySerializer("CriSet", [CriEntryShape, CriImportShape], None)
        },
        examples=[example("A high CRI", EXAMPLE)],
    )
    def post(self, request: Request) -> Response:
        if not (upload := self.upload()).is_json:
            entries = set_cri(actor=self.actor, drafts=read_cri_table(upload))
            return Response({"imported": len(entries)}, status=201)
        body = self.body(CriShape)
        body["level"] = Level(body["level"])
        (entry,) = set_cri(actor=self.actor, drafts=[CriDraft(**body)])
        return Response(CriEntryShape(entry).data, status=201)


def _cell(row: Any) -> Any:
    return CriShape({**row, "end": row["start"] + QUARTER_HOUR}).data


class OverloadsView(ApiView):
    allow = {"GET": READERS, "POST": DISPATCHERS}

    @extend_schema(
        summary="List overloads, newest first",
        parameters=[PageQuery],
        responses=page_of(OverloadShape),
    )
    def get(self, request: Request) -> Response:
        rows = Overload.objects.all()
        return paged(request, rows, lambda row: OverloadShape(row).data, newest_first=True)

    @extend_schema(
        summary="Record a real-time overload", request=ZoneBody, responses={201: OverloadShape}
    )
    def post(self, request: Request) -> Response:
        overload = record_overload(actor=self.actor, **self.body(ZoneBody))
        return Response(OverloadShape(overload).data, status=201)
