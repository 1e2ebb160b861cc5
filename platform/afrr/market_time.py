"""The market's calendar. Instants are UTC; days, blocks and labels are Brussels time."""

from datetime import UTC, date, datetime, time, timedelta
from functools import cache, lru_cache
from zoneinfo import ZoneInfo

import holidays

from afrr.refusals import Unreadable

BRUSSELS = ZoneInfo("Europe/Brussels")
DAY = timedelta(days=1)
QUARTER_HOUR = timedelta(minutes=15)
TIME_STEP = timedelta(seconds=4)
STEPS_PER_QUARTER_HOUR = 225
CCTUS = range(1, 7)
# Input outside these years is a slip, and would overflow date arithmetic at the extremes.
YEARS = range(2000, 2200)

_EPOCH = datetime(1970, 1, 1, tzinfo=UTC)


def at(day: date, hour: int = 0, minute: int = 0) -> datetime:
    """The instant of a Brussels wall-clock time that exists once on that day."""
    return datetime.combine(day, time(hour, minute), BRUSSELS).astimezone(UTC)


def local_instants(day: date, wall: time) -> list[datetime]:
    """Every instant that the wall clock shows: none in March's gap, two in October's repeat."""
    found = {
        datetime.combine(day, wall.replace(fold=fold), BRUSSELS).astimezone(UTC) for fold in (0, 1)
    }
    return sorted(instant for instant in found if instant.astimezone(BRUSSELS).time() == wall)


@lru_cache(maxsize=8192)
def day_of(instant: datetime) -> date:
    return instant.astimezone(BRUSSELS).date()


def read_day(text: str) -> date:
    try:
        day = date.fromisoformat(text)
    except ValueError:
        day = date.min
    if day.year not in YEARS:
        raise Unreadable(f"{text[:40]!r} is not a day. Write it as 2027-03-02.")
    return day


def day_period(day: date) -> tuple[datetime, datetime]:
    return at(day), at(day + DAY)


def quarter_hours(day: date) -> list[datetime]:
    """The starts of a day's 92, 96 or 100 quarter-hours."""
    return quarter_hours_between(*day_period(day))


def quarter_hours_between(start: datetime, end: datetime) -> list[datetime]:
    """The starts of the quarter-hours that overlap a period."""
    first = floor_quarter_hour(start)
    count = -((first - end) // QUARTER_HOUR)
    return [first + step * QUARTER_HOUR for step in range(count)]


def quarter_hour_index(instant: datetime) -> int:
    """Quarter-hours since 1970: a small whole number to key locks and arrays by."""
    return (instant - _EPOCH) // QUARTER_HOUR


def quarter_hour_at(index: int) -> datetime:
    return _EPOCH + index * QUARTER_HOUR


def floor_quarter_hour(instant: datetime) -> datetime:
    return quarter_hour_at(quarter_hour_index(instant))


def is_quarter_hour(instant: datetime) -> bool:
    return not (instant - _EPOCH) % QUARTER_HOUR


def cctu_period(day: date, cctu: int) -> tuple[datetime, datetime]:
    """A capacity block, 1 to 6. The first has 3 or 5 hours when the clocks change."""
    end = at(day + DAY) if cctu == CCTUS[-1] else at(day, 4 * cctu)
    return at(day, 4 * (cctu - 1)), end


def cctu_hours(day: date, cctu: int) -> int:
    start, end = cctu_period(day, cctu)
    return (end - start) // timedelta(hours=1)


def cctu_of(instant: datetime) -> int:
    return instant.astimezone(BRUSSELS).hour // 4 + 1


def time_label(instant: datetime) -> str:
    """The Brussels time, with its zone in the hour that October repeats: "02:15 CEST"."""
    local = instant.astimezone(BRUSSELS)
    repeated = local.replace(fold=0).utcoffset() != local.replace(fold=1).utcoffset()
    return local.strftime("%H:%M %Z" if repeated else "%H:%M")


def label(instant: datetime) -> str:
    """The Brussels time and day, for a sentence: "04:15 on 2027-03-02"."""
    return f"{time_label(instant)} on {day_of(instant)}"


def rfc3339(instant: datetime) -> str:
    return instant.astimezone(UTC).isoformat().replace("+00:00", "Z")


@cache
def _public_holidays(year: int) -> frozenset[date]:
    return frozenset(holidays.country_holidays("BE", years=year))


def is_working_day(day: date) -> bool:
    return day.weekday() < 5 and day not in _public_holidays(day.year)


def add_working_days(day: date, count: int) -> date:
    """The `count`th working day after `day`, or before it for a negative count."""
    step = DAY if count > 0 else -DAY
    for _ in range(abs(count)):
        day += step
        while not is_working_day(day):
            day += step
    return day
