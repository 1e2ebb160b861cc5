from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response

from activation.api.common import OfBspQuery, OneBspQuery
from activation.formats.members import read_members
from activation.operations.members import replace_members
from activation.queries.members import group_of, members_of
from afrr import clock
from afrr.actors import CONTRACT_MANAGERS, READERS
from afrr.api.base import ApiView
from afrr.api.fields import Shape
from afrr.api.pagination import paged
from afrr.api.schema import page_of
from afrr.tables import XLSX


class GroupMemberShape(Shape):
    ean = serializers.CharField()
    max_up = serializers.FloatField(default=0, help_text="MW.")
    max_down = serializers.FloatField(default=0, help_text="MW.")


class GroupMembers(Shape):
    members = GroupMemberShape(many=True)


class GroupSize(Shape):
    members = serializers.IntegerField()
    max_up = serializers.FloatField()
    max_down = serializers.FloatField()


class MembersView(ApiView):
    allow = {"GET": READERS, "PUT": CONTRACT_MANAGERS}

    @extend_schema(
        summary="List the members of a low-voltage group",
        parameters=[OfBspQuery],
        responses=page_of(GroupMemberShape),
    )
    def get(self, request: Request, ean: str) -> Response:
        bsp_id = self.one_bsp().pk
        group = group_of(bsp_id, ean, clock.now())
        return paged(request, members_of(bsp_id, group.ean), GroupMemberShape().to_representation)

    @extend_schema(
        summary="Replace the members of a low-voltage group",
        parameters=[OneBspQuery],
        request={
            "application/json": GroupMembers,
            "text/csv": OpenApiTypes.STR,
            XLSX: OpenApiTypes.BINARY,
        },
        responses=GroupSize,
    )
    def put(self, request: Request, ean: str) -> Response:
        bsp, members = self.one_bsp(), read_members(self.upload())
        up, down = replace_members(actor=self.actor, bsp=bsp, ean=ean, members=members)
        size = {"members": len(members.points), "max_up": up, "max_down": down}
        return Response(GroupSize(size).data)
