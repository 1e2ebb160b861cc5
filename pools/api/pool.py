from dataclasses import asdict
from datetime import date

from django.http import HttpResponse
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response

from afrr import clock
from afrr.actors import ELIA_READERS, READERS
from afrr.admission import observe
from afrr.api.base import ApiView
from afrr.api.fields import DayField, InstantField, Shape
from afrr.api.pagination import PageQuery, paged_list
from afrr.api.schema import page_of
from afrr.market_time import day_of
from afrr.tables import XLSX
from pools.api.shapes import BspQuery, DeliveryPointShape, MegawattField
from pools.formats.annex4 import annex4_download
from pools.queries.history import versions_in_force
from pools.queries.pools import as_annex4, bidding_day, pool_on
from pools.queries.zones import zone_names


class PoolQuery(BspQuery):
    day = DayField(required=False, help_text="Today, if left out.")


class PoolVersionQuery(PageQuery, BspQuery):
    pass


class PoolPointShape(DeliveryPointShape):
    disqualified = serializers.BooleanField()
    obstacle = serializers.CharField(allow_null=True, help_text="Why it cannot be bid.")


class PoolShape(Shape):
    bsp = serializers.CharField()
    day = DayField()
    afrr_max_up = MegawattField()
    afrr_max_down = MegawattField()
    points = PoolPointShape(many=True)


class PoolVersionShape(Shape):
    start = InstantField()
    decided_at = InstantField()
    cause = serializers.CharField()
    afrr_max_up = MegawattField()
    afrr_max_down = MegawattField()


class ZoneShape(Shape):
    name = serializers.CharField()


def _day(view: ApiView) -> date:
    return view.query(PoolQuery).get("day") or bidding_day(observe())


class PoolView(ApiView):
    allow = {"GET": READERS}

    @extend_schema(summary="Read a pool as a day ends", parameters=[PoolQuery], responses=PoolShape)
    def get(self, request: Request) -> Response:
        day, bsp = _day(self), self.one_bsp()
        pool = pool_on(bsp.pk, day)
        points = [
            {
                **asdict(point),
                "disqualified": ean in pool.disqualified,
                "obstacle": pool.obstacle(ean),
            }
            for ean, point in pool.points.items()
        ]
        answer = {**vars(pool.listing), "bsp": bsp.code, "day": day, "points": points}
        return Response(PoolShape(answer).data)


class PoolWorkbookView(ApiView):
    allow = {"GET": READERS}

    @extend_schema(
        summary="Download a pool as the Annex 4 workbook",
        parameters=[PoolQuery],
        responses={(200, XLSX): OpenApiTypes.BINARY},
    )
    def get(self, request: Request) -> HttpResponse:
        day, bsp = _day(self), self.one_bsp()
        return annex4_download(as_annex4(bsp, day), bsp.code, day_of(clock.now()))


class PoolVersionsView(ApiView):
    allow = {"GET": READERS}

    @extend_schema(
        summary="List a pool's versions, the oldest first",
        parameters=[PoolVersionQuery],
        responses=page_of(PoolVersionShape),
    )
    def get(self, request: Request) -> Response:
        versions = list(versions_in_force().filter(bsp=self.one_bsp()))
        return paged_list(request, versions, lambda version: PoolVersionShape(version).data)


class ZonesView(ApiView):
    allow = {"GET": ELIA_READERS}

    @extend_schema(summary="List the zones", parameters=[PageQuery], responses=page_of(ZoneShape))
    def get(self, request: Request) -> Response:
        return paged_list(request, zone_names(), lambda name: {"name": name})
