from uuid import UUID

from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response

from afrr.actors import CONTRACT_MANAGERS, READERS
from afrr.admission import observe
from afrr.api.base import ApiView
from afrr.api.fields import InstantField, Shape
from afrr.api.pagination import PageQuery, paged
from afrr.api.schema import page_of
from afrr.queries.scope import one_visible, visible
from pools.api.shapes import BidAtRiskShape, BspQuery, DryRunQuery
from pools.models import Disqualification
from pools.operations.disqualifications import disqualify, lift_disqualification
from pools.queries.disqualifications import bids_lost_by_disqualifying


class DisqualificationQuery(PageQuery, BspQuery):
    pass


class DisqualificationBody(Shape):
    ean = serializers.CharField(max_length=18)
    reason = serializers.CharField(max_length=5000)


class DisqualificationShape(DisqualificationBody):
    id = serializers.UUIDField(source="public_id")
    bsp = serializers.CharField(source="bsp.code")
    start = InstantField()
    end = InstantField(allow_null=True)


class DisqualificationEffectShape(Shape):
    bids_at_risk = BidAtRiskShape(many=True)


class DisqualificationsView(ApiView):
    allow = {"GET": READERS, "POST": CONTRACT_MANAGERS}

    @extend_schema(
        summary="List disqualifications, the newest first",
        parameters=[DisqualificationQuery],
        responses=page_of(DisqualificationShape),
    )
    def get(self, request: Request) -> Response:
        code = self.query(DisqualificationQuery).get("bsp")
        rows = visible(Disqualification.objects.select_related("bsp"), self.actor, code)
        return paged(request, rows, lambda row: DisqualificationShape(row).data, newest_first=True)

    @extend_schema(
        summary="Disqualify a delivery point from now on",
        description="Firm bids on it become unavailable too. A dry run answers 200 with the bids.",
        parameters=[DryRunQuery],
        request=DisqualificationBody,
        responses={201: DisqualificationShape, 200: DisqualificationEffectShape},
    )
    def post(self, request: Request) -> Response:
        body = self.body(DisqualificationBody)
        if self.query(DryRunQuery)["dry_run"]:
            bids = bids_lost_by_disqualifying(body["ean"], observe())
            return Response(DisqualificationEffectShape({"bids_at_risk": bids}).data)
        row = disqualify(actor=self.actor, **body)
        return Response(DisqualificationShape(row).data, status=201)


class LiftingView(ApiView):
    allow = {"POST": CONTRACT_MANAGERS}

    @extend_schema(
        summary="Lift a disqualification from the first open quarter-hour",
        request=None,
        responses=DisqualificationShape,
    )
    def post(self, request: Request, id: UUID) -> Response:
        row = one_visible(Disqualification.objects.all(), self.actor, public_id=id)
        return Response(
            DisqualificationShape(lift_disqualification(actor=self.actor, row=row)).data
        )
