"""Telemetry over a period that starts and ends on quarter-hours, in one or two queries."""

from collections.abc import Collection
from dataclasses import dataclass, field
from datetime import datetime

import numpy as np
from django.db import connection

from activation.formats.packing import unpack_values
from activation.rules.steps import GAP, Watts, step_index
from activation.rules.telemetry import (
    CHANNELS,
    TOTAL_CHANNELS,
    Telemetry,
    Values,
    declared,
    incoherent,
)
from afrr.market_time import QUARTER_HOUR, STEPS_PER_QUARTER_HOUR, TIME_STEP

TOTALS = ""
"""The EAN under which a BSP's totals are stored."""

_Row = tuple[str, str, datetime, bytes]
_READ = """
    SELECT ean, point, start, readings FROM activation_telemetryrecord
    WHERE bsp_id = %(bsp)s AND start >= %(start)s AND start < %(end)s
      AND CASE WHEN %(points)s::text[] IS NULL THEN ean <> '' ELSE point = ANY(%(points)s) END
"""


def telemetry(
    start: datetime, end: datetime, bsp_id: int, points: Collection[str] | None = None
) -> list[Telemetry]:
    """Each meter that sent anything, over the whole period.

    Where a low-voltage group sent a quarter-hour under its own EAN, its members' are left out.
    """
    found: dict[tuple[str, str], Values] = {}
    for ean, point, at, readings in _once_each(_rows(start, end, bsp_id, points)):
        if (values := found.get((point, ean))) is None:
            values = found[point, ean] = _nothing(len(CHANNELS), start, end)
        _place(values, start, at, readings)
    return [Telemetry(ean, point, start, found[point, ean]) for point, ean in sorted(found)]


@dataclass
class Coverage:
    """What came for a point, over all its meters."""

    meters: set[str] = field(default_factory=set)
    complete: int = 0
    incomplete: int = 0
    last: datetime | None = None


def coverage(start: datetime, end: datetime, bsp_id: int) -> dict[str, Coverage]:
    found: dict[str, Coverage] = {}
    for ean, point, at, readings in _rows(start, end, bsp_id, None):
        sent, own = unpack_values(readings) != GAP, found.setdefault(point, Coverage())
        complete = np.flatnonzero(sent.all(axis=0))
        own.meters.add(ean)
        own.complete += len(complete)
        own.incomplete += int(sent.any(axis=0).sum()) - len(complete)
        if len(complete):
            own.last = max(own.last or at, at + int(complete[-1]) * TIME_STEP)
    return found


def totals(start: datetime, end: datetime, bsp_id: int) -> Values:
    """The BSP's own sum and its FCR correction (Annex 10.C), with GAP where none came."""
    values = _nothing(len(TOTAL_CHANNELS), start, end)
    for _, _, at, readings in _rows(start, end, bsp_id, [TOTALS]):
        _place(values, start, at, readings)
    return values


def supplied_by_points(start: datetime, end: datetime, bsp_id: int) -> Watts:
    """What the BSP's total should be (Annex 10.C).

    It is GAP where no meter sent the quarter-hour, or one that did left its term unknown.
    """
    shape = (end - start) // QUARTER_HOUR, STEPS_PER_QUARTER_HOUR
    summed, unknown = np.zeros(shape, dtype=np.int64), np.zeros(shape, dtype=bool)
    silent = np.ones((shape[0], 1), dtype=bool)
    for _, _, at, readings in _once_each(_rows(start, end, bsp_id, None)):
        place, (power, known) = (at - start) // QUARTER_HOUR, declared(unpack_values(readings))
        summed[place] += power
        unknown[place] |= ~known
        silent[place] = False
    return np.where(unknown | silent, GAP, summed).ravel()


@dataclass(frozen=True)
class Coherence:
    compared: int
    differing: int
    first: datetime | None


def coherence(start: datetime, end: datetime, bsp_id: int) -> Coherence | None:
    """None where the BSP sent no total."""
    total = totals(start, end, bsp_id)[TOTAL_CHANNELS.index("supplied")]
    if (total == GAP).all():
        return None
    differs, compared = incoherent(total, supplied_by_points(start, end, bsp_id))
    first = start + int(differs.argmax()) * TIME_STEP if differs.any() else None
    return Coherence(int(compared.sum()), int(differs.sum()), first)


def fcr_correction(start: datetime, end: datetime, bsp_id: int) -> Watts:
    """Per step. Sending it is optional, so where none came there is nothing to correct."""
    sent = totals(start, end, bsp_id)[TOTAL_CHANNELS.index("fcr_correction")]
    return np.where(sent == GAP, 0, sent).astype(np.int64)


def _once_each(rows: list[_Row]) -> list[_Row]:
    """Less the members of a group that sent that quarter-hour under its own EAN."""
    own = {(point, at) for ean, point, at, _ in rows if ean == point}
    return [row for row in rows if row[0] == row[1] or row[1:3] not in own]


def _rows(
    start: datetime, end: datetime, bsp_id: int, points: Collection[str] | None
) -> list[_Row]:
    chosen = None if points is None else list(points)
    with connection.cursor() as cursor:
        cursor.execute(_READ, {"bsp": bsp_id, "start": start, "end": end, "points": chosen})
        return list(cursor.fetchall())


def _nothing(channels: int, start: datetime, end: datetime) -> Values:
    return np.full((channels, step_index(end) - step_index(start)), GAP, dtype=np.int32)


def _place(values: Values, start: datetime, at: datetime, readings: bytes) -> None:
    first = step_index(at) - step_index(start)
    values[:, first : first + STEPS_PER_QUARTER_HOUR] = unpack_values(readings)
