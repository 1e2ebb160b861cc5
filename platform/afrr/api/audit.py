from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response

from afrr import clock
from afrr.actors import SIGNED_IN
from afrr.api.base import ApiView
from afrr.api.fields import InstantField, Shape
from afrr.api.pagination import PageQuery, paged
from afrr.api.schema import page_of
from afrr.queries.audit import audit_trail


class AuditQuery(Shape):
    bsp = serializers.CharField(required=False)
    q = serializers.CharField(required=False, max_length=200, help_text="Words that it holds.")
    action = serializers.CharField(required=False, help_text="How it begins: `token.`")
    start = InstantField(required=False)
    end = InstantField(required=False)


class AuditEntryShape(Shape):
    id = serializers.UUIDField(source="public_id")
    at = InstantField(help_text="Market time.")
    recorded_at = InstantField(help_text="Real time.")
    actor = serializers.CharField()
    via = serializers.CharField()
    bsp = serializers.CharField(source="bsp.code", allow_null=True)
    action = serializers.CharField()
    subject = serializers.CharField(allow_blank=True)
    before = serializers.JSONField(allow_null=True)
    after = serializers.JSONField(allow_null=True)


class AuditView(ApiView):
    allow = {"GET": SIGNED_IN}

    @extend_schema(
        summary="Search the audit trail, newest first",
        parameters=[AuditQuery, PageQuery],
        responses=page_of(AuditEntryShape),
    )
    def get(self, request: Request) -> Response:
        entries = audit_trail(self.actor, clock.now(), **self.query(AuditQuery))
        return paged(request, entries, AuditEntryShape().to_representation, newest_first=True)
