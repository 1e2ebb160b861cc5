from datetime import date
from decimal import Decimal
from typing import Any

from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response

from afrr import clock
from afrr.actors import ELIA_ADMINISTRATORS, SIGNED_IN
from afrr.api.base import ApiView
from afrr.api.fields import DayField, ExactField, Shape
from afrr.api.pagination import PageQuery, paged_list
from afrr.api.schema import example, page_of
from afrr.figures import FIGURES
from afrr.market_time import day_of
from afrr.money import plain
from afrr.operations.parameters import set_parameter
from afrr.queries.parameters import History, load_parameters


class ParameterChange(Shape):
    value = ExactField()
    valid_from = DayField(help_text="The day after tomorrow, or later.")


class ParameterShape(Shape):
    name = serializers.CharField()
    title = serializers.CharField()
    unit = serializers.CharField(allow_blank=True)
    article = serializers.CharField()
    value = ExactField(help_text="Today's.")
    default = ExactField()
    least = ExactField()
    most = ExactField()
    changes = ParameterChange(many=True)


def _present(history: History, today: date) -> dict[str, Any]:
    figure = history.figure
    return {
        "name": figure.name,
        "title": figure.label,
        "unit": figure.unit,
        "article": figure.article,
        "value": plain(history.on(today)),
        **{key: plain(Decimal(getattr(figure, key))) for key in ("default", "least", "most")},
        "changes": [{"valid_from": day, "value": plain(value)} for day, value in history.changes],
    }


class ParametersView(ApiView):
    allow = {"GET": SIGNED_IN}

    @extend_schema(
        summary="List the market parameters",
        parameters=[PageQuery],
        responses=page_of(ParameterShape),
    )
    def get(self, request: Request) -> Response:
        parameters, today = load_parameters(), day_of(clock.now())
        return paged_list(
            request, sorted(FIGURES), lambda name: _present(parameters.history(name), today)
        )


class ParameterView(ApiView):
    allow = {"GET": SIGNED_IN, "PUT": ELIA_ADMINISTRATORS}

    @extend_schema(summary="Read a market parameter", responses=ParameterShape)
    def get(self, request: Request, name: str) -> Response:
        return Response(_present(load_parameters().history(name), day_of(clock.now())))

    @extend_schema(
        summary="Give a market parameter a value from a day on",
        request=ParameterChange,
        responses=ParameterShape,
        examples=[example("From July", {"value": "20", "valid_from": "2027-07-01"})],
    )
    def put(self, request: Request, name: str) -> Response:
        set_parameter(actor=self.actor, name=name, **self.body(ParameterChange))
        return self.get(request, name)
