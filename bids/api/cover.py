from datetime import date
from typing import Any

from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response

from afrr.actors import READERS
from afrr.admission import observe
from afrr.api.base import ApiView
from afrr.api.fields import DirectionField, InstantField, Shape
from afrr.api.pagination import paged_list
from afrr.api.schema import page_of
from afrr.market_time import day_of, rfc3339
from afrr.models import Bsp
from afrr.money import price_text
from afrr.rules.gates import Gates
from bids.api.shapes import DayQuery
from bids.events import shortfall_cost
from bids.queries.cover import covers_of_day


class ObligationShape(Shape):
    bsp = serializers.CharField()
    start = InstantField()
    direction = DirectionField()
    awarded = serializers.IntegerField()
    transferred = serializers.IntegerField(help_text="Taken less given.")
    obligation = serializers.IntegerField()
    offered = serializers.IntegerField(help_text="The contracted bids that count.")
    made_available = serializers.IntegerField()
    shortfall = serializers.IntegerField()
    excused = serializers.IntegerField(help_text="The shortfall within a forced outage's grace.")
    shortfall_cost = serializers.CharField(allow_null=True, help_text="The incentive, in euros.")
    gate_closure = InstantField()


class ObligationsView(ApiView):
    allow = {"GET": READERS}

    @extend_schema(
        summary="What a BSP owes, offers and makes available",
        parameters=[DayQuery],
        responses=page_of(ObligationShape),
    )
    def get(self, request: Request) -> Response:
        query, chosen, moment = self.query(DayQuery), self.chosen_bsp(), observe()
        day = query.get("day") or day_of(moment.now)
        bsps = [chosen] if chosen else Bsp.objects.all()
        return paged_list(request, [r for bsp in bsps for r in _rows(bsp, day, moment.gates)], dict)


def _rows(bsp: Bsp, day: date, gates: Gates) -> list[dict[str, Any]]:
    covers = covers_of_day(day, bsp.pk)
    answers = shortfall_cost(bsp.pk, day) if any(cover.shortfall for cover in covers) else []
    costs = {slot: price_text(cents) for answer in answers for slot, cents in answer.items()}
    return [
        {
            "bsp": bsp.code,
            "start": rfc3339(cover.start),
            "direction": cover.direction,
            "awarded": cover.awarded,
            "transferred": cover.transferred,
            "obligation": cover.obligation,
            "offered": cover.offered,
            "made_available": cover.made_available,
            "shortfall": cover.shortfall,
            "excused": cover.excused,
            "shortfall_cost": costs.get((cover.start, cover.direction)),
            "gate_closure": rfc3339(gates.closure(cover.start)),
        }
        for cover in covers
    ]
