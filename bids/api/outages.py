from collections.abc import Iterable
from decimal import Decimal
from typing import Any

from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response

from afrr.actors import READERS, TRADERS
from afrr.admission import observe
from afrr.api.base import ApiView
from afrr.api.fields import ExactField, InstantField, Shape
from afrr.api.pagination import paged
from afrr.api.schema import page_of
from afrr.queries.scope import visible
from bids.api.presenting import BidShape, Presenter
from bids.api.shapes import BspQuery, Eans, ReceiptShape
from bids.models import OutageDeclaration
from bids.operations.outages import declare_outage
from bids.queries.groups import group_names
from bids.rules.bid import Bid
from bids.rules.drafts import MAX_NOTE


class OutageBody(Shape):
    delivery_point = serializers.CharField(max_length=40, source="ean")
    start = InstantField()
    end = InstantField()
    remaining_mw = ExactField(
        required=False, min_value=Decimal(0), help_text="What the point can still give; else 0."
    )
    note = serializers.CharField(required=False, allow_blank=True, max_length=MAX_NOTE)


class OutageQuery(Shape):
    dry_run = serializers.BooleanField(default=False, help_text="Answer, and save nothing.")


class LoweredBidShape(BidShape):
    new_volume = serializers.IntegerField()


class OutageReceiptShape(ReceiptShape):
    lowered = LoweredBidShape(many=True)
    out_of_reach = LoweredBidShape(many=True, help_text="Locked, or too near their quarter-hour.")


class OutageShape(Shape):
    bsp = serializers.CharField(source="bsp.code")
    submission = serializers.UUIDField(source="submission.public_id")
    delivery_points = Eans(source="points")
    start = InstantField()
    end = InstantField()
    declared_at = InstantField(source="submission.received_at")
    first_declared_at = InstantField(source="since", help_text="The grace runs from here.")


class OutagesView(ApiView):
    allow = {"GET": READERS, "POST": TRADERS}

    @extend_schema(
        summary="List forced outages, newest first",
        parameters=[BspQuery],
        responses=page_of(OutageShape),
    )
    def get(self, request: Request) -> Response:
        rows = OutageDeclaration.objects.select_related("bsp", "submission")
        rows = visible(rows, self.actor, self.query(BspQuery).get("bsp"))
        return paged(request, rows, lambda row: OutageShape(row).data, newest_first=True)

    @extend_schema(
        summary="Declare a forced outage",
        description="Lowers every bid on that point in the period, before and after the gate.",
        parameters=[OutageQuery],
        request=OutageBody,
        responses=OutageReceiptShape,
    )
    def post(self, request: Request) -> Response:
        asked = self.body(OutageBody) | self.query(OutageQuery)
        outcome, plan = declare_outage(actor=self.actor, **asked)
        present = Presenter(group_names(plan.bsp_id), observe().gates)

        def shown(pairs: Iterable[tuple[Bid, int]]) -> list[dict[str, Any]]:
            return [present(bid, outcome.received_at) | {"new_volume": to} for bid, to in pairs]

        lists = {"lowered": shown(plan.lowered), "out_of_reach": shown(plan.out_of_reach)}
        return Response(outcome.as_json() | lists)
