"""What a BSP is asked for, step by step, and what the controller is told."""

from collections.abc import Iterator
from dataclasses import dataclass
from datetime import datetime

import numpy as np
from django.db.models import Q

from activation.formats.link import Briefing, FallbackOrder, Ramp, ZeroOrder
from activation.models import Fallback, ZeroSetpoint
from activation.queries.control import activations, controls, reported_until
from activation.rules.requested import Mode, Offer
from activation.rules.steps import WATTS_PER_MW
from afrr import clock
from afrr.market_time import DAY, QUARTER_HOUR, TIME_STEP, floor_quarter_hour


@dataclass(frozen=True)
class Setpoint:
    """aFRR Requested in one step, in watts. Redispatching is not sent this way (Annex 11)."""

    time: datetime
    bids: list[tuple[Offer, int]]

    @property
    def requested(self) -> int:
        return sum(power for _, power in self.bids)


def setpoints(start: datetime, end: datetime, bsp_id: int) -> Iterator[Setpoint]:
    """The steps that the controller reported. One that it did not report is absent, not 0."""
    first, last = floor_quarter_hour(start), floor_quarter_hour(end) + QUARTER_HOUR
    # In this order: a step that reads as reported then has its bids too.
    reported = controls(first, last)
    bids = activations(first, last, bsp_id)
    for at, control in reported.items():
        rows = [(bid.offer, bid.requested.tolist()) for bid in bids.get(at, ())]
        for step in np.flatnonzero(control.reported).tolist():
            if start <= (time := at + step * TIME_STEP) < end:
                yield Setpoint(time, [(offer, row[step]) for offer, row in rows if row[step]])


def _ramps(until: datetime) -> list[Ramp]:
    start = floor_quarter_hour(until - TIME_STEP)
    step = (until - start) // TIME_STEP - 1
    bids = activations(start, start + QUARTER_HOUR).get(start, ())
    powers = ((bid.offer, int(bid.requested[step])) for bid in bids)
    return [Ramp(*offer.link, power / WATTS_PER_MW) for offer, power in powers if power]


def briefing(*, ramps: bool) -> Briefing:
    reading, until = clock.read(), reported_until()
    recent = Q(end=None) | Q(end__gt=reading.now - 2 * DAY)
    return Briefing(
        reading.now,
        reading.sandbox,
        reading.running,
        [
            FallbackOrder(Mode(row.mode), row.need_up, row.need_down, row.start, row.end)
            for row in Fallback.objects.filter(recent).order_by("pk")
        ],
        [
            ZeroOrder(row.bsp.code, row.start, row.end)
            for row in ZeroSetpoint.objects.filter(recent).select_related("bsp").order_by("pk")
        ],
        until,
        _ramps(until) if ramps and until else [],
    )
