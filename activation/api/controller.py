"""The controller's own two routes."""

import hmac

import msgspec
from django.conf import settings
from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.authentication import BaseAuthentication
from rest_framework.exceptions import AuthenticationFailed
from rest_framework.request import Request
from rest_framework.response import Response

from activation.formats.link import SCHEME, credential, read_report
from activation.operations.reports import take_report
from activation.queries.setpoints import briefing
from activation.rules.requested import Mode
from afrr.actors import CONTROLLERS, Actor
from afrr.api.authentication import BearerAuthentication, PageAuthentication
from afrr.api.base import ApiView
from afrr.api.fields import DirectionField, InstantField, Shape

MODES = [str(mode) for mode in Mode]
_CREDENTIAL = (
    f"Send `Authorization: {SCHEME} HEX`, the HMAC-SHA256 of `controller` under the secret."
)


class ControllerAuthentication(BaseAuthentication):
    def authenticate(self, request: Request) -> tuple[None, Actor] | None:
        scheme, _, given = request.headers.get("Authorization", "").partition(" ")
        if scheme.lower() != SCHEME.lower():
            return None
        secret: str = settings.AFRR_CONTROLLER_SECRET
        if not secret or not hmac.compare_digest(given.encode(), credential(secret).encode()):
            raise AuthenticationFailed("This is not the controller's credential.")
        return None, Actor("controller", CONTROLLERS)


class FallbackOrderShape(Shape):
    mode = serializers.ChoiceField(MODES[1:])
    need_up = serializers.FloatField()
    need_down = serializers.FloatField()
    start = InstantField()
    end = InstantField(allow_null=True)


class ZeroOrderShape(Shape):
    bsp = serializers.CharField()
    start = InstantField()
    end = InstantField()


class RampShape(Shape):
    bsp = serializers.CharField()
    group = serializers.CharField()
    direction = DirectionField()
    requested_mw = serializers.FloatField()


class OrdersQuery(Shape):
    ramps = serializers.BooleanField(default=False, help_text="For a controller that takes over.")


class ControllerOrders(Shape):
    now = InstantField()
    sandbox = serializers.BooleanField()
    running = serializers.BooleanField()
    fallbacks = FallbackOrderShape(many=True)
    zero_setpoints = ZeroOrderShape(many=True)
    reported_until = InstantField(allow_null=True, help_text="The end of the last reported step.")
    ramps = RampShape(many=True, help_text="The bids that were not 0 in that step.")


class ReportedList(Shape):
    start = InstantField()
    firm = serializers.BooleanField()
    revision = serializers.IntegerField(allow_null=True, required=False)


class ReportedBid(Shape):
    id = serializers.CharField()
    bsp = serializers.CharField()
    group = serializers.CharField()
    direction = DirectionField()
    volume = serializers.FloatField()
    price = serializers.CharField()
    fat_activation = serializers.FloatField(required=False)
    fat_deactivation = serializers.FloatField(required=False)
    selected = serializers.BooleanField()
    requested_mw = serializers.ListField(child=serializers.FloatField())


class ReportedStretch(Shape):
    start = InstantField(help_text="Of the quarter-hour.")
    first_step = serializers.IntegerField(min_value=0, max_value=224)
    target_mw = serializers.ListField(child=serializers.FloatField())
    mode = serializers.ChoiceField(MODES, required=False)
    need_up = serializers.FloatField(allow_null=True, required=False)
    need_down = serializers.FloatField(allow_null=True, required=False)
    list_up = ReportedList(allow_null=True)
    list_down = ReportedList(allow_null=True)
    bids = ReportedBid(many=True)


class ControllerReport(Shape):
    stretches = ReportedStretch(many=True)


class _ControllerRoute(ApiView):
    authentication_classes = [BearerAuthentication, ControllerAuthentication, PageAuthentication]


class OrdersView(_ControllerRoute):
    allow = {"GET": CONTROLLERS}

    @extend_schema(
        summary="Read the clock and the dispatchers' orders, as the controller",
        description=_CREDENTIAL,
        parameters=[OrdersQuery],
        responses=ControllerOrders,
    )
    def get(self, request: Request) -> Response:
        return Response(msgspec.to_builtins(briefing(**self.query(OrdersQuery))))


class ReportsView(_ControllerRoute):
    allow = {"POST": CONTROLLERS}

    @extend_schema(
        summary="Report what was requested, as the controller",
        description=_CREDENTIAL,
        request=ControllerReport,
        responses={204: None},
    )
    def post(self, request: Request) -> Response:
        take_report(read_report(self.upload().content))
        return Response(status=204)
