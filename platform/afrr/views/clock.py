"""The clock and the coming gates, as every page shows them."""

from dataclasses import dataclass
from datetime import datetime
from typing import Any

from django.http import HttpRequest, JsonResponse

from afrr import clock
from afrr.actors import PUBLIC
from afrr.market_time import QUARTER_HOUR, rfc3339, time_label
from afrr.queries.parameters import load_parameters
from afrr.views.base import Page

# Enough for a page to count down for two hours with no connection.
_GATES_AHEAD = 8


@dataclass(frozen=True)
class Gate:
    label: str
    closes: datetime


@dataclass(frozen=True)
class ClockFace(clock.Reading):
    gates: list[Gate]

    @property
    def countdown(self) -> str:
        minutes, seconds = divmod(int((self.gates[0].closes - self.now).total_seconds()), 60)
        return f"{minutes}:{seconds:02}"

    def as_json(self) -> dict[str, Any]:
        gates = [{"label": gate.label, "closes": rfc3339(gate.closes)} for gate in self.gates]
        return {"now": rfc3339(self.now), "running": self.running, "gates": gates}


def clock_face() -> ClockFace:
    gates = load_parameters().gates()
    reading = clock.read()
    first = gates.first_open(reading.now)
    starts = [first + step * QUARTER_HOUR for step in range(_GATES_AHEAD)]
    coming = [Gate(time_label(start), gates.closure(start)) for start in starts]
    return ClockFace(reading.now, reading.sandbox, reading.running, coming)


class ClockReadingPage(Page):
    allow = {"GET": PUBLIC}

    def get(self, request: HttpRequest) -> JsonResponse:
        return JsonResponse(clock_face().as_json(), headers={"Cache-Control": "no-store"})
