"""Telemetry as JSON or as a table, read into the columns of a batch."""

import json
from collections.abc import Sequence
from dataclasses import replace
from math import inf, nan
from typing import Any

import msgspec
import numpy as np

from activation.formats.lists import Instant
from activation.formats.plain_csv import read_plain_csv
from activation.rules.readings import COLUMNS, TOTAL, Batch, off_grid
from activation.rules.steps import step_index
from afrr.market_time import YEARS
from afrr.refusals import TooLarge, Unreadable, Violation, unreadable
from afrr.tables import TIME_COLUMNS, Cell, Column, Table, read_starts, read_table
from afrr.tables.cells import is_not_applicable, read_ean
from afrr.uploads import Upload

MAX_VALUES = 4_000_000
MAX_ITEMS = 200_000

_Power = float | list[float | None] | None
_Flag = bool | float | list[bool | float | None] | None
_COLUMNS = [
    *TIME_COLUMNS[:3],
    Column("ean", "delivery point", "point", "leveringspunt", "point de livraison", required=True),
    Column("measured", "dp measured", "gemeten", "mesuré", unit="MW"),
    Column("baseline", "dp baseline", unit="MW"),
    Column("taking_part", "dp afrr", "participating", "deelname", "participation"),
    Column("supplied", "dp afrr supplied", "p afrr supplied", "geleverd", "fourni", unit="MW"),
    Column("fcr_correction", "fcr correctie", "correction fcr", unit="MW"),
]
_NOT_FINITE = {"nan", "inf", "+inf", "-inf", "infinity", "-infinity"}


class _Item(msgspec.Struct, forbid_unknown_fields=True, gc=False):
    """One reading, or with lists one for each step from `time` on."""

    ean: str
    time: Instant
    measured: _Power = None
    baseline: _Power = None
    taking_part: _Flag = None
    supplied: _Power = None
    fcr_correction: _Power = None


class _Body(msgspec.Struct):
    readings: list[_Item]


def read_telemetry(upload: Upload) -> Batch:
    if upload.is_json:
        return _from_json(upload.content)
    return read_plain_csv(upload.content) or _from_table(upload)


def _from_json(content: bytes) -> Batch:
    if (
        content.count(b",") > MAX_VALUES
        or content.count(b"{") + content.count(b"[") > 6 * MAX_ITEMS
    ):
        raise TooLarge(f"The batch has more than {MAX_VALUES:,} values. Send it in parts.")
    items: Sequence[_Item | str]
    try:
        items = msgspec.json.decode(content, type=_Body).readings
    except (msgspec.MsgspecError, UnicodeError, RecursionError):
        items = _one_by_one(content)
    if len(items) > MAX_ITEMS:
        raise TooLarge(f"The batch has more than {MAX_ITEMS:,} items. Send lists of values.")
    faults, eans = [], dict[str, int]()
    heads: list[tuple[int, int, int, int]] = []
    columns: list[list[Any]] = [[] for _ in COLUMNS]
    for index, item in enumerate(items):
        if isinstance(item, str):
            faults.append(unreadable(item, index=index))
            continue
        values = msgspec.structs.astuple(item)[2:]
        lengths = {len(value) for value in values if isinstance(value, list)} or {1}
        if fault := _fault(item, lengths):
            faults.append(replace(fault, index=index))
            continue
        (count,) = lengths
        heads.append((eans.setdefault(item.ean, len(eans)), step_index(item.time), index, count))
        for column, value in zip(columns, values, strict=True):
            column += (
                value if isinstance(value, list) else [nan if value is None else value] * count
            )
    meter, first, index_of, counts = np.array(heads, dtype=np.int64).reshape(-1, 4).T
    steps = np.repeat(first - np.cumsum(counts) + counts, counts) + np.arange(counts.sum())
    meters, indexes = np.repeat(meter, counts), np.repeat(index_of, counts)
    return Batch(
        [*eans], meters, steps, indexes, np.array(columns, float), len(items), None, faults
    )


def _fault(item: _Item, lengths: set[int]) -> Violation | None:
    if item.ean != TOTAL and not (len(item.ean) == 18 and item.ean.isdecimal()):
        return unreadable(f"ean: give 18 digits, or {TOTAL!r} for the BSP's totals.", field="ean")
    if item.time.year not in YEARS:
        return unreadable(f"time: the year must lie from {YEARS[0]} to {YEARS[-1]}.", field="time")
    if len(lengths) > 1:
        return unreadable("The lists of one item must have one length. Write null for a gap.")
    return off_grid(item.time)


def _one_by_one(content: bytes) -> list[_Item | str]:
    """The slow road, to name each faulty item. It takes NaN too, which a rule then refuses."""
    try:
        body = json.loads(content, parse_constant=lambda _: inf)
    except (ValueError, RecursionError) as error:
        raise Unreadable(f"The body is not JSON: {error}") from None
    if not isinstance(body, dict) or not isinstance(body.get("readings"), list):
        raise Unreadable('The body must be {"readings": [...]}.')
    return [_converted(item) for item in body["readings"]]


def _converted(item: object) -> _Item | str:
    try:
        return msgspec.convert(item, _Item)
    except (msgspec.MsgspecError, UnicodeError) as error:
        return str(error).encode(errors="replace").decode()


def _from_table(upload: Upload) -> Batch:
    table = read_table(upload, _COLUMNS)
    if not any(map(table.has, COLUMNS)):
        raise Unreadable(f"There is no column of values. Give some of: {', '.join(COLUMNS)}.")
    table.assumed_mark = "."
    eans, times = table.read("ean", _read_meter), read_starts(table)
    values = np.array([_column(table, name) for name in COLUMNS], dtype=float)
    distinct = {time for time in set(times) if time}
    if faults := {time: fault for time in distinct if (fault := off_grid(time))}:
        for index, time in enumerate(times):
            if time in faults:
                table.reject(index, faults[time])
    steps: dict[Any, int] = {time: step_index(time) for time in distinct}
    meters: dict[Any, int] = {ean: n for n, ean in enumerate(sorted(filter(None, set(eans))))}
    batch = Batch(
        eans=[*meters],
        meter=np.array([meters.get(ean, 0) for ean in eans], dtype=np.int64),
        step=np.array([steps.get(time, 0) for time in times], dtype=np.int64),
        item=np.arange(len(table)),
        values=values,
        items=len(table),
        rows=table.rows,
        faults=table.errors,
    )
    return batch.without(table.errors)


def _read_meter(cell: Cell) -> str:
    return TOTAL if str(cell).lower() == TOTAL else read_ean(cell)


def _column(table: Table, name: str) -> Sequence[float | None]:
    def number(cell: Cell) -> float | None:
        if str(cell).lower() in _NOT_FINITE:
            return inf
        return None if is_not_applicable(cell) else float(table.number(name, cell))

    return table.flags(name) if name == "taking_part" else table.read(name, number)
