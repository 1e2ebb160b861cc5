from typing import Any
from uuid import UUID

from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response

from afrr.actors import DISPATCHERS, READERS
from afrr.api.base import ApiView
from afrr.api.fields import DayField, InstantField, Shape
from afrr.api.pagination import paged
from afrr.api.schema import page_of
from afrr.queries.scope import one, visible
from bids.api.shapes import BspQuery
from bids.models import Withholding
from bids.operations.withholding import JUSTIFIERS, justify, withhold
from bids.queries.history import visible_bid


class WithholdBody(Shape):
    reason = serializers.CharField(max_length=2000)


class JustifyBody(Shape):
    justification = serializers.CharField(max_length=10_000)
    regulator_informed = serializers.BooleanField()


class WithholdingShape(WithholdBody):
    id = serializers.UUIDField(source="public_id")
    bsp = serializers.CharField(source="bsp.code")
    bid = serializers.CharField(source="bid_id")
    withheld_at = InstantField()
    justification_due = DayField()
    justification = serializers.CharField(allow_blank=True)
    justified_at = InstantField(allow_null=True)


class WithholdingsQuery(BspQuery):
    owed = serializers.BooleanField(default=False, help_text="Only those not justified yet.")


def _as_json(withholding: Withholding) -> Any:
    return WithholdingShape(withholding).data


class WithholdView(ApiView):
    allow = {"POST": DISPATCHERS}

    @extend_schema(summary="Withhold a firm bid", request=WithholdBody, responses=WithholdingShape)
    def post(self, request: Request, bid_id: int) -> Response:
        bid = visible_bid(self.actor, bid_id)
        return Response(
            _as_json(withhold(actor=self.actor, bid_id=bid.id, **self.body(WithholdBody)))
        )


class WithholdingsView(ApiView):
    allow = {"GET": READERS}

    @extend_schema(
        summary="List withheld bids, with the justification owed",
        parameters=[WithholdingsQuery],
        responses=page_of(WithholdingShape),
    )
    def get(self, request: Request) -> Response:
        query = self.query(WithholdingsQuery)
        rows = visible(Withholding.objects.select_related("bsp"), self.actor, query.get("bsp"))
        return paged(request, rows.filter(justified_at=None) if query["owed"] else rows, _as_json)


class JustifyView(ApiView):
    allow = {"POST": JUSTIFIERS}

    @extend_schema(summary="Justify a withholding", request=JustifyBody, responses=WithholdingShape)
    def post(self, request: Request, withholding_id: UUID) -> Response:
        owed = one(Withholding.objects.all(), public_id=withholding_id)
        return Response(
            _as_json(justify(actor=self.actor, withholding=owed, **self.body(JustifyBody)))
        )
