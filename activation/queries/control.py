"""What was requested in a period that starts and ends on quarter-hours. One query each."""

from datetime import datetime

import msgspec

from activation.formats.packing import unpack_bids, unpack_settings, unpack_watts
from activation.models import ActivationRecord, ControlRecord, Redispatching, ZeroSetpoint
from activation.rules.records import Activated, Control
from activation.rules.redispatching import Redispatched, requested_rd
from activation.rules.requested import Offer
from afrr.market_time import TIME_STEP, quarter_hours_between


def controls(start: datetime, end: datetime) -> dict[datetime, Control]:
    """The quarter-hours of which the controller reported any step."""
    rows = ControlRecord.objects.filter(start__gte=start, start__lt=end).order_by("start")
    return {
        row.start: Control(row.start, unpack_watts(row.target)[0], unpack_settings(row.settings))
        for row in rows
    }


def reported_until() -> datetime | None:
    """The end of the last step that a controller reported."""
    if (row := ControlRecord.objects.order_by("start").last()) is None:
        return None
    steps = [step for step, setting in enumerate(unpack_settings(row.settings)) if setting]
    return row.start + (steps[-1] + 1) * TIME_STEP


def activations(
    start: datetime, end: datetime, bsp_id: int | None = None
) -> dict[datetime, list[Activated]]:
    """Per quarter-hour, the bids that were selected or not 0: one BSP's, or everyone's."""
    rows = ActivationRecord.objects.filter(start__gte=start, start__lt=end)
    found: dict[datetime, list[Activated]] = {}
    for row in (rows if bsp_id is None else rows.filter(bsp_id=bsp_id)).order_by("start", "bsp_id"):
        found.setdefault(row.start, []).extend(unpack_bids(row.bids, row.requested))
    return found


def redispatched(start: datetime, end: datetime, bsp_id: int) -> list[Redispatched]:
    rows = Redispatching.objects.filter(bsp_id=bsp_id, start__lt=end, end__gt=start)
    return [bid for row in rows.order_by("pk") for bid in bids_of(row) if start <= bid.start < end]


def bids_of(row: Redispatching) -> list[Redispatched]:
    bids = msgspec.convert(row.bids, list[tuple[Offer, tuple[str, ...]]])
    requested = requested_rd([offer for offer, _ in bids])
    return [
        Redispatched(start, offer, points, power)
        for start, (offer, points), power in zip(
            quarter_hours_between(row.start, row.end), bids, requested, strict=True
        )
    ]


def zeroed(start: datetime, end: datetime) -> list[tuple[str, datetime]]:
    """Each BSP's code that Elia set to 0, with the first step of that (II.12.4)."""
    rows = ZeroSetpoint.objects.filter(start__gte=start, start__lt=end).order_by("start")
    return list(rows.values_list("bsp__code", "start"))
