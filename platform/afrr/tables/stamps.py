"""Days and times as they are written in a cell."""

import re
from dataclasses import dataclass, replace
from datetime import UTC, date, datetime, time, timedelta

from afrr.market_time import BRUSSELS, DAY, YEARS, day_of, local_instants
from afrr.tables.cells import BadCell, Cell, fold

_MONTH_NAMES = (
    "january januari janvier jan janv",
    "february februari fevrier feb fev fevr",
    "march maart mars mar mrt",
    "april avril apr avr",
    "may mei mai",
    "june juni juin jun",
    "july juli juillet jul juil",
    "august augustus aout aug",
    "september septembre sep sept",
    "october oktober octobre oct okt",
    "november novembre nov",
    "december decembre dec",
)
_MONTHS = {name: month for month, names in enumerate(_MONTH_NAMES, 1) for name in names.split()}
_WEEKDAY = r"(?:(?i:mo|tu|we|th|fr|sa|su|ma|di|wo|do|vr|za|zo|lu|me|je|ve)[a-zA-Z]*[.,]? )?"
_DAYS = [
    re.compile(pattern + r"(?:t|,? |$)")
    for pattern in (
        r"(?P<y>\d{4})[-/.](?P<m>\d\d?)[-/.](?P<d>\d\d?)",
        r"(?P<y>\d{4})(?P<m>\d\d)(?P<d>\d\d)",
        _WEEKDAY + r"(?P<d>\d\d?)[-/.](?P<m>\d\d?)[-/.](?P<y>\d{4}|\d\d)(?P<numeric>)",
        r"(?:[^\W\d]+[.,]? )?(?P<d>\d\d?)[- ](?P<m>[^\W\d]+)\.?[- ](?P<y>\d{4}|\d\d)",
        r"(?:[^\W\d]+,? )?(?P<m>[^\W\d]+)\.? (?P<d>\d\d?),? (?P<y>\d{4})",
    )
]
_CLOCK = r"(\d\d?)(?:[:.hu](\d\d)(?::(\d\d)(?:[.,](\d{1,9}))?)?|[hu])(?: ?([ap])\.?m\.?)?"
_ZONE = r"(?: ?\(?(z|utc|gmt|cest|cet|(?:utc|gmt)?[-+]\d\d(?::?\d\d)?)\)?)?"
_TIME = re.compile(_CLOCK + _ZONE)
_RANGE = re.compile(rf"(?P<first>.+?) ?(?:-|to|tot|à) ?(?P<last>{_CLOCK})(?P<zone>{_ZONE})")
_EXCEL_EPOCH = datetime(1899, 12, 30)  # noqa: DTZ001
_EXCEL_DAYS = (36526, 109575)
_EXPECTED = "is not a day or a time. Write 2027-03-02 or 02/03/2027 (day first), and 10:15."


@dataclass(frozen=True, slots=True)
class Stamp:
    """As much of a moment as one cell gives."""

    day: date | None = None
    clock: timedelta | None = None
    zone: str = ""
    until: timedelta | None = None
    """The end of a range such as 10:00-10:15."""

    def brussels_day(self) -> date | None:
        if self.day and self.zone and (instants := self.instants(self.day)):
            return day_of(instants[0])
        return self.day

    def instants(self, day: date) -> list[datetime]:
        """None in the hour that March skips; two in October's repeat, unless the zone tells."""
        wall = datetime.combine(day, time()) + (self.clock or timedelta())
        if self.zone not in ("", "cet", "cest"):
            return [wall.replace(tzinfo=UTC) - _offset(self.zone)]
        found = local_instants(wall.date(), wall.time())
        zones = [str(instant.astimezone(BRUSSELS).tzname()).lower() for instant in found]
        if not self.zone or not found:
            return found
        if self.zone not in zones:
            raise BadCell(f"says {self.zone.upper()}, but Brussels is on {zones[0].upper()} then.")
        return [found[zones.index(self.zone)]]


def read_stamp(cell: Cell, *, month_first: bool = False) -> Stamp:
    if isinstance(cell, str):
        stamp = _from_text(" ".join(cell.lower().split()), month_first)
    else:
        stamp = _from_workbook(cell)
    if stamp.day and stamp.day.year not in YEARS:
        raise BadCell(f"is not between the years {YEARS[0]} and {YEARS[-1]}.")
    if stamp.clock and not timedelta() <= stamp.clock <= DAY:
        raise BadCell("is not a time between 00:00 and 24:00.")
    return stamp


def read_day(cell: Cell, *, month_first: bool = False) -> date:
    if day := read_stamp(cell, month_first=month_first).brussels_day():
        return day
    raise BadCell("is not a day. Write 2027-03-02 or 02/03/2027 (day first).")


def is_month_first(cell: Cell) -> bool:
    """Whether this can only be an American date, such as 03/28/2027."""
    found = _DAYS[2].match(cell) if isinstance(cell, str) else None
    return found is not None and int(found["d"]) <= 12 < int(found["m"]) <= 31


