"""What Elia's staff change about a point without an Annex 4 update."""

from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response

from afrr import clock
from afrr.actors import CONTRACT_MANAGERS
from afrr.api.base import ApiView
from afrr.api.fields import DayField, InstantField, Shape
from afrr.market_time import day_of
from pools.api import shapes
from pools.operations import points
from pools.queries.plans import Plan
from pools.rules.approval import Approval
from pools.rules.points import Kind


class MeasureQuery(shapes.BspQuery, shapes.DryRunQuery):
    pass


class RemovalQuery(MeasureQuery):
    day = DayField(required=False, help_text="Its first day out of the pool. Today, if left out.")


class DistributionPointBody(shapes.Declared, shapes.Settled):
    go_live = DayField(required=False, help_text="Today, if left out.")
    evidence_checked = serializers.BooleanField(default=False)
    prequalification_reference = shapes.text(100)


class PoolMeasureShape(Shape):
    start = InstantField(source="first.start")
    changes = shapes.PoolChangesShape()
    bids_at_risk = shapes.BidAtRiskShape(many=True, help_text="Filled in by a dry run.")


def _answer(plan: Plan) -> Response:
    return Response(PoolMeasureShape(plan).data)


class DistributionPointView(ApiView):
    allow = {"PUT": CONTRACT_MANAGERS, "DELETE": CONTRACT_MANAGERS}

    @extend_schema(
        summary="Enter or replace a point on a distribution grid",
        description="aFRR max follows its cb. A workbook that omits the point does not remove it.",
        parameters=[MeasureQuery],
        request=DistributionPointBody,
        responses=PoolMeasureShape,
    )
    def put(self, request: Request, ean: str) -> Response:
        dry_run, bsp = self.query(MeasureQuery)["dry_run"], self.one_bsp()
        body = shapes.given(self.body(DistributionPointBody))
        approval = Approval(
            body.pop("go_live", None) or day_of(clock.now()),
            body.pop("evidence_checked"),
            body.pop("prequalification_reference", ""),
        )
        point = shapes.point_from({**body, "ean": ean, "kind": Kind.PG})
        return _answer(
            points.put_distribution_point(
                actor=self.actor, bsp=bsp, point=point, approval=approval, dry_run=dry_run
            )
        )

    @extend_schema(
        summary="Remove a point on a distribution grid",
        parameters=[RemovalQuery],
        responses={200: PoolMeasureShape},
    )
    def delete(self, request: Request, ean: str) -> Response:
        query, bsp = self.query(RemovalQuery), self.one_bsp()
        return _answer(
            points.remove_distribution_point(
                actor=self.actor, bsp=bsp, ean=ean, day=query.get("day"), dry_run=query["dry_run"]
            )
        )


class PointDetailsView(ApiView):
    allow = {"PATCH": CONTRACT_MANAGERS}

    @extend_schema(
        summary="Correct a point's zone, technical facility or transfer of energy",
        parameters=[MeasureQuery],
        request=shapes.PointDetails,
        responses=PoolMeasureShape,
    )
    def patch(self, request: Request, ean: str) -> Response:
        dry_run, bsp = self.query(MeasureQuery)["dry_run"], self.one_bsp()
        details = shapes.given(self.body(shapes.PointDetails))
        return _answer(
            points.correct_point(
                actor=self.actor, bsp=bsp, ean=ean, details=details, dry_run=dry_run
            )
        )
