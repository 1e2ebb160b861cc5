"""When a row holds: by `start`, by `day` and `time`, or by `day` and `quarter_hour`."""

import re
from collections import defaultdict
from collections.abc import Hashable, Sequence
from dataclasses import dataclass, replace
from datetime import date, datetime, time, timedelta
from functools import cache
from itertools import groupby

from afrr.market_time import BRUSSELS, DAY, QUARTER_HOUR, day_of, day_period, label, quarter_hours
from afrr.refusals import Unreadable, Violation, unreadable
from afrr.tables.cells import BadCell, Cell, read_text
from afrr.tables.headings import Column
from afrr.tables.stamps import Stamp, read_stamp
from afrr.tables.table import Table

TIME_COLUMNS = (
    Column(
        "start",
        *("datetime", "timestamp", "start time", "from", "delivery start"),
        *("begin", "van", "starttijd", "begintijd", "début", "de", "heure de début"),
    ),
    Column("day", "date", "delivery day", "delivery date", "dag", "datum", "leveringsdag", "jour"),
    Column("time", "period", "tijd", "tijdstip", "uur", "periode", "heure"),
    Column("quarter_hour", "qh", "quarter", "mtu", "isp", "kwartier", "quart d'heure", "quart"),
    Column("end", "end time", "until", "to", "einde", "eind", "eindtijd", "tot", "fin", "à"),
)
_GIVE = "start, or day and time, or day and quarter_hour"

Instants = list[datetime | None]


class NoSuchTime(BadCell):
    """The cells can be read, but name no single instant."""


@dataclass(frozen=True, slots=True)
class _When:
    options: tuple[datetime, ...]
    """Two in the hour that October repeats."""
    end: Stamp | None
    day: date
    at_24: bool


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
                _fail(table, index, "start", _twice(when.options[0]))
    ends: Instants = [None] * len(table)
    end_of = cache(_end)
    for index, (start, when) in enumerate(zip(starts, whens, strict=True)):
        if start and when and when.end:
            try:
                ends[index] = end_of(start, when.day, when.end)
            except BadCell as fault:
                starts[index] = None
                _fail(table, index, "end", fault)
    return starts, ends


def _read_whens(table: Table) -> list[_When | None]:
    if not any(map(table.has, ("start", "day", "time"))):
        raise Unreadable(f"No column says when a row holds. Give {_GIVE}.")
    known = len(table.errors)
    start, day, clock, end = (_stamps(table, name) for name in ("start", "day", "time", "end"))
    quarter = table.read("quarter_hour", _read_quarter)
    unread = {error.index for error in table.errors[known:]}
    combine = cache(_combine)
    whens: list[_When | None] = [None] * len(table)
    for index, parts in enumerate(zip(start, day, clock, quarter, end, strict=True)):
        if index not in unread:
            try:
                whens[index] = combine(*parts)
            except BadCell as fault:
                _fail(table, index, "start", fault)
    return whens


def _stamps(table: Table, name: str) -> list[Stamp | None]:
    read = table.dated(name, read_stamp)
    utc = table.has(name) and table.places[name].heading.utc

    def parse(cell: Cell) -> Stamp:
        stamp = read(cell)
        if stamp.clock is None or stamp.zone or (name == "day" and not stamp.clock):
            return stamp
        table.note("Times without an offset are " + ("UTC" if utc else "Brussels time"))
        return replace(stamp, zone="utc") if utc else stamp

    return table.read(name, parse)


def _read_quarter(cell: Cell) -> int | Stamp:
    if found := re.fullmatch(r"(?:qh?|kw)? ?(\d{1,4})(?:[.,]0)?", read_text(cell).lower()):
        return int(found[1])
    if isinstance(cell, float) or (re.fullmatch(r"[-\d.,]+", read_text(cell)) and cell == str(cell)):
        raise BadCell("is not the number of a quarter-hour, from 1 to 100.")
    return read_stamp(cell)


