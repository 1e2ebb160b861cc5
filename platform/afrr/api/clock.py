from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response

from afrr import clock
from afrr.actors import ELIA_ADMINISTRATORS, PUBLIC
from afrr.api.base import ApiView
from afrr.api.fields import InstantField, Shape
from afrr.operations.installation import move_clock


class ClockShape(Shape):
    now = InstantField()
    sandbox = serializers.BooleanField()
    running = serializers.BooleanField()


class ClockMove(Shape):
    now = InstantField(required=False)
    running = serializers.BooleanField(required=False)


class ClockView(ApiView):
    allow = {"GET": PUBLIC, "PUT": ELIA_ADMINISTRATORS}

    @extend_schema(summary="Read the market clock", responses=ClockShape)
    def get(self, request: Request) -> Response:
        return Response(ClockShape(clock.read()).data)

    @extend_schema(summary="Move a sandbox's clock", request=ClockMove, responses=ClockShape)
    def put(self, request: Request) -> Response:
        move = self.body(ClockMove)
        reading = move_clock(actor=self.actor, to=move.get("now"), running=move.get("running"))
        return Response(ClockShape(reading).data)
