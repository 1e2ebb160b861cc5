from django.http import HttpResponse
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import extend_schema
from rest_framework.request import Request
from rest_framework.response import Response

from afrr import clock
from afrr.actors import READERS, TRADERS
from afrr.api.base import ApiView
from afrr.api.schema import example
from afrr.market_time import read_day
from afrr.tables import XLSX, download
from auctions.api.calendar import DAY_IN_PATH
from auctions.api.presenting import offer_rows, offers_json
from auctions.api.shapes import (
    CapacityOfferShape,
    JudgedOfferShape,
    LadderShape,
    OfferQuery,
    ReplaceQuery,
    VolumesShape,
)
from auctions.formats.entries import check_count, own_drafts
from auctions.formats.reading import read_bids
from auctions.operations.offers import replace_offer
from auctions.queries.calendar import auction_of, round_of
from auctions.queries.offers import round_to_show, visible_offers
from auctions.rules.bids import Volumes
from auctions.rules.ladder import ladder_size, smallest_ladder

_EXAMPLE = {
    "all_cctu": [
        {"up": 5, "down": 0, "price_up": "5.10", "price_down": "0.00"},
        {"up": 10, "down": 0, "price_up": "4.20", "price_down": "0.00"},
    ],
    "single_cctu": [{"cctu": 1, "direction": "down", "volume": 2, "price": "5.00"}],
}
_FILE = {"type": "object", "properties": {"file": {"type": "string", "format": "binary"}}}


@extend_schema(parameters=[DAY_IN_PATH])
class OfferView(ApiView):
    allow = {"GET": READERS, "PUT": TRADERS}

    @extend_schema(
        summary="Read capacity bids, with their validation and why each won or lost",
        description="Elia's staff get 403 until closure, and from then on every BSP's bids.",
        parameters=[OfferQuery],
        responses={
            (200, "application/json"): JudgedOfferShape,
            (200, "text/csv"): OpenApiTypes.STR,
            (200, XLSX): OpenApiTypes.BINARY,
        },
    )
    def get(self, request: Request, day: str) -> HttpResponse:
        query, bsp = self.query(OfferQuery), self.chosen_bsp()
        now, auction = clock.now(), auction_of(read_day(day))
        if "round" in query:
            round = round_of(auction, query["round"])
        else:
            round = round_to_show(self.actor, auction, now)
        offers = visible_offers(self.actor, round, bsp, now)
        if "as" in query:
            name = f"capacity-bids-{round.day}"
            return download(name, query["as"], list(offer_rows(offers, bsp)))
        return Response(offers_json(round, offers, bsp, now))

    @extend_schema(
        summary="Replace the BSP's capacity offer",
        description=(
            "It goes to the auction that is open, unless `round` names one. Bids that break a "
            "bidding obligation are stored, with `valid` false. Empty lists withdraw the offer."
        ),
        parameters=[ReplaceQuery],
        request={
            "application/json": CapacityOfferShape,
            "text/csv": OpenApiTypes.STR,
            XLSX: OpenApiTypes.BINARY,
            "multipart/form-data": _FILE,
        },
        responses=JudgedOfferShape,
        examples=[example("A ladder and one block", _EXAMPLE)],
    )
    def put(self, request: Request, day: str) -> Response:
        query, bsp, delivery = self.query(ReplaceQuery), self.one_bsp(), read_day(day)
        sent = read_bids(self.upload())
        round, offer = replace_offer(
            actor=self.actor,
            day=delivery,
            drafts=own_drafts(sent.entries, bsp.code, delivery),
            round_number=query.get("round", sent.round),
            replaces=query.get("replaces"),
            dry_run=query["dry_run"],
        )
        return Response(offers_json(round, [offer], bsp, clock.now()))


@extend_schema(parameters=[DAY_IN_PATH])
class LadderView(ApiView):
    allow = {"GET": READERS}

    @extend_schema(
        summary="List the smallest valid all-CCTU ladder up to given volumes",
        parameters=[VolumesShape],
        responses=LadderShape,
    )
    def get(self, request: Request, day: str) -> Response:
        top = Volumes(**self.query(VolumesShape))
        step = auction_of(read_day(day)).first.figures.capacity_step_mw
        check_count(ladder_size(top, step))
        return Response({"all_cctu": [rung.as_json() for rung in smallest_ladder(top, step)]})
