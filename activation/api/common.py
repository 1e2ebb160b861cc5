"""What the routes that answer per time step share."""

from collections.abc import Mapping
from dataclasses import dataclass
from datetime import datetime, timedelta
from typing import Any

from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response

from activation.rules.steps import WATTS_PER_MW, Mask, Watts, first_step_from, step_at, step_index
from afrr import clock
from afrr.api.fields import InstantField, Shape
from afrr.api.pagination import PageQuery, paged_list
from afrr.market_time import QUARTER_HOUR, floor_quarter_hour, quarter_hours_between, rfc3339
from afrr.refusals import Unreadable

LONGEST_PERIOD = timedelta(hours=25)


class OneBspQuery(Shape):
    bsp = serializers.CharField(required=False, help_text="For Elia's staff: a BSP's code.")


class OfBspQuery(OneBspQuery, PageQuery):
    pass


class PeriodQuery(PageQuery):
    start = InstantField(required=False, help_text="By default the running quarter-hour's.")
    end = InstantField(required=False, help_text="By default 15 minutes later; 25 hours at most.")


class BspPeriodQuery(PeriodQuery, OfBspQuery):
    pass


class ReasonBody(Shape):
    reason = serializers.CharField(max_length=2000)


def power_field(help_text: str = "") -> serializers.FloatField:
    return serializers.FloatField(allow_null=True, help_text=help_text or None)


@dataclass(frozen=True)
class Period:
    start: datetime
    end: datetime

    @classmethod
    def of(cls, query: Mapping[str, Any]) -> "Period":
        start = query.get("start") or floor_quarter_hour(clock.now())
        end = query.get("end") or start + QUARTER_HOUR
        if not start < end <= start + LONGEST_PERIOD:
            raise Unreadable("The end must lie after the start, by 25 hours at most.")
        return cls(start, end)

    @property
    def whole(self) -> tuple[datetime, datetime]:
        """Widened to whole quarter-hours."""
        starts = quarter_hours_between(self.start, self.end)
        return starts[0], starts[-1] + QUARTER_HOUR

    @property
    def steps(self) -> range:
        """Counted from the start of `whole`."""
        first = step_index(floor_quarter_hour(self.start))
        return range(first_step_from(self.start) - first, first_step_from(self.end) - first)


def per_step(request: Request, period: Period, **columns: tuple[Watts, Mask]) -> Response:
    """A list with one item for each step: MW, or null where the mask says that there is none."""
    first = step_index(period.whole[0])

    def present(step: int) -> dict[str, Any]:
        values = {
            name: int(power[step]) / WATTS_PER_MW if known[step] else None
            for name, (power, known) in columns.items()
        }
        return {"time": rfc3339(step_at(first + step)), **values}

    return paged_list(request, period.steps, present)
