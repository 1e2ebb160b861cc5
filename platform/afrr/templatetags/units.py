"""Filters that write times and quantities the same way on every page. None is a dash."""

import re
from datetime import date, datetime
from decimal import ROUND_HALF_UP, Decimal

from django import template

from afrr import market_time, money

register = template.Library()

Quantity = int | float | Decimal | str | None
NOTHING = "–"
_DAY_IN_A_SENTENCE = re.compile(r"(?<= )20\d\d-\d\d-\d\d(?=[.,:;]?(?: |$))")


@register.filter
def hm(instant: datetime | None) -> str:
    return market_time.time_label(instant) if instant else NOTHING


@register.filter
def hms(instant: datetime | None) -> str:
    if not instant:
        return NOTHING
    label = market_time.time_label(instant)
    return f"{label[:5]}:{instant.second:02}{label[5:]}"


@register.filter
def day(value: date | None) -> str:
    if not value:
        return NOTHING
    local = market_time.day_of(value) if isinstance(value, datetime) else value
    return f"{local:%a} {local.day} {local:%b %Y}"


@register.filter
def when(instant: datetime | None) -> str:
    return f"{day(instant)}, {hm(instant)}" if instant else NOTHING


@register.filter
def until(start: datetime, end: datetime) -> str:
    """A period, with the day said once where it lies within one."""
    if end == market_time.day_period(market_time.day_of(start))[1]:
        return f"{when(start)}–24:00"
    if market_time.day_of(start) == market_time.day_of(end):
        return f"{when(start)}–{hm(end)}"
    return f"{when(start)} – {when(end)}"


@register.filter
def spelt_days(sentence: object) -> str:
    """A message that programs read too, with its days written as on the rest of the page."""
    return _DAY_IN_A_SENTENCE.sub(_spelt_day, str(sentence))


def _spelt_day(match: re.Match[str]) -> str:
    try:
        return day(date.fromisoformat(match[0]))
    except ValueError:
        return match[0]


def _rounded(value: Quantity, places: int) -> Decimal | None:
    if value is None or value == "":
        return None
    return Decimal(str(value)).quantize(Decimal(1).scaleb(-places), ROUND_HALF_UP) + 0


@register.filter
def number(value: Quantity, places: int = 3) -> str:
    """At most that many decimals, with no trailing zeros."""
    if (rounded := _rounded(value, places)) is None:
        return NOTHING
    text = f"{rounded:,f}"
    return text.rstrip("0").rstrip(".") if "." in text else text


@register.filter
def mw(value: Quantity) -> str:
    return NOTHING if value is None or value == "" else f"{number(value)}\N{NO-BREAK SPACE}MW"


@register.filter
def price(value: Quantity) -> str:
    return NOTHING if (rounded := _rounded(value, 2)) is None else f"{rounded:,f}"


@register.filter
def euros(value: Quantity) -> str:
    return NOTHING if value is None or value == "" else f"{price(value)}\N{NO-BREAK SPACE}€"


@register.filter
def cents(value: int | None) -> Decimal | None:
    return None if value is None else money.euros(value)
