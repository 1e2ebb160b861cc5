from datetime import datetime
from typing import Any, ClassVar
from uuid import UUID

from drf_spectacular.utils import extend_schema, extend_schema_view
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response

from afrr import clock
from afrr.actors import READERS, TRADERS
from afrr.api.base import ApiView
from afrr.api.fields import DayField, DirectionField, InstantField, Shape
from afrr.api.pagination import PageQuery, paged, paged_list
from afrr.api.schema import ViolationShape, example, page_of
from afrr.market_time import cctu_period, day_period
from pools.api.shapes import BspQuery, MegawattField
from transfers.models import Transfer
from transfers.operations.transfers import ANSWERS, party_named, propose_transfer
from transfers.queries import transfers as queries
from transfers.rules.transfers import Terms

STATUSES = Transfer.Status.values
_EXAMPLE = {
    "giver": "alder",
    "taker": "birch",
    "direction": "up",
    "start": "2027-03-02T10:00:00+01:00",
    "end": "2027-03-02T12:00:00+01:00",
    "volume": 5,
}


class TransferQuery(PageQuery, BspQuery):
    day = DayField(required=False, help_text="Only those that touch this day.")
    status = serializers.ChoiceField(STATUSES, required=False)


class TransferBody(Shape):
    giver = serializers.CharField(max_length=200)
    taker = serializers.CharField(max_length=200)
    direction = DirectionField()
    volume = MegawattField()
    start = InstantField(required=False)
    end = InstantField(required=False)
    day = DayField(required=False, help_text="With cctu, in place of start and end.")
    cctu = serializers.IntegerField(min_value=1, max_value=6, required=False)

    def validate(self, attrs: dict[str, Any]) -> dict[str, Any]:
        period = attrs.keys() & {"start", "end", "day", "cctu"}
        if period == {"day", "cctu"}:
            attrs["start"], attrs["end"] = cctu_period(attrs.pop("day"), attrs.pop("cctu"))
        elif period != {"start", "end"}:
            raise serializers.ValidationError("Give either start and end, or day and cctu.")
        return attrs


class TransferShape(Shape):
    id = serializers.UUIDField(source="public_id")
    status = serializers.ChoiceField(STATUSES)
    giver = serializers.CharField(source="giver.code")
    taker = serializers.CharField(source="taker.code")
    proposer = serializers.CharField(source="proposer.code")
    direction = DirectionField()
    start = InstantField()
    end = InstantField()
    volume = serializers.IntegerField()
    proposed_at = InstantField()
    closes_at = InstantField(help_text="A proposal has expired from this instant on.")
    decided_at = InstantField(allow_null=True)
    obstacles = ViolationShape(
        many=True, required=False, help_text="What in your own position stands in its way."
    )


class CounterpartyShape(Shape):
    code = serializers.CharField()
    name = serializers.CharField()


def _present_all(
    transfers: list[Transfer], bsp_id: int | None, now: datetime
) -> list[dict[str, Any]]:
    obstacles, shape = queries.own_obstacles(transfers, bsp_id, now), TransferShape()
    return [
        {
            **shape.to_representation(transfer),
            "status": transfer.status_at(now),
            "obstacles": [each.as_json() for each in obstacles.get(transfer, [])],
        }
        for transfer in transfers
    ]


def _present(transfer: Transfer, bsp_id: int | None, now: datetime) -> dict[str, Any]:
    return _present_all([transfer], bsp_id, now)[0]


class TransfersView(ApiView):
    allow = {"GET": READERS, "POST": TRADERS}

    @extend_schema(
        summary="List transfers, the newest first",
        parameters=[TransferQuery],
        responses=page_of(TransferShape),
    )
    def get(self, request: Request) -> Response:
        query, now = self.query(TransferQuery), clock.now()
        rows = queries.transfers_for(self.actor, query.get("bsp"))
        if "status" in query:
            rows = rows.filter(queries.having_status(query["status"], now))
        if "day" in query:
            start, end = day_period(query["day"])
            rows = rows.filter(start__lt=end, end__gt=start)
        page = paged(request, rows, lambda row: row, newest_first=True)
        page.data["results"] = _present_all(page.data["results"], self.actor.bsp_id, now)
        return page

    @extend_schema(
        summary="Propose a transfer of obligation, as its giver or as its taker",
        request=TransferBody,
        responses={201: TransferShape},
        examples=[example("5 MW up for two hours", _EXAMPLE)],
    )
    def post(self, request: Request) -> Response:
        body = self.body(TransferBody)
        giver, taker = (party_named(body.pop(side), side) for side in ("giver", "taker"))
        transfer = propose_transfer(actor=self.actor, terms=Terms(giver, taker, **body))
        return Response(_present(transfer, None, transfer.proposed_at), status=201)


class TransferView(ApiView):
    allow = {"GET": READERS}

    @extend_schema(summary="Read a transfer", responses=TransferShape)
    def get(self, request: Request, id: UUID) -> Response:
        transfer = queries.transfer_for(self.actor, id)
        return Response(_present(transfer, self.actor.bsp_id, clock.now()))


class _AnswerView(ApiView):
    allow = {"POST": TRADERS}
    verb: ClassVar[str]

    @extend_schema(request=None, responses=TransferShape)
    def post(self, request: Request, id: UUID) -> Response:
        transfer = queries.transfer_for(self.actor, id)
        transfer = ANSWERS[self.verb](actor=self.actor, transfer=transfer)
        return Response(_present(transfer, None, clock.now()))


@extend_schema_view(post=extend_schema(summary="Accept a transfer; every check runs again"))
class AcceptView(_AnswerView):
    verb = "accept"


@extend_schema_view(post=extend_schema(summary="Reject the other party's proposal"))
class RejectView(_AnswerView):
    verb = "reject"


@extend_schema_view(post=extend_schema(summary="Cancel your own proposal"))
class CancelView(_AnswerView):
    verb = "cancel"


class CounterpartiesView(ApiView):
    allow = {"GET": READERS}

    @extend_schema(
        summary="List the BSPs that a transfer can be agreed with",
        parameters=[PageQuery],
        responses=page_of(CounterpartyShape),
    )
    def get(self, request: Request) -> Response:
        others = list(queries.counterparties(self.actor, clock.now()))
        return paged_list(request, others, lambda bsp: CounterpartyShape(bsp).data)
