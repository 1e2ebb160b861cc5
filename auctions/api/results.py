from drf_spectacular.utils import extend_schema
from rest_framework.request import Request
from rest_framework.response import Response

from afrr import clock
from afrr.actors import ELIA_READERS, READERS
from afrr.api.base import ApiView
from afrr.market_time import read_day, rfc3339
from afrr.money import price_text
from afrr.refusals import NotFound
from auctions.api.calendar import DAY_IN_PATH
from auctions.api.presenting import round_json
from auctions.api.shapes import AuctionResultShape, AwardStepsShape, BspQuery, RoundQuery
from auctions.formats.report import lot_json
from auctions.queries.calendar import auction_of, clearing_of, round_of
from auctions.queries.results import lots_of
from auctions.rules.calendar import FIRST


@extend_schema(parameters=[DAY_IN_PATH])
class ResultView(ApiView):
    allow = {"GET": READERS}

    @extend_schema(
        summary="Read what a day's auctions awarded",
        description="A BSP sees its own. While `second_auction` is open, more can follow.",
        parameters=[BspQuery],
        responses=AuctionResultShape,
    )
    def get(self, request: Request, day: str) -> Response:
        # The status first: one that reads "awarded" must never come with its awards missing.
        now, auction = clock.now(), auction_of(read_day(day))
        lots = lots_of(auction.day, self.chosen_bsp())
        return Response(
            {
                "day": auction.day,
                "status": auction.status(now).value,
                "awards": [lot_json(lot, auction.day) for lot in lots],
                "pay": price_text(sum(lot.pay(auction.day) for lot in lots)),
                "second_auction": auction.second and round_json(auction.second, now),
            }
        )


@extend_schema(parameters=[DAY_IN_PATH])
class StepsView(ApiView):
    allow = {"GET": ELIA_READERS}

    @extend_schema(
        summary="Read each step's selection, reference cost and cap",
        parameters=[RoundQuery],
        responses=AwardStepsShape,
    )
    def get(self, request: Request, day: str) -> Response:
        round = round_of(auction_of(read_day(day)), self.query(RoundQuery).get("round", FIRST))
        if (clearing := clearing_of(round)) is None:
            raise NotFound(f"The {round.name} has not been cleared.")
        return Response(
            {
                "day": round.day,
                "round": round.number,
                "ended_at": rfc3339(clearing.ended_at),
                "failure": clearing.failure or None,
                "steps": clearing.report,
            }
        )
