"""Twelve months of energy bids for the regulator, as tables and graphs (BR 23)."""

from collections.abc import Iterator, Mapping, Sequence
from datetime import datetime
from fractions import Fraction
from typing import Any

from django.db.models import BigIntegerField, F, Max, Min, QuerySet, Sum
from django.db.models.functions import Cast

from afrr.direction import Direction
from afrr.market_time import quarter_hours_between
from afrr.money import euros
from afrr.tables import Value
from bids.models import EnergyBid
from bids.rules.bid import first_id
from settlement.reports.parties import bsp_names
from settlement.reports.rows import percent, volume
from settlement.rules.month import Month
from settlement.rules.rounding import rounded

Table = list[Sequence[Value]]
Books = Mapping[Month, QuerySet[EnergyBid]]

_MONTHS = 12
_SPREAD = [f"{way}_{word}" for way in Direction for word in ("lowest", "average", "highest")]
_GRAPHS = {"Availability": "MW", "Prices": "€/MWh", "Shares": "% of the volume offered"}


def twelve_months(last: Month, until: datetime) -> dict[str, Table]:
    """A row for each month that had bids."""
    months = [last - back for back in reversed(range(_MONTHS))]
    books = {month: bids for month in months if (bids := _bids(month, until)).exists()}
    offered = {
        month: dict(bids.values_list("bsp_id").annotate(Sum("volume")))
        for month, bids in books.items()
    }
    bidders = {bsp_id for each in offered.values() for bsp_id in each}
    bsps = {pk: name for pk, name in bsp_names().items() if pk in bidders}
    return {
        "Availability": [("month", *_SPREAD), *_availability(books, until)],
        "Prices": [("month", *_SPREAD), *_prices(books)],
        "Concentration": [
            ("month", *(f"{name}, MW hours" for name in bsps.values()), "herfindahl_index"),
            *(
                (
                    str(month),
                    *(mws.get(pk, 0) / 4 for pk in bsps),
                    _herfindahl([*mws.values()]),
                )
                for month, mws in offered.items()
            ),
        ],
        "Shares": [
            ("month", *bsps.values()),
            *(
                (str(month), *(percent(mws.get(pk, 0), sum(mws.values())) for pk in bsps))
                for month, mws in offered.items()
            ),
        ],
    }


def draw_trends(workbook: Any, tables: Mapping[str, Table]) -> None:
    for name, unit in _GRAPHS.items():
        headings, *rows = tables[name]
        if not rows:
            continue
        chart = workbook.add_chart({"type": "line"})
        for column in range(1, len(headings)):
            chart.add_series(
                {
                    "name": [name, 0, column],
                    "categories": [name, 1, 0, len(rows), 0],
                    "values": [name, 1, column, len(rows), column],
                    "marker": {"type": "automatic"},
                }
            )
        chart.set_title({"name": f"{name}, {unit}"})
        chart.set_size({"width": 900, "height": 420})
        workbook.get_worksheet_by_name(name).insert_chart(len(rows) + 2, 0, chart)


def _bids(month: Month, until: datetime) -> QuerySet[EnergyBid]:
    first, last = first_id(month.start), first_id(min(month.end, until))
    return EnergyBid.objects.filter(volume__gt=0, id__gte=first, id__lt=last)


def _availability(books: Books, until: datetime) -> Iterator[list[Value]]:
    for month, bids in books.items():
        sums = bids.filter(holds=0).values_list("direction", "start").annotate(Sum("volume"))
        offered = {(direction, start): mw for direction, start, mw in sums}
        starts = quarter_hours_between(month.start, min(month.end, until))
        row: list[Value] = [str(month)]
        for direction in Direction:
            mws = [offered.get((direction, start), 0) for start in starts]
            row += [min(mws), volume(Fraction(sum(mws), len(mws))), max(mws)]
        yield row


def _prices(books: Books) -> Iterator[list[Value]]:
    cost = Sum(Cast("price", BigIntegerField()) * F("volume"))
    for month, bids in books.items():
        sums = bids.values_list("direction").annotate(
            low=Min("price"), high=Max("price"), cents=cost, mw=Sum("volume")
        )
        spreads: dict[str, Sequence[Value]] = {
            direction: (euros(low), rounded(Fraction(cents) / mw / 100), euros(high))
            for direction, low, high, cents, mw in sums
        }
        yield [str(month), *(each for way in Direction for each in spreads.get(way, [None] * 3))]


def _herfindahl(volumes: Sequence[int]) -> int:
    return round(sum(Fraction(100 * each, sum(volumes)) ** 2 for each in volumes))
