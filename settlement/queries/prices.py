from dataclasses import dataclass
from datetime import date, datetime
from decimal import Decimal
from typing import NamedTuple

from afrr.market_time import STEPS_PER_QUARTER_HOUR, TIME_STEP, day_of, day_period, quarter_hours
from settlement.formats.prices import unpack
from settlement.models import MarginalPrices
from settlement.rules.month import Month
from settlement.rules.prices import INVALID, MISSING, Prices, price_or_none


def prices_between(start: datetime, end: datetime) -> dict[datetime, Prices]:
    """The quarter-hours for which anything was imported."""
    rows = MarginalPrices.objects.filter(start__gte=start, start__lt=end).order_by("start")
    return {row.start: Prices(unpack(row.up), unpack(row.down)) for row in rows}


@dataclass
class PricedDay:
    day: date
    steps: int
    imported: int = 0
    invalid_up: int = 0
    invalid_down: int = 0

    @property
    def missing(self) -> int:
        return self.steps - self.imported


def priced_days(month: Month) -> list[PricedDay]:
    days = {
        day: PricedDay(day, len(quarter_hours(day)) * STEPS_PER_QUARTER_HOUR) for day in month.days
    }
    for start, prices in prices_between(month.start, month.end).items():
        day = days[day_of(start)]
        day.imported += int((prices.up != MISSING).sum())
        day.invalid_up += int((prices.up == INVALID).sum())
        day.invalid_down += int((prices.down == INVALID).sum())
    return list(days.values())


class MarginalPriceRow(NamedTuple):
    """An invalid price is null."""

    start: datetime
    up: Decimal | None
    down: Decimal | None


def price_rows(day: date) -> list[MarginalPriceRow]:
    return [
        MarginalPriceRow(start + step * TIME_STEP, price_or_none(up), price_or_none(down))
        for start, prices in prices_between(*day_period(day)).items()
        for step, (up, down) in enumerate(
            zip(prices.up.tolist(), prices.down.tolist(), strict=True)
        )
        if up != MISSING
    ]