def has_numeric_day(cell: Cell) -> bool:
    return isinstance(cell, str) and _DAYS[2].match(cell) is not None


def _from_workbook(cell: float | date | time | timedelta) -> Stamp:
    if isinstance(cell, float):
        if 0 <= cell < 1:
            return Stamp(clock=_to_second(cell * DAY))
        if not _EXCEL_DAYS[0] <= cell < _EXCEL_DAYS[1]:
            raise BadCell(_EXPECTED)
        cell = _EXCEL_EPOCH + cell * DAY
    if isinstance(cell, timedelta):
        return Stamp(clock=_to_second(cell))
    if isinstance(cell, time):
        return Stamp(clock=_since_midnight(cell))
    clock = _since_midnight(cell.time()) if isinstance(cell, datetime) else timedelta()
    day = cell.date() if isinstance(cell, datetime) else cell
    if day in (date(1899, 12, 31), date(1900, 1, 1)) and not clock:
        return Stamp(clock=DAY)  # How a spreadsheet keeps 24:00.
    if clock == DAY and day.year in YEARS:
        return Stamp(day + DAY, timedelta())
    return Stamp(day, clock)


def _since_midnight(wall: time) -> timedelta:
    return _to_second(datetime.combine(date.min, wall) - datetime.min)  # noqa: DTZ901


def _to_second(length: timedelta) -> timedelta:
    """A spreadsheet keeps a time as a fraction of a day, which is seldom exact."""
    return timedelta(seconds=round(length.total_seconds()))


def _from_text(text: str, month_first: bool) -> Stamp:
    if len(text) > 80:
        raise BadCell(_EXPECTED)
    if re.fullmatch(r"\d{5}([.,]\d+)?|0[.,]\d{3,}", text):
        return _from_workbook(float(text.replace(",", ".")))
    if text == "pt24h00m00s":  # How an ods keeps 24:00.
        return Stamp(clock=DAY)
    text = re.sub("[−–—]", "-", text)
    first, _, last = text.partition(" - ")
    if any(pattern.match(last) for pattern in _DAYS):
        return _between(_from_text(first, month_first), _from_text(last, month_first))
    for pattern in _DAYS:
        if found := pattern.match(text):
            day, rest = _day(found, month_first), text[found.end() :]
            # In RFC 3339, -05:00 after the seconds or a T is an offset and not the end of a range.
            offset_first = found[0].endswith("t") or re.match(r"\d\d:\d\d:\d\d", rest) is not None
            return replace(_time(rest, offset_first), day=day) if rest else Stamp(day)
    return _time(text, offset_first=False)


def _between(first: Stamp, last: Stamp) -> Stamp:
    """A range with the day at both ends: 02/03/2027 23:45 - 03/03/2027 00:00."""
    if first.day and last.day and first.clock is not None and last.clock is not None:
        until = last.day - first.day + last.clock
        plain = first.until is None and last.until is None and first.zone in ("", last.zone)
        if plain and timedelta() < until <= DAY:
            return replace(first, zone=last.zone, until=until)
    raise BadCell("is not a range within one day. Give a start and an end column instead.")


def _day(found: re.Match[str], month_first: bool) -> date:
    day, month, year = found["d"], found["m"], found["y"]
    if month_first and "numeric" in found.re.groupindex:
        day, month = month, day
    try:
        number = int(month) if month.isdecimal() else _MONTHS[fold(month)]
        return date(int(year) + (2000 if len(year) == 2 else 0), number, int(day))
    except (ValueError, KeyError):
        raise BadCell("is not a day that exists. Dates are read day first.") from None


def _time(text: str, offset_first: bool) -> Stamp:
    single, span = _TIME.fullmatch(text), _RANGE.fullmatch(text)
    if single and (offset_first or not span):
        return Stamp(clock=_clock(single), zone=single[6] or "")
    if span and (first := _TIME.fullmatch(span["first"])):
        last = _TIME.fullmatch(span["last"] + span["zone"])
        if last and bool(first[5]) == bool(last[5]):
            return Stamp(clock=_clock(first), zone=first[6] or last[6] or "", until=_clock(last))
    raise BadCell(_EXPECTED)


def _clock(found: re.Match[str]) -> timedelta:
    hour, minute, second = (int(found[group] or 0) for group in (1, 2, 3))
    if hour > (12 if found[5] else 24) or minute > 59 or second > 59:
        raise BadCell("is not a time between 00:00 and 24:00.")
    if found[5]:
        hour = hour % 12 + (12 if found[5] == "p" else 0)
    return timedelta(hours=hour, minutes=minute, seconds=second + float(f"0.{found[4] or 0}"))


def _offset(zone: str) -> timedelta:
    digits = re.sub(r"\D", "", zone).ljust(4, "0")
    hours, minutes = int(digits[:2]), int(digits[2:])
    if hours > 14 or minutes > 59:
        raise BadCell("has an offset from UTC that does not exist.")
    return timedelta(hours=hours, minutes=minutes) * (-1 if "-" in zone else 1)
