from decimal import Decimal
from uuid import UUID

from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response

from afrr.actors import CONTRACT_MANAGERS, READERS, TRADERS
from afrr.api.base import ApiView
from afrr.api.fields import DayField, ExactField, InstantField, Shape
from afrr.api.pagination import paged
from afrr.api.schema import example, page_of
from afrr.queries import scope
from settlement.api.shapes import LINES, Money
from settlement.api.statements import BspListQuery
from settlement.api.tables import MONTH
from settlement.models import Dispute
from settlement.operations.disputes import answer_dispute, raise_dispute
from settlement.queries.statements import disputes
from settlement.rules.month import Month
from settlement.rules.statement import Line


class NewDispute(Shape):
    line = serializers.ChoiceField(LINES)
    day = DayField(required=False, allow_null=True)
    start = InstantField(required=False, allow_null=True, help_text="Of one quarter-hour.")
    reason = serializers.CharField(max_length=4000)


class DisputeShape(Shape):
    id = serializers.UUIDField(source="public_id")
    bsp = serializers.CharField(source="bsp.code")
    month = serializers.CharField()
    version = serializers.IntegerField(source="statement.version")
    line = serializers.ChoiceField(LINES)
    day = DayField(allow_null=True)
    start = InstantField(allow_null=True)
    reason = serializers.CharField()
    raised_at = InstantField()
    status = serializers.CharField(help_text="open, upheld or rejected")
    answer = serializers.CharField(allow_blank=True)
    credit = Money()
    answered_at = InstantField(allow_null=True)


class DisputeQuery(BspListQuery):
    status = serializers.ChoiceField(Dispute.Status.values, required=False)


class DisputeAnswer(Shape):
    upheld = serializers.BooleanField()
    answer = serializers.CharField(max_length=4000)
    credit = ExactField(
        default=Decimal(0), help_text="Euros in the BSP's favour, where no input can be mended."
    )


class RaiseDisputeView(ApiView):
    allow = {"POST": TRADERS}

    @extend_schema(
        summary="Dispute an issued statement",
        parameters=[MONTH],
        request=NewDispute,
        responses={201: DisputeShape},
        examples=[
            example(
                "One quarter-hour",
                {
                    "line": "discrepancy",
                    "start": "2027-03-02T10:00:00+01:00",
                    "reason": "The meter's link was down; the battery did deliver.",
                },
            )
        ],
    )
    def post(self, request: Request, month: Month) -> Response:
        body = self.body(NewDispute)
        dispute = raise_dispute(actor=self.actor, month=month, line=Line(body.pop("line")), **body)
        return Response(DisputeShape(dispute).data, status=201)


class DisputesView(ApiView):
    allow = {"GET": READERS}

    @extend_schema(
        summary="List disputes, newest first",
        operation_id="disputes_list",
        parameters=[DisputeQuery],
        responses=page_of(DisputeShape),
    )
    def get(self, request: Request) -> Response:
        query = self.query(DisputeQuery)
        found = scope.visible(disputes(), self.actor, query.get("bsp"))
        if status := query.get("status"):
            found = found.filter(status=status)
        return paged(request, found, lambda each: DisputeShape(each).data, newest_first=True)


class DisputeView(ApiView):
    allow = {"GET": READERS}

    @extend_schema(summary="Read a dispute", responses=DisputeShape)
    def get(self, request: Request, id: UUID) -> Response:
        return Response(DisputeShape(scope.one_visible(disputes(), self.actor, public_id=id)).data)


class AnswerDisputeView(ApiView):
    allow = {"POST": CONTRACT_MANAGERS}

    @extend_schema(summary="Answer a dispute", request=DisputeAnswer, responses=DisputeShape)
    def post(self, request: Request, id: UUID) -> Response:
        dispute = scope.one_visible(disputes(), self.actor, public_id=id)
        answer_dispute(actor=self.actor, dispute=dispute, **self.body(DisputeAnswer))
        return Response(DisputeShape(dispute).data)
