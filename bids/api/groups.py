from typing import Any

from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response

from afrr.actors import READERS, TRADERS
from afrr.api.base import ApiView
from afrr.api.fields import Shape
from afrr.api.pagination import paged_list
from afrr.api.schema import ViolationShape, example, page_of
from afrr.queries.scope import one, visible
from bids.api.shapes import BspQuery, Eans
from bids.models import BidGroup
from bids.operations.groups import put_group, retire_group

GROUPS = BidGroup.objects.filter(retired=False).select_related("bsp")


class GroupBody(Shape):
    providing_group = serializers.CharField(max_length=64)
    delivery_points = Eans(max_length=2000, help_text="The default for new bids.")


class GroupShape(GroupBody):
    name = serializers.CharField()
    bsp = serializers.CharField()


class SavedGroupShape(GroupShape):
    warnings = ViolationShape(many=True)


class OneBspQuery(Shape):
    bsp = serializers.CharField(required=False, help_text="For Elia's staff: a BSP's code.")


def _as_json(group: BidGroup) -> dict[str, Any]:
    return {
        "name": group.name,
        "bsp": group.bsp.code,
        "providing_group": group.providing_group,
        "delivery_points": group.points,
    }


class GroupsView(ApiView):
    allow = {"GET": READERS}

    @extend_schema(
        summary="List bid groups",
        operation_id="bid_groups_list",
        parameters=[BspQuery],
        responses=page_of(GroupShape),
    )
    def get(self, request: Request) -> Response:
        rows = visible(GROUPS.all(), self.actor, self.query(BspQuery).get("bsp"))
        return paged_list(request, list(rows.order_by("bsp__code", "name")), _as_json)


class GroupView(ApiView):
    allow = {"GET": READERS, "PUT": TRADERS, "DELETE": TRADERS}

    @extend_schema(summary="Read a bid group", parameters=[OneBspQuery], responses=GroupShape)
    def get(self, request: Request, name: str) -> Response:
        return Response(_as_json(one(GROUPS.all(), bsp=self.one_bsp(), name=name)))

    @extend_schema(
        summary="Create or change a bid group",
        request=GroupBody,
        responses={200: SavedGroupShape, 201: SavedGroupShape},
        examples=[
            example(
                "A battery", {"providing_group": "west", "delivery_points": ["541000000000001012"]}
            )
        ],
    )
    def put(self, request: Request, name: str) -> Response:
        body = self.body(GroupBody)
        saved = put_group(
            actor=self.actor,
            name=name,
            providing_group=body["providing_group"],
            points=body["delivery_points"],
        )
        answer = {**_as_json(saved.group), "warnings": [each.as_json() for each in saved.warnings]}
        return Response(answer, status=201 if saved.created else 200)

    @extend_schema(summary="Remove a bid group that has no open bids", responses={204: None})
    def delete(self, request: Request, name: str) -> Response:
        retire_group(actor=self.actor, name=name)
        return Response(status=204)
