"""A merit order list as the control room shows it."""

from dataclasses import dataclass
from decimal import Decimal
from itertools import accumulate

from afrr.charts import Chart, Series
from bids.rules.ranking import ListedBid, MeritOrder


@dataclass(frozen=True)
class Ladder:
    order: MeritOrder
    rungs: list[tuple[ListedBid, int]]
    """Each bid, with the available volume up to and including it."""
    available: int
    unavailable: int
    chart: Chart


def ladder(order: MeritOrder) -> Ladder:
    totals = list(accumulate(bid.volume if bid.available else 0 for bid in order.bids))
    rungs = list(zip(order.bids, totals, strict=True))
    available = totals[-1] if totals else 0

    def steps(*, contracted: bool) -> list[tuple[int, Decimal | None]]:
        return [
            (total - bid.volume, Decimal(bid.price) if bid.contracted is contracted else None)
            for bid, total in rungs
            if bid.available and bid.volume
        ]

    series = [
        Series("Contracted", steps(contracted=True), "area", tone=1),
        Series("Not contracted", steps(contracted=False), "area", tone=3, dashed=True),
    ]
    title = f"Merit order curve, {order.direction}"
    chart = Chart(title, series, y_unit="€/MWh", x_unit="MW available", end=available, height=130)
    return Ladder(order, rungs, available, sum(bid.volume for bid in order.bids) - available, chart)