def _combine(
    start: Stamp | None,
    day: Stamp | None,
    clock: Stamp | None,
    quarter: int | Stamp | None,
    end: Stamp | None,
) -> _When:
    stamps = [stamp for stamp in (start, clock, quarter) if isinstance(stamp, Stamp)]
    days = [stamp.day for stamp in (day, *stamps) if stamp and stamp.day]
    if day and day.zone and day.day and (zoned := day.instants(day.day)):
        days[0] = day_of(zoned[0])
    timed = [stamp for stamp in stamps if stamp.clock is not None]
    if day and day.clock is not None and not timed and quarter is None:
        timed = [day] if day.clock or day.zone else []
    if not days or not (timed or isinstance(quarter, int)):
        raise BadCell(f"This row does not say when it holds. Give {_GIVE}.")
    sources = [_instants(stamp, days[0]) for stamp in timed]
    if isinstance(quarter, int):
        on = days[0] if day or not sources else day_of(sources[0][0])
        sources.append([_numbered(on, quarter)])
    options = tuple(option for option in sources[0] if all(option in other for other in sources))
    if not options or (day and not {days[0]} & {day_of(options[0]), timed_day(timed, days[0])}):
        named = " and ".join(label(source[0]) for source in sources)
        raise BadCell(f"The columns that say when this row holds disagree: {days[0]}, {named}.")
    ranges = [
        Stamp(clock=s.until, zone=s.zone, until=s.clock) for s in timed if s.until is not None
    ]
    at_24 = any(stamp.clock == DAY for stamp in timed)
    return _When(options, end or next(iter(ranges), None), timed_day(timed, days[0]), at_24)


def timed_day(timed: Sequence[Stamp], otherwise: date) -> date:
    return next((stamp.day for stamp in timed if stamp.day), otherwise)


def _instants(stamp: Stamp, day: date) -> list[datetime]:
    day = stamp.day or day
    try:
        found = stamp.instants(day)
    except BadCell as fault:
        raise BadCell(f"The time {fault}") from None
    if not found:
        wall = datetime.combine(day, time()) + (stamp.clock or timedelta())
        raise NoSuchTime(
            f"{wall:%H:%M} does not exist on {day}: the clocks go from 02:00 to 03:00."
        )
    return found


def _numbered(day: date, number: int) -> datetime:
    first, end = day_period(day)
    if not 1 <= number <= (count := (end - first) // QUARTER_HOUR):
        raise NoSuchTime(f"{day} has the quarter-hours 1 to {count}, so {number} does not exist.")
    return first + (number - 1) * QUARTER_HOUR


def _end(start: datetime, day: date, end: Stamp) -> datetime:
    if end.clock is None:
        raise BadCell("The end needs a time too, such as 24:00.")
    if end.day is None and not end.clock:
        end = replace(end, clock=DAY)
    # In the night that the clocks change, 01:45-02:00 and 02:45-03:00 are one quarter-hour too.
    wall = start.astimezone(BRUSSELS).replace(tzinfo=None) + QUARTER_HOUR
    named = datetime.combine(end.day or day, time()) + (end.clock or timedelta())
    if wall == named and (end.until is not None or not end.zone):
        return start + QUARTER_HOUR
    options = _instants(end, day)
    later = [option for option in options if option > start]
    if not later:
        raise NoSuchTime(f"The end, {label(options[-1])}, is not after the start.")
    if len(later) > 1 and later[0] != start + QUARTER_HOUR:
        raise _twice(later[0])
    return later[0]


def _refuse_end_labels(table: Table, whens: list[_When | None]) -> None:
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
    whens: Sequence[_When | None],
    starts: Instants,
    series: Sequence[Hashable] | None,
) -> None:
    runs: dict[tuple[date, Hashable], list[tuple[int, _When]]] = defaultdict(list)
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


def _twice(first: datetime) -> NoSuchTime:
    local = first.astimezone(BRUSSELS)
    return NoSuchTime(
        f"{local:%H:%M} comes twice on {local.date()}, when the clocks go back. Add the offset "
        "(+02:00 for the first, +01:00 for the second), give the quarter_hour's number, or list "
        "the whole day in order."
    )


def _fail(table: Table, index: int, name: str, fault: BadCell) -> None:
    if isinstance(fault, NoSuchTime):
        table.reject(index, Violation("quarter-hour", "II.11.1", str(fault), field=name))
    else:
        table.fail(index, name, str(fault))
