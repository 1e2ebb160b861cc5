from collections.abc import Callable, Sequence
from datetime import date, datetime
from typing import Any, NamedTuple

from django.http import HttpResponseBase
from drf_spectacular.utils import extend_schema
from rest_framework.request import Request

from afrr import clock
from afrr.actors import PUBLIC
from afrr.api.base import ApiView
from afrr.api.fields import DayField, DirectionField
from afrr.market_time import day_of
from settlement.api.tables import TableQuery, answer_table, table_responses


class PublicationQuery(TableQuery):
    day = DayField(required=False, help_text="Today if left out.")
    direction = DirectionField(required=False)


def publication_view(
    summary: str, row: type[NamedTuple], rows: Callable[[date, datetime], Sequence[Any]]
) -> type[ApiView]:
    class PublicationView(ApiView):
        allow = {"GET": PUBLIC}

        @extend_schema(
            summary=summary, parameters=[PublicationQuery], responses=table_responses(row)
        )
        def get(self, request: Request) -> HttpResponseBase:
            query, now = self.query(PublicationQuery), clock.now()
            day, direction = query.get("day") or day_of(now), query.get("direction")
            found = [each for each in rows(day, now) if direction in (None, each.direction)]
            return answer_table(request, f"{request.path.rpartition('/')[2]}-{day}", row, found)

    return PublicationView
