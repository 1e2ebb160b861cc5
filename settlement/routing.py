"""The parts of a path that name a month, a day or a quarter-hour. What is none of them is a 404."""

from datetime import UTC, date, datetime

from django.urls import register_converter

from afrr.market_time import YEARS, is_quarter_hour, rfc3339
from settlement.rules.month import Month


def _in_range(day: date) -> None:
    if day.year not in YEARS:
        raise ValueError(day)


class MonthConverter:
    regex = "[0-9]{4}-[0-9]{2}"

    def to_python(self, value: str) -> Month:
        return Month.of(DayConverter().to_python(f"{value}-01"))

    def to_url(self, value: Month | str) -> str:
        return str(value)


class DayConverter:
    regex = "[0-9]{4}-[0-9]{2}-[0-9]{2}"

    def to_python(self, value: str) -> date:
        day = date.fromisoformat(value)
        _in_range(day)
        return day

    def to_url(self, value: date | str) -> str:
        return str(value)


class QuarterHourConverter:
    regex = f"{DayConverter.regex}T[0-9]{{2}}:[0-9]{{2}}:00(?:Z|[-+][0-9]{{2}}:[0-9]{{2}})"

    def to_python(self, value: str) -> datetime:
        start = datetime.fromisoformat(value)
        _in_range(start)
        if not is_quarter_hour(start):
            raise ValueError(value)
        return start.astimezone(UTC)

    def to_url(self, value: datetime | str) -> str:
        return rfc3339(value) if isinstance(value, datetime) else value


def register_converters() -> None:
    register_converter(MonthConverter, "month")
    register_converter(DayConverter, "statement_day")
    register_converter(QuarterHourConverter, "quarter_hour")
