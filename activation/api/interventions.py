"""Fallbacks, setting a BSP to 0, and redispatching."""

from typing import Any
from uuid import UUID

from drf_spectacular.utils import extend_schema, extend_schema_field
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response

from activation.api.common import OfBspQuery, ReasonBody
from activation.api.controller import MODES
from activation.models import Fallback, Redispatching, ZeroSetpoint
from activation.operations import orders
from activation.operations.redispatching import redispatch
from activation.queries.control import bids_of
from afrr.actors import DISPATCHERS, ELIA_READERS, READERS
from afrr.api.base import ApiView
from afrr.api.fields import DayField, DirectionField, InstantField, Shape
from afrr.api.pagination import PageQuery, paged
from afrr.api.schema import example, page_of
from afrr.money import price_text
from afrr.queries import scope


class NewFallback(ReasonBody):
    mode = serializers.ChoiceField(MODES[1:])
    need_up = serializers.IntegerField(min_value=1, max_value=100_000, help_text="Dimensioned, MW.")
    need_down = serializers.IntegerField(min_value=1, max_value=100_000)


class FallbackShape(NewFallback):
    id = serializers.UUIDField(source="public_id")
    start = InstantField()
    end = InstantField(allow_null=True)


class NewZeroSetpoint(ReasonBody):
    bsp = serializers.CharField(max_length=32)


class ZeroSetpointShape(ReasonBody):
    id = serializers.UUIDField(source="public_id")
    bsp = serializers.CharField(source="bsp.code")
    start = InstantField()
    end = InstantField()
    justification_due = DayField()
    justification = serializers.CharField(allow_blank=True)


class ZeroJustification(Shape):
    justification = serializers.CharField(max_length=5000)


class NewRedispatching(NewZeroSetpoint):
    group = serializers.CharField(max_length=200)
    direction = DirectionField()
    start = InstantField()
    end = InstantField()


class RedispatchedBid(Shape):
    id = serializers.CharField()
    start = InstantField()
    volume = serializers.IntegerField()
    price = serializers.CharField()
    delivery_points = serializers.ListField(child=serializers.CharField())


class RedispatchingShape(NewRedispatching):
    id = serializers.UUIDField(source="public_id")
    bsp = serializers.CharField(source="bsp.code")
    ordered_at = InstantField()
    bids = serializers.SerializerMethodField()

    @extend_schema_field(RedispatchedBid(many=True))
    def get_bids(self, row: Redispatching) -> Any:
        bids = [
            {
                "id": bid.offer.id,
                "start": bid.start,
                "volume": bid.offer.volume,
                "price": price_text(bid.offer.price_cents),
                "delivery_points": bid.points,
            }
            for bid in bids_of(row)
        ]
        return RedispatchedBid(bids, many=True).data


class FallbacksView(ApiView):
    allow = {"GET": ELIA_READERS, "POST": DISPATCHERS}

    @extend_schema(
        summary="List fallbacks", parameters=[PageQuery], responses=page_of(FallbackShape)
    )
    def get(self, request: Request) -> Response:
        present = FallbackShape().to_representation
        return paged(request, Fallback.objects.all(), present, newest_first=True)

    @extend_schema(summary="Begin a fallback", request=NewFallback, responses={201: FallbackShape})
    def post(self, request: Request) -> Response:
        fallback = orders.begin_fallback(actor=self.actor, **self.body(NewFallback))
        return Response(FallbackShape(fallback).data, status=201)


class FallbackEndView(ApiView):
    allow = {"POST": DISPATCHERS}

    @extend_schema(summary="End a fallback", request=None, responses=FallbackShape)
    def post(self, request: Request, id: UUID) -> Response:
        fallback = scope.one(Fallback.objects.all(), public_id=id)
        return Response(
            FallbackShape(orders.end_fallback(actor=self.actor, fallback=fallback)).data
        )


class ZeroSetpointsView(ApiView):
    allow = {"GET": READERS, "POST": DISPATCHERS}

    @extend_schema(
        summary="List the times that a BSP was set to 0",
        parameters=[OfBspQuery],
        responses=page_of(ZeroSetpointShape),
    )
    def get(self, request: Request) -> Response:
        rows = ZeroSetpoint.objects.select_related("bsp")
        own = scope.visible(rows, self.actor, request.query_params.get("bsp"))
        return paged(request, own, ZeroSetpointShape().to_representation, newest_first=True)

    @extend_schema(
        summary="Set a BSP to 0 for the rest of the quarter-hour",
        request=NewZeroSetpoint,
        responses={201: ZeroSetpointShape},
    )
    def post(self, request: Request) -> Response:
        body = self.body(NewZeroSetpoint)
        bsp = scope.one_bsp(self.actor, body["bsp"])
        zero = orders.set_to_zero(actor=self.actor, bsp=bsp, reason=body["reason"])
        return Response(ZeroSetpointShape(zero).data, status=201)


class ZeroJustifyView(ApiView):
    allow = {"POST": DISPATCHERS}

    @extend_schema(
        summary="Justify setting a BSP to 0", request=ZeroJustification, responses=ZeroSetpointShape
    )
    def post(self, request: Request, id: UUID) -> Response:
        zero = scope.one(ZeroSetpoint.objects.all(), public_id=id)
        orders.justify_zero(actor=self.actor, zero=zero, **self.body(ZeroJustification))
        return Response(ZeroSetpointShape(zero).data)


_REDISPATCHING = {
    "bsp": "birch",
    "group": "ccgt",
    "direction": "up",
    "start": "2027-03-02T09:00:00Z",
    "end": "2027-03-02T10:00:00Z",
    "reason": "Overload of a line in the north",
}


class RedispatchingsView(ApiView):
    allow = {"GET": READERS, "POST": DISPATCHERS}

    @extend_schema(
        summary="List activations for redispatching",
        parameters=[OfBspQuery],
        responses=page_of(RedispatchingShape),
    )
    def get(self, request: Request) -> Response:
        rows = Redispatching.objects.select_related("bsp")
        own = scope.visible(rows, self.actor, request.query_params.get("bsp"))
        return paged(request, own, RedispatchingShape().to_representation, newest_first=True)

    @extend_schema(
        summary="Activate a bid group for redispatching",
        request=NewRedispatching,
        responses={201: RedispatchingShape},
        examples=[example("One hour", _REDISPATCHING)],
    )
    def post(self, request: Request) -> Response:
        body = self.body(NewRedispatching)
        body["bsp"] = scope.one_bsp(self.actor, body["bsp"])
        return Response(RedispatchingShape(redispatch(actor=self.actor, **body)).data, status=201)
