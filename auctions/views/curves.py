"""The offer curve of a direction: the market's for Elia, its own for a BSP."""

from collections.abc import Sequence
from decimal import Decimal

from afrr.charts import Chart, Series
from afrr.direction import Direction
from afrr.market_time import CCTUS
from afrr.money import euros
from auctions.formats.report import Json
from auctions.rules.bids import Bid, all_cctu, single_cctu

Points = list[tuple[int, Decimal | None]]


def market_curves(bids: Sequence[Bid], report: Json) -> list[Chart]:
    charts = []
    for side in Direction:
        virtual = [(run["volume"], Decimal(run["price"])) for run in report["step1"][side]]
        series = [
            Series("Virtual bids", _staircase(virtual), "step", tone=1),
            Series("Cheapest all-CCTU price", _cheapest(bids, side), "step", tone=2),
        ]
        if (step := report["step3"][side])["reference_cost"] is not None:
            across = (0, report["need"][side])
            for tone, label, name in _LEVELS:
                level = [(mw, Decimal(step[name])) for mw in across]
                series.append(Series(label, level, tone=tone, dashed=True))
        charts += _chart(f"Offer curve, {side}", series)
    return charts


def own_curves(bids: Sequence[Bid]) -> list[Chart]:
    charts = []
    for side in Direction:
        alike: dict[tuple[tuple[int, Decimal], ...], list[str]] = {}
        singles = sorted(single_cctu(bids), key=lambda bid: bid.price)
        for cctu in CCTUS:
            there = (bid for bid in singles if (bid.cctu, bid.direction) == (cctu, side))
            runs = tuple((bid.volume, euros(bid.price)) for bid in there)
            alike.setdefault(runs, []).append(str(cctu))
        series = [Series("Cheapest all-CCTU price", _cheapest(bids, side), "step")]
        series += [
            Series(f"CCTU {', '.join(cctus)}", _staircase(runs), "step", dashed=place >= 4)
            for place, (runs, cctus) in enumerate(alike.items())
        ]
        charts += _chart(f"Your offer curve, {side}", series)
    return charts


_LEVELS = ((5, "Reference cost", "reference_cost"), (3, "Limit of step 3", "price_limit"))


def _staircase(runs: Sequence[tuple[int, Decimal]]) -> Points:
    points: Points = []
    reached = 0
    for volume, price in runs:
        points.append((reached, price))
        reached += volume
    return [*points, (reached, None)] if points else []


def _cheapest(bids: Sequence[Bid], direction: Direction) -> Points:
    """Up to each volume that is offered, the lowest price asked for it."""
    prices: dict[int, int] = {}
    for bid in all_cctu(bids):
        if volume := bid.volume_in(direction):
            price = bid.price_in(direction)
            prices[volume] = min(prices.get(volume, price), price)
    volumes = sorted(prices)
    steps = zip([0, *volumes], volumes, strict=False)
    return _staircase([(top - below, euros(prices[top])) for below, top in steps])


def _chart(title: str, series: Sequence[Series]) -> list[Chart]:
    drawn = [each for each in series if each.points]
    return [Chart(title, drawn, y_unit="€/MW/h", x_unit="MW")] if drawn else []
