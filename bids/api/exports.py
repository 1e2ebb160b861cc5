"""Bids, supporting groups and lists as files. What is exported imports again as unchanged."""

from datetime import date
from typing import Any

from django.http import HttpResponse
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.request import Request

from afrr import clock
from afrr.actors import ELIA_READERS, READERS
from afrr.admission import observe
from afrr.api.base import ApiView
from afrr.api.fields import DayField, DirectionField, InstantField, Shape
from afrr.market_time import day_period, is_quarter_hour
from afrr.models import Bsp
from afrr.refusals import Unreadable
from afrr.tables import XLSX, attachment, download
from bids.formats import table_export as tables
from bids.formats.cim import exports as documents
from bids.formats.cim.writing import XML
from bids.queries.book import bids_between
from bids.queries.documents import own_mrids
from bids.queries.groups import group_names, groups_of
from bids.queries.lists import merit_order
from bids.queries.supporting import supporting_between

_TABLES: dict[Any, Any] = {(200, kind): OpenApiTypes.BINARY for kind in ("text/csv", XLSX)}
_DOCUMENT: dict[Any, Any] = {(200, XML): OpenApiTypes.BINARY}


class TableQuery(Shape):
    kinds = ["csv", "xlsx"]

    day = DayField()
    bsp = serializers.CharField(required=False, help_text="For Elia's staff.")

    def get_fields(self) -> dict[str, Any]:
        return {**super().get_fields(), "as": serializers.ChoiceField(self.kinds, default="csv")}


class TemplateQuery(TableQuery):
    layout = serializers.ChoiceField(
        ["long", "wide"], default="long", help_text="A row per bid, or a row per quarter-hour."
    )


class ExportQuery(TemplateQuery):
    kinds = ["csv", "xlsx", "xml"]


class ListQuery(Shape):
    start = InstantField()
    direction = DirectionField()


class BidExport(ApiView):
    allow = {"GET": READERS}

    @extend_schema(
        summary="A day's bids as CSV, xlsx or a ReserveBid document",
        parameters=[ExportQuery],
        responses=_TABLES | _DOCUMENT,
    )
    def get(self, request: Request) -> HttpResponse:
        query = self.query(ExportQuery)
        day, kind = query["day"], query["as"]
        if kind == "xml":
            return _as_document(self.one_bsp(), day)
        bsp = self.one_bsp() if query["layout"] == "wide" else self.chosen_bsp()
        bids = bids_between(*day_period(day), bsp.pk if bsp else None)
        names = group_names(bsp.pk if bsp else None)
        if bsp and query["layout"] == "wide":
            with_bids = {bid.group_id: names[bid.group_id].group for bid in bids}
            rows = tables.wide_rows(day, _groups(bsp) | with_bids, bids)
        else:
            rows = tables.long_rows(bids, names, with_bsp=bsp is None)
        name = f"bids_{bsp.code if bsp else 'all'}_{day}"
        return download(name, kind, rows, text_columns=tables.TEXT_COLUMNS)


class BidTemplate(ApiView):
    allow = {"GET": READERS}

    @extend_schema(
        summary="An empty day with the BSP's bid groups, to fill in",
        parameters=[TemplateQuery],
        responses=_TABLES,
    )
    def get(self, request: Request) -> HttpResponse:
        query, bsp = self.query(TemplateQuery), self.one_bsp()
        day, groups = query["day"], _groups(bsp)
        if query["layout"] == "wide":
            rows = tables.wide_rows(day, groups)
        else:
            rows = tables.long_template(day, list(groups.values()))
        name = f"template_{bsp.code}_{day}"
        return download(name, query["as"], rows, text_columns=tables.TEXT_COLUMNS)


class SupportingExport(ApiView):
    allow = {"GET": READERS}

    @extend_schema(
        summary="A day's supporting providing group as CSV or xlsx",
        parameters=[TableQuery],
        responses=_TABLES,
    )
    def get(self, request: Request) -> HttpResponse:
        query, bsp = self.query(TableQuery), self.one_bsp()
        entries = supporting_between(*day_period(query["day"]), bsp.pk)
        rows = tables.supporting_rows(query["day"], {e.start: tuple(e.points) for e in entries})
        name = f"supporting_{bsp.code}_{query['day']}"
        return download(name, query["as"], rows, text_columns=tables.TEXT_COLUMNS)


class MeritOrderExport(ApiView):
    allow = {"GET": ELIA_READERS}

    @extend_schema(
        summary="A list as a MeritOrderList document", parameters=[ListQuery], responses=_DOCUMENT
    )
    def get(self, request: Request) -> HttpResponse:
        query, moment = self.query(ListQuery), observe()
        start, direction = query["start"], query["direction"]
        if not is_quarter_hour(start):
            raise Unreadable("start must be on a quarter-hour: :00, :15, :30 or :45.")
        order = merit_order(start, direction, moment)
        eics = dict(Bsp.objects.values_list("code", "eic"))
        content = documents.merit_order_list(order, eics=eics, now=moment.now)
        return attachment(f"merit-order_{start:%Y-%m-%dT%H%MZ}_{direction}.xml", content, XML)


def _groups(bsp: Bsp) -> dict[int, str]:
    return dict(groups_of(bsp.pk).values_list("id", "name"))


def _as_document(bsp: Bsp, day: date) -> HttpResponse:
    bids = bids_between(*day_period(day), bsp.pk)
    content = documents.reserve_bid(
        bids,
        groups={key: name.group for key, name in group_names(bsp.pk).items()},
        mrids=own_mrids(bsp.pk, (bid.id for bid in bids)),
        eic=bsp.eic,
        period=day_period(day),
        now=clock.now(),
    )
    return attachment(f"bids_{bsp.code}_{day}.xml", content, XML)
