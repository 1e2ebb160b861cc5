"""When a row holds: by `start`, by `day` and `time`, or by `day` and `quarter_hour`."""

import re
from collections import defaultdict
from collections.abc import Callable, Hashable, Sequence
from dataclasses import replace
from datetime import date, datetime
from functools import cache, partial
from itertools import groupby

from afrr.market_time import QUARTER_HOUR, day_of, day_period, quarter_hours
from afrr.refusals import Unreadable, Violation, unreadable
from afrr.tables.cells import BadCell, Cell, read_text
from afrr.tables.stamps import Stamp, read_stamp
from afrr.tables.table import Table
from afrr.tables.when import GIVE, NoSuchTime, When, combine, end_of, twice
from afrr.tables.zones import in_zone, row_zones, zone_setter

Instants = list[datetime | None]


def read_starts(table: Table, series: Sequence[Hashable] | None = None) -> Instants:
    """Each row's instant, where a row stands for one quarter-hour or one moment."""
    starts, ends = read_periods(table, series)
    for index, (start, end) in enumerate(zip(starts, ends, strict=True)):
        if start and end and end != start + QUARTER_HOUR:
            table.fail(index, "end", "This row must be one quarter-hour. Give each its own row.")
    return starts


def read_periods(
    table: Table, series: Sequence[Hashable] | None = None
) -> tuple[Instants, Instants]:
    """Each row's start, and its end where it gives one.

    `series` tells which rows belong together, such as a group and a direction. Where they run
    through a whole day in order, that order settles the hour that October repeats.
    """
    whens = _read_whens(table)
    _refuse_end_labels(table, whens)
    starts = [when.options[0] if when and len(when.options) == 1 else None for when in whens]
    if repeated := [index for index, when in enumerate(whens) if when and len(when.options) > 1]:
        _settle_by_order(table, whens, starts, series)
        for index in repeated:
            if starts[index] is None and (when := whens[index]):
                _fail(table, index, "start", twice(when.options[0]))
    ends: Instants = [None] * len(table)
    cached_end = cache(end_of)
    for index, (start, when) in enumerate(zip(starts, whens, strict=True)):
        if start and when and when.end:
            try:
                ends[index] = cached_end(start, when.day, when.end)
            except BadCell as fault:
                starts[index] = None
                _fail(table, index, "end", fault)
    return starts, ends


def _read_whens(table: Table) -> list[When | None]:
    timed = any(map(table.has, ("start", "time", "quarter_hour")))
    if not timed and not table.has("day"):
        raise Unreadable(f"No column says when a row holds. Give {GIVE}.")
    known = len(table.errors)
    # Beside a finer column, the hour is only an aid to the eye.
    names = ("start", "day", "time" if timed else "hour", "end", "end_day")
    stamps = [table.read(name, _stamp_reader(table, name)) for name in names]
    zones = row_zones(table)
    quarter = table.read(
        "quarter_hour", partial(_read_quarter, _stamp_reader(table, "quarter_hour"))
    )
    _refuse_quarters_of_an_hour(table, quarter)
    unread = {error.index for error in table.errors[known:]}
    cached_combine = cache(_combine)
    whens: list[When | None] = [None] * len(table)
    for index, parts in enumerate(zip(quarter, zones, *stamps, strict=True)):
        if index not in unread:
            try:
                whens[index] = cached_combine(*parts)
            except BadCell as fault:
                _fail(table, index, "start", fault)
    return whens


def _combine(quarter: int | Stamp | None, zone: str | None, *stamps: Stamp | None) -> When:
    start, day, clock, end, end_day = stamps
    quarter = in_zone(quarter, zone) if isinstance(quarter, Stamp) else quarter
    # A workbook's day has the time 00:00, which is no instant where other columns give one.
    day = day if start or clock or quarter else in_zone(day, zone)
    end = in_zone(_on_day(end, end_day), zone)
    return combine(in_zone(start, zone), day, in_zone(clock, zone), quarter, end)


