"""What the cells of one row say about when it holds."""

from dataclasses import dataclass, replace
from datetime import date, datetime, time, timedelta

from afrr.market_time import BRUSSELS, DAY, QUARTER_HOUR, day_of, day_period, label
from afrr.tables.cells import BadCell
from afrr.tables.stamps import Stamp

GIVE = "start, or day and time, or day and quarter_hour"


class NoSuchTime(BadCell):
    """The cells can be read, but name no single instant."""


@dataclass(frozen=True, slots=True)
class When:
    options: tuple[datetime, ...]
    """Two in the hour that October repeats."""
    end: Stamp | None
    day: date
    at_24: bool


def combine(
    start: Stamp | None,
    day: Stamp | None,
    clock: Stamp | None,
    quarter: int | Stamp | None,
    end: Stamp | None,
) -> When:
    """Every column that says something must fit the same instant."""
    stamps = [stamp for stamp in (start, clock, quarter) if isinstance(stamp, Stamp)]
    timed = [stamp for stamp in stamps if stamp.clock is not None]
    if day and day.clock is not None and not stamps and quarter is None:
        timed, day = [day], None
    named_day = day.brussels_day() if day else None
    on = next((stamp.day for stamp in (*timed, *stamps) if stamp.day), named_day)
    if on is None or not (timed or isinstance(quarter, int)):
        raise BadCell(f"This row does not say when it holds. Give {GIVE}.")
    sources = [_instants(stamp, on) for stamp in timed]
    if isinstance(quarter, int):
        sources.append([_numbered(day_of(sources[0][0]) if sources else on, quarter)])
    options = tuple(option for option in sources[0] if all(option in other for other in sources))
    if not options or named_day not in (None, on, day_of(options[0])):
        named = " and ".join(label(source[0]) for source in sources)
        raise BadCell(f"This row's day and times disagree: {named_day or on}, {named}.")
    spans = (Stamp(None, s.until, s.zone, s.until) for s in timed if s.until is not None)
    return When(options, end or next(spans, None), on, any(s.clock == DAY for s in timed))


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
    count = (end - first) // QUARTER_HOUR
    if not 1 <= number <= count:
        raise NoSuchTime(f"{day} has the quarter-hours 1 to {count}, so {number} does not exist.")
    return first + (number - 1) * QUARTER_HOUR


def end_of(start: datetime, day: date, end: Stamp) -> datetime:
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
        raise twice(later[0])
    return later[0]


def twice(first: datetime) -> NoSuchTime:
    local = first.astimezone(BRUSSELS)
    return NoSuchTime(
        f"{local:%H:%M} comes twice on {local.date()}, when the clocks go back. Add the offset "
        "(+02:00 for the first, +01:00 for the second), give the quarter_hour's number, or list "
        "the whole day in order."
    )
