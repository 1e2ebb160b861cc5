"""Taking a batch of telemetry: late, repeated or with gaps."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import datetime
from typing import Any

import numpy as np
from django.db import connection, transaction

from activation.events import data_changed
from activation.formats.packing import pack_values, unpack_values
from activation.operations.judging import judge_soon
from activation.queries.telemetry import TOTALS
from activation.rules import readings
from activation.rules.readings import COLUMNS, NOT_IN_POOL, TOTAL, Batch, Slots
from activation.rules.steps import GAP
from activation.rules.telemetry import CHANNELS, TOTAL_CHANNELS, Values
from afrr import audit, clock
from afrr.actors import Actor
from afrr.locks import Space, key_of, lock
from afrr.market_time import QUARTER_HOUR, STEPS_PER_QUARTER_HOUR, label
from afrr.refusals import Refusal, TooLarge, Unreadable, Violation
from pools.queries.history import pool_history

MAX_SLOTS = 20_000
Place = tuple[str, datetime]

_OF_POINT = [COLUMNS.index(name) for name in CHANNELS]
_OF_TOTALS = [COLUMNS.index(name) for name in TOTAL_CHANNELS]
_READ = """
    SELECT wanted.place - 1, readings
    FROM unnest(%s::text[], %s::timestamptz[]) WITH ORDINALITY AS wanted (ean, start, place)
    JOIN activation_telemetryrecord USING (ean, start) WHERE bsp_id = %s
"""
_WRITE = """
    INSERT INTO activation_telemetryrecord (bsp_id, ean, start, point, readings)
    SELECT %s, * FROM unnest(%s::text[], %s::timestamptz[], %s::text[], %s::bytea[])
    ON CONFLICT (bsp_id, start, ean)
    DO UPDATE SET readings = excluded.readings, point = excluded.point
"""


@dataclass(frozen=True)
class Receipt:
    received_at: datetime
    stored: int
    corrected: int
    unchanged: int
    incomplete: int
    errors: list[Violation]


@transaction.atomic
def take_telemetry(*, actor: Actor, batch: Batch, partial: bool = False) -> Receipt:
    bsp_id, now = actor.own_bsp_id(), clock.now()
    # Not the BSP's own lock: a large file must not hold up its bids.
    lock(Space.RECORDS, [key_of(f"telemetry-{bsp_id}")])
    slots = Slots(batch)
    if len(slots.places) > MAX_SLOTS:
        raise TooLarge(f"Points times quarter-hours exceeds {MAX_SLOTS:,}. Send it in parts.")
    points, strangers = _points(bsp_id, batch, slots)
    errors = [*batch.faults, *strangers, *readings.check_values(batch, now)]
    batch, stored = batch.without(errors), _load(bsp_id, slots.places)
    errors += readings.check_repeats(batch, slots.cells(batch), stored, now)
    errors.sort(key=lambda error: error.index or 0)
    if errors and not partial:
        kind = Unreadable if any(error.rule == "unreadable" for error in errors) else Refusal
        refused = len({error.index for error in errors})
        raise kind(f"{refused} of {batch.items} readings were refused; nothing was saved", errors)
    batch = batch.without(errors)
    merged = readings.merge(batch, slots.cells(batch), stored)
    if merged.slots:
        _save(bsp_id, merged.slots, slots.places, points, stored)
        starts = [slots.places[slot][1] for slot in merged.slots]
        start, end = min(starts), max(starts) + QUARTER_HOUR
        if merged.corrected:
            after = {"start": start, "end": end, "readings": merged.corrected}
            audit.record(actor, "telemetry.corrected", "telemetry", now=now, after=after)
        judge_soon(bsp_id, start, end, now)
        data_changed(bsp_id, start, end)
    return Receipt(
        now, merged.stored, merged.corrected, merged.unchanged, merged.incomplete, errors
    )


def _points(bsp_id: int, batch: Batch, slots: Slots) -> tuple[list[str], list[Violation]]:
    """Per slot, the point of the pool that it counts for; and the readings that have none."""
    history = pool_history(bsp_id, min((start for _, start in slots.places), default=None))
    points, known = [], []
    for ean, start in slots.places:
        pool = history.at(start)
        point = ean if ean in pool.points else pool.groups_of_members.get(ean, ean)
        points.append(_stored_ean(point))
        known.append(ean == TOTAL or point in pool.points)
    slot_of = slots.of(batch)

    def say(at: int) -> str:
        ean, start = slots.places[slot_of[at]]
        return f"{label(start)}: {history.at(start).obstacle(ean)}"

    return points, batch.broken(NOT_IN_POOL, ~np.array(known, dtype=bool)[slot_of], say)


def _stored_ean(ean: str) -> str:
    return TOTALS if ean == TOTAL else ean


def _part(slot: int, ean: str) -> tuple[list[int], slice]:
    steps = slice(slot * STEPS_PER_QUARTER_HOUR, (slot + 1) * STEPS_PER_QUARTER_HOUR)
    return _OF_TOTALS if ean == TOTAL else _OF_POINT, steps


def _load(bsp_id: int, places: Sequence[Place]) -> Values:
    stored = np.full((len(COLUMNS), len(places) * STEPS_PER_QUARTER_HOUR), GAP, dtype=np.int32)
    eans, starts = [_stored_ean(ean) for ean, _ in places], [start for _, start in places]
    with connection.cursor() as cursor:
        cursor.execute(_READ, [eans, starts, bsp_id])
        for slot, packed in cursor:
            stored[_part(slot, places[slot][0])] = unpack_values(packed)
    return stored


def _save(
    bsp_id: int,
    slots: Sequence[int],
    places: Sequence[Place],
    points: Sequence[str],
    stored: Values,
) -> None:
    with connection.cursor() as cursor:
        for first in range(0, len(slots), 500):
            rows = [
                (_stored_ean(ean), start, points[slot], pack_values(stored[_part(slot, ean)]))
                for slot in slots[first : first + 500]
                for ean, start in [places[slot]]
            ]
            columns: list[Any] = [list(column) for column in zip(*rows, strict=True)]
            cursor.execute(_WRITE, [bsp_id, *columns])