def _on_day(end: Stamp | None, day: Stamp | None) -> Stamp | None:
    if day and not end:
        # Alone, a day does not say whether it is included.
        return day if day.clock else Stamp(day.day)
    if end and day and end.day not in (None, day.day):
        raise BadCell(f"This row's end and end day disagree: {end.day} and {day.day}.")
    return replace(end, day=day.day) if end and day else end


def _stamp_reader(table: Table, name: str) -> Callable[[Cell], Stamp]:
    read, with_zone = table.dated(name, read_stamp), zone_setter(table, name)
    only_a_day = name == "day" and any(map(table.has, ("start", "time", "quarter_hour", "hour")))

    def parse(cell: Cell) -> Stamp:
        stamp = read(cell)
        if stamp.clock is None or stamp.zone or (only_a_day and not stamp.clock):
            return stamp
        return with_zone(stamp)

    return parse


def _read_quarter(as_time: Callable[[Cell], Stamp], cell: Cell) -> int | Stamp:
    text = read_text(cell).lower()
    if found := re.fullmatch(r"(?:qh?|kw)? ?(\d{1,4})(?:[.,]0)?", text):
        return int(found[1])
    if re.fullmatch(r"-?[\d.,]+", text):
        raise BadCell("is not the number of a quarter-hour, from 1 to 100.")
    return as_time(cell)


def _refuse_quarters_of_an_hour(table: Table, quarters: Sequence[int | Stamp | None]) -> None:
    """Hour 10 and quarter 2 would be taken for the day's second quarter-hour, 00:15."""
    if table.has("start") or table.has("time") or set(table.cells("hour")) <= {"", "0", 0}:
        return
    if any(quarters) and set(quarters) <= {None, 1, 2, 3, 4}:
        message = (
            "The quarters seem to count within each hour. Number them through the day, 1 to 96, "
            "or give times such as 10:15."
        )
        raise Unreadable(message, [unreadable(message, field="quarter_hour")])


def _refuse_end_labels(table: Table, whens: list[When | None]) -> None:
    """Rows that run from 00:15 to 24:00 name their ends: as starts, each would be one too late."""
    for day in {when.day for when in whens if when and when.at_24}:
        first = day_period(day)[0]
        starts = {when.options[0] for when in whens if when and when.day == day}
        if first not in starts and first + QUARTER_HOUR in starts:
            message = (
                f"The times of {day} run from 00:15 to 24:00, so they seem to be the ends of the "
                "quarter-hours. Give their starts, 00:00 to 23:45, or ranges such as 00:00-00:15."
            )
            raise Unreadable(message, [unreadable(message, field="time")])


def _settle_by_order(
    table: Table,
    whens: Sequence[When | None],
    starts: Instants,
    series: Sequence[Hashable] | None,
) -> None:
    runs: dict[tuple[date, Hashable], list[tuple[int, When]]] = defaultdict(list)
    for index, when in enumerate(whens):
        if when:
            runs[day_of(when.options[0]), ...].append((index, when))
            if series:
                runs[day_of(when.options[0]), series[index]].append((index, when))
    for (day, _), run in runs.items():
        steps = [list(rows) for _, rows in groupby(run, key=lambda pair: pair[1].options)]
        if len(steps) != 100 or len(whole := quarter_hours(day)) != 100:
            continue
        if all(start in rows[0][1].options for start, rows in zip(whole, steps, strict=True)):
            table.note("The hour that October repeats was read by its order in the whole day")
            for start, rows in zip(whole, steps, strict=True):
                for index, _ in rows:
                    starts[index] = start


def _fail(table: Table, index: int, name: str, fault: BadCell) -> None:
    if isinstance(fault, NoSuchTime):
        table.reject(index, Violation("quarter-hour", "II.11.1", str(fault), field=name))
    else:
        table.fail(index, name, str(fault))
