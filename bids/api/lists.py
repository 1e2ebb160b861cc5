import msgspec
from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response

from afrr.actors import ELIA_READERS
from afrr.admission import observe
from afrr.api.base import ApiView
from afrr.api.fields import DirectionField, InstantField, Shape
from afrr.market_time import is_quarter_hour
from afrr.refusals import refuse_if
from bids.api.presenting import OfferShape
from bids.queries.link import link_state
from bids.queries.lists import frozen_list, merit_order
from bids.rules.drafts import QUARTER_HOUR_RULE


class ListQuery(Shape):
    start = InstantField()
    direction = DirectionField()
    revision = serializers.IntegerField(
        required=False, min_value=0, max_value=2**31 - 1, help_text="0 is the list at the gate."
    )


class ListedBidShape(OfferShape):
    rank = serializers.IntegerField()


class MeritOrderShape(Shape):
    start = InstantField()
    direction = DirectionField()
    firm = serializers.BooleanField()
    revision = serializers.IntegerField(allow_null=True)
    seal = serializers.CharField(allow_null=True)
    bids = ListedBidShape(many=True)


class DeliveryShape(Shape):
    sequence = serializers.IntegerField()
    due_at = InstantField()
    acknowledged_at = InstantField()
    lists = serializers.IntegerField()


class LinkShape(Shape):
    configured = serializers.BooleanField()
    sequence = serializers.IntegerField()
    last_delivery = DeliveryShape(allow_null=True)
    waiting = serializers.IntegerField()
    failures = serializers.IntegerField()
    error = serializers.CharField(allow_blank=True)
    freeze_lag_seconds = serializers.FloatField()
    delivery_lag_seconds = serializers.FloatField()


class MeritOrderView(ApiView):
    allow = {"GET": ELIA_READERS}

    @extend_schema(
        summary="One merit order list", parameters=[ListQuery], responses=MeritOrderShape
    )
    def get(self, request: Request) -> Response:
        query = self.query(ListQuery)
        if not is_quarter_hour(query["start"]):
            fault = QUARTER_HOUR_RULE.broken("Give a start at :00, :15, :30 or :45.")
            refuse_if([fault], "There is no such list")
        found = (
            frozen_list(**query) if "revision" in query else merit_order(**query, moment=observe())
        )
        return Response(msgspec.to_builtins(found))


class LinkView(ApiView):
    allow = {"GET": ELIA_READERS}

    @extend_schema(summary="The state of the link to the controller", responses=LinkShape)
    def get(self, request: Request) -> Response:
        state = link_state(observe())
        shown = vars(state) | {
            "freeze_lag_seconds": state.freeze_lag.total_seconds(),
            "delivery_lag_seconds": state.delivery_lag.total_seconds(),
        }
        return Response(LinkShape(shown).data)
