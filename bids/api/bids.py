"""Sending bids, and reading the book."""

from typing import Any

from django.http import HttpResponse
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response

from afrr.actors import READERS, TRADERS
from afrr.admission import observe
from afrr.api.base import ApiView
from afrr.api.fields import DayField, DirectionField, ExactField, InstantField, Shape
from afrr.api.pagination import Window
from afrr.api.schema import example, page_of
from afrr.market_time import day_period
from afrr.refusals import NotFound
from bids.api.documents import answer_document
from bids.api.presenting import BidShape, Presenter
from bids.api.shapes import TABLE_BODIES, BspQuery, Eans, ReceiptShape, SubmitQuery
from bids.formats.cim.writing import XML
from bids.formats.reading import read_bids
from bids.models import BidGroup
from bids.operations.submit import submit
from bids.queries.book import LAST_ID, bids_in
from bids.queries.groups import group_names
from bids.queries.history import visible_bid
from bids.rules.bid import Reason, first_id
from bids.rules.drafts import MAX_NOTE

EXAMPLE = {
    "group": "battery",
    "start": "2027-03-02T10:00:00+01:00",
    "direction": "up",
    "volume": 10,
    "price": "85.50",
    "contracted": False,
}


class BidRowShape(Shape):
    """For the schema only: `formats.json_bids` reads the rows."""

    group = serializers.CharField()
    start = InstantField()
    end = InstantField(required=False, help_text="Repeats the bid in each quarter-hour up to it.")
    direction = DirectionField()
    volume = serializers.IntegerField(help_text="MW. 0 withdraws the bid.")
    price = ExactField(required=False, help_text="€/MWh. A new bid needs one.")
    contracted = serializers.BooleanField(required=False)
    delivery_points = Eans(required=False)
    fat_activation = serializers.FloatField(required=False)
    fat_deactivation = serializers.FloatField(required=False)
    reason = serializers.ChoiceField([reason.value for reason in Reason], required=False)
    note = serializers.CharField(required=False, allow_blank=True, max_length=MAX_NOTE)
    expected_version = serializers.IntegerField(
        required=False, help_text="Refuses the row if the bid has another version. 0 is no bid."
    )


class BidsBody(Shape):
    bids = BidRowShape(many=True)


class SendQuery(SubmitQuery):
    group = serializers.CharField(
        default="", allow_blank=True, max_length=64, help_text="For a file that names no bid group."
    )


class BidsReceiptShape(ReceiptShape):
    read_as = serializers.ListField(
        child=serializers.CharField(), help_text="How a table was read."
    )


class BidsQuery(BspQuery):
    day = DayField(required=False)
    start = InstantField(required=False, help_text="One quarter-hour, or with `end` a period.")
    end = InstantField(required=False)
    direction = DirectionField(required=False)
    group = serializers.CharField(required=False)
    contracted = serializers.BooleanField(required=False, allow_null=True, default=None)
    as_of = InstantField(required=False, help_text="The book as it stood at that instant.")


class BidsView(ApiView):
    allow = {"GET": READERS, "POST": TRADERS}

    @extend_schema(summary="List bids", parameters=[BidsQuery], responses=page_of(BidShape))
    def get(self, request: Request) -> Response:
        query, bsp, window = self.query(BidsQuery), self.chosen_bsp(), Window(request)
        moment = observe()
        groups = None
        if "group" in query:
            groups = list(BidGroup.objects.filter(name=query["group"]).values_list("id", flat=True))
        found = bids_in(
            _ids(query, window.after),
            bsp.pk if bsp else None,
            as_of=query.get("as_of"),
            contracted=query["contracted"],
            direction=query.get("direction"),
            group_ids=groups,
            limit=window.limit + 1,
        )
        present = Presenter(group_names(bsp.pk if bsp else None), moment.gates)
        now = min(moment.now, query.get("as_of", moment.now))
        page = window.answer(found, lambda bid: bid.id, lambda bid: present(bid, now))
        page.data["results"].sort(key=lambda row: (row["start"], row["bsp"], row["group"]))
        return page

    @extend_schema(
        summary="Send bids",
        description=(
            "A submission changes only the bids that it names, whole or not at all. A ReserveBid "
            "document is answered by an Acknowledgement document."
        ),
        parameters=[SendQuery],
        request={"application/json": BidsBody, **TABLE_BODIES, XML: OpenApiTypes.STR},
        responses={
            (200, "application/json"): BidsReceiptShape,
            (200, XML): OpenApiTypes.STR,
            (422, XML): OpenApiTypes.STR,
        },
        examples=[example("One bid", {"bids": [EXAMPLE]})],
    )
    def post(self, request: Request) -> HttpResponse:
        options = self.query(SendQuery)
        reading = read_bids(self.upload(), options.pop("group"))
        if reading.document:
            return answer_document(self.actor, reading.document, reading.parsed, **options)
        receipt = submit(actor=self.actor, parsed=reading.parsed, **options).as_json()
        return Response(receipt | {"read_as": reading.description})


def _ids(query: dict[str, Any], after: int | None) -> range:
    firsts, lasts = [0 if after is None else after + 1], [LAST_ID]
    if "day" in query:
        start, end = day_period(query["day"])
        firsts.append(first_id(start))
        lasts.append(first_id(end))
    if "start" in query:
        firsts.append(first_id(query["start"]))
    if "end" in query:
        lasts.append(first_id(query["end"]))
    elif "start" in query:
        lasts.append(firsts[-1] + (1 << 32))
    return range(max(firsts), min(lasts))


class BidView(ApiView):
    allow = {"GET": READERS}

    @extend_schema(summary="Read one bid", operation_id="bid_retrieve", responses=BidShape)
    def get(self, request: Request, bid_id: int) -> Response:
        bid, moment = visible_bid(self.actor, bid_id), observe()
        if bid.is_withdrawn:
            raise NotFound("This bid is withdrawn. Its history can still be read.")
        return Response(Presenter(group_names(bid.bsp_id), moment.gates)(bid, moment.now))
