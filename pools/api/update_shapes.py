from typing import Any

from rest_framework import serializers

from afrr.api.fields import DayField, InstantField, Shape
from afrr.api.pagination import PageQuery
from afrr.api.schema import ViolationShape
from pools.api.shapes import (
    BidAtRiskShape,
    BspQuery,
    ListedPoint,
    MegawattField,
    PointDetails,
    PoolChangesShape,
    text,
    volume,
)
from pools.models import PoolUpdate
from pools.rules.drafts import MAX_POINTS

STATUSES = PoolUpdate.Status.values


class PoolUpdateQuery(PageQuery, BspQuery):
    status = serializers.ChoiceField(STATUSES, required=False)


class PoolUpdateBody(Shape):
    go_live = DayField(required=False, allow_null=True, help_text="The day that the BSP asks for.")
    afrr_max_up = MegawattField(allow_null=True)
    afrr_max_down = MegawattField(allow_null=True)
    points = serializers.ListField(child=ListedPoint(), max_length=MAX_POINTS)


class PoolApproval(Shape):
    go_live = DayField()
    evidence_checked = serializers.BooleanField(default=False)
    prequalification_reference = text(100)
    points = serializers.DictField(child=PointDetails(), required=False, help_text="By EAN.")


class PoolRejection(Shape):
    reason = serializers.CharField(max_length=5000, allow_blank=True, default="")
    regulator_informed = serializers.BooleanField(default=False)


class PoolCommentBody(Shape):
    text = serializers.CharField(max_length=5000)


class PoolCommentShape(PoolCommentBody):
    at = InstantField()
    author = serializers.CharField()
    by_elia = serializers.BooleanField()


class PoolUpdateShape(Shape):
    id = serializers.UUIDField(source="public_id")
    bsp = serializers.CharField(source="bsp.code")
    status = serializers.ChoiceField(STATUSES)
    submitted_at = InstantField()
    decision_due = DayField(help_text="The last day for Elia's decision.")
    requested_go_live = DayField(allow_null=True)
    go_live = DayField(allow_null=True)
    decided_at = InstantField(allow_null=True)
    reason = serializers.CharField(allow_blank=True)
    afrr_max_up = volume()
    afrr_max_down = volume()


class EvidenceShape(Shape):
    what = serializers.CharField()
    article = serializers.CharField()
    delivery_points = serializers.SerializerMethodField()

    def get_delivery_points(self, evidence: Any) -> list[str]:
        return [point.ean for point in evidence.points]


class PoolReviewShape(Shape):
    changes = PoolChangesShape()
    remarks = serializers.ListField(child=serializers.CharField())
    evidence = EvidenceShape(many=True)
    bids_at_risk = BidAtRiskShape(many=True)
    still_needed = ViolationShape(
        many=True, source="violations", help_text="What an approval has yet to settle."
    )


class ReviewedUpdateShape(PoolUpdateShape, PoolReviewShape):
    pass
