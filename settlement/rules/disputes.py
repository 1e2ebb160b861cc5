"""When a statement can be disputed (II.18.2), and what an answer must hold."""

from datetime import date, datetime
from decimal import Decimal

from afrr.market_time import DAY, at, day_of, is_quarter_hour
from afrr.money import scaled
from afrr.refusals import rule
from settlement.rules.month import Month


def closes_at(issued_at: datetime, days: int) -> datetime:
    """The end of the last calendar day, counted from the day after the issue."""
    return at(day_of(issued_at) + (days + 1) * DAY)


@rule("dispute-closed", article="II.18.2")
def is_in_time(closes: datetime, now: datetime) -> str | None:
    if now >= closes:
        return f"This statement could be disputed up to and including {day_of(closes) - DAY}."
    return None


@rule("dispute-place", article="Decision", field="day")
def lies_in_the_month(month: Month, day: date | None, start: datetime | None) -> str | None:
    if start is not None and (day != day_of(start) or not is_quarter_hour(start)):
        return f"That is not the start of a quarter-hour on {day}."
    if day is not None and Month.of(day) != month:
        return f"{day} is not in {month.name}."
    return None


@rule("dispute-credit", article="II.18.3", field="credit")
def credit_fits(upheld: bool, credit: Decimal) -> str | None:
    if credit < 0 or scaled(credit, 2) is None:
        return "A credit is in whole cents, and not below 0."
    if credit and not upheld:
        return "Only a dispute that is upheld can bring a credit."
    return None
