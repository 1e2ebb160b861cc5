from datetime import date

from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import OpenApiParameter, extend_schema
from rest_framework.request import Request
from rest_framework.response import Response

from afrr import clock
from afrr.actors import CONTRACT_MANAGERS, PUBLIC, READERS
from afrr.api.base import ApiView
from afrr.api.pagination import paged_list
from afrr.api.schema import example, page_of
from afrr.market_time import DAY, day_of, read_day
from auctions.api.presenting import auction_json
from auctions.api.shapes import AuctionShape, CalendarQuery, VolumesShape
from auctions.operations.fallback import open_second_auction, retry_award
from auctions.operations.volumes import set_volumes
from auctions.queries.calendar import auction_of, auctions_between
from auctions.rules.bids import Volumes

DAY_IN_PATH = OpenApiParameter(
    "day", OpenApiTypes.DATE, OpenApiParameter.PATH, description="The delivery day."
)


def _answer(day: date, status: int = 200) -> Response:
    return Response(auction_json(auction_of(day), clock.now()), status=status)


class CalendarView(ApiView):
    allow = {"GET": PUBLIC}

    @extend_schema(
        summary="List the auction calendar, with the volumes to buy",
        operation_id="auctions_list",
        parameters=[CalendarQuery],
        responses=page_of(AuctionShape),
    )
    def get(self, request: Request) -> Response:
        query, now = self.query(CalendarQuery), clock.now()
        first = query.get("start") or day_of(now)
        auctions = auctions_between(first, first + (query["days"] - 1) * DAY)
        return paged_list(request, auctions, lambda auction: auction_json(auction, now))


@extend_schema(parameters=[DAY_IN_PATH])
class AuctionView(ApiView):
    allow = {"GET": READERS, "PUT": CONTRACT_MANAGERS}

    @extend_schema(summary="Read a day's auction", responses=AuctionShape)
    def get(self, request: Request, day: str) -> Response:
        return _answer(read_day(day))

    @extend_schema(
        summary="Set the volumes to buy",
        description="Until closure. They also hold for later days that have none of their own.",
        request=VolumesShape,
        responses=AuctionShape,
        examples=[example("Volumes", {"up": 117, "down": 117})],
    )
    def put(self, request: Request, day: str) -> Response:
        set_volumes(actor=self.actor, day=read_day(day), volumes=Volumes(**self.body(VolumesShape)))
        return _answer(read_day(day))


@extend_schema(parameters=[DAY_IN_PATH])
class SecondAuctionView(ApiView):
    allow = {"POST": CONTRACT_MANAGERS}

    @extend_schema(
        summary="Open the second auction for the whole volume",
        description="Where the first award failed or is late. After a shortage it opens by itself.",
        request=None,
        responses=AuctionShape,
    )
    def post(self, request: Request, day: str) -> Response:
        open_second_auction(actor=self.actor, day=read_day(day))
        return _answer(read_day(day))


@extend_schema(parameters=[DAY_IN_PATH])
class RetryView(ApiView):
    allow = {"POST": CONTRACT_MANAGERS}

    @extend_schema(summary="Run a failed award again", request=None, responses={202: AuctionShape})
    def post(self, request: Request, day: str) -> Response:
        retry_award(actor=self.actor, day=read_day(day))
        return _answer(read_day(day), status=202)
