"""The shapes that several routes share."""

from drf_spectacular.types import OpenApiTypes
from rest_framework import serializers

from afrr.api.fields import DayField, InstantField, Shape
from afrr.api.pagination import PageQuery
from afrr.api.schema import ViolationShape
from afrr.tables import XLSX

STATUSES = ["open", "firm"]
TABLE_BODIES = {"text/csv": OpenApiTypes.STR, XLSX: OpenApiTypes.BINARY}


class Eans(serializers.ListField):
    child = serializers.CharField(max_length=40)


class BspQuery(PageQuery):
    bsp = serializers.CharField(required=False, help_text="For Elia's staff: a BSP's code.")


class DayQuery(BspQuery):
    day = DayField(required=False, help_text="A Brussels day; by default today.")


class SubmitQuery(Shape):
    partial = serializers.BooleanField(default=False, help_text="Keep the valid rows.")  # type: ignore[assignment]
    dry_run = serializers.BooleanField(default=False, help_text="Answer, and save nothing.")


class SignedShape(Shape):
    submission = serializers.UUIDField(allow_null=True)
    bsp = serializers.CharField()
    received_at = InstantField()
    sha256 = serializers.CharField(allow_blank=True, help_text="Of the bytes that were sent.")
    created = serializers.IntegerField()
    updated = serializers.IntegerField()
    withdrawn = serializers.IntegerField()
    unchanged = serializers.IntegerField()
    refused = serializers.IntegerField()
    signature = serializers.CharField(allow_null=True, allow_blank=True)
    errors = ViolationShape(many=True)  # type: ignore[assignment]


class ReceiptShape(SignedShape):
    dry_run = serializers.BooleanField()
    warnings = ViolationShape(many=True)
