"""A day's cover as pages show it: charts, and the runs that fall short."""

from dataclasses import dataclass
from datetime import date, datetime

from afrr.charts import Chart, Series
from afrr.direction import Direction
from afrr.market_time import day_period
from bids.events import shortfall_cost
from bids.queries.book import bids_between
from bids.queries.cover import covers_of_day
from bids.rules.bid import Bid
from bids.rules.cover import Cover, Run, runs
from bids.views.base import grid_url


@dataclass(frozen=True)
class Shortfall:
    run: Run
    cost: int | None
    """In cents. None where nothing prices it."""

    @property
    def url(self) -> str:
        return grid_url(self.run.start)


@dataclass(frozen=True)
class DayCover:
    day: date
    charts: list[Chart]
    shortfalls: list[Shortfall]
    """In the quarter-hours whose gate is still open."""
    missed: int
    """How many quarter-hours and directions were short at their gate."""
    has_obligation: bool
    bids: list[Bid]

    @property
    def worst(self) -> int:
        return max((each.run.worst_shortfall for each in self.shortfalls), default=0)

    @property
    def cost(self) -> int:
        return sum(each.cost or 0 for each in self.shortfalls)


def _chart(direction: Direction, covers: list[Cover], bids: list[Bid], end: datetime) -> Chart:
    own = [cover for cover in covers if cover.direction is direction]
    offered = dict.fromkeys((cover.start for cover in own), 0)
    for bid in bids:
        if bid.direction is direction:
            offered[bid.start] += bid.volume
    series = [
        Series("All bids", list(offered.items()), "step", tone=5),
        Series("Contracted", [(each.start, each.offered) for each in own], "area", tone=1),
        Series("Obligation", [(each.start, each.obligation) for each in own], "step", 2, True),
    ]
    title = f"Offered volume against the obligation, {direction}"
    return Chart(title, series, y_unit=f"MW {direction}", end=end, height=64)


def day_cover(bsp_id: int, day: date, first_open: datetime) -> DayCover:
    start, end = day_period(day)
    covers, bids = covers_of_day(day, bsp_id), bids_between(start, end, bsp_id)
    short = [cover for cover in covers if cover.shortfall]
    mendable = [cover for cover in short if cover.start >= first_open]
    costs = next(iter(shortfall_cost(bsp_id, day)), None) if mendable else None

    def cost_of(run: Run) -> int | None:
        places = [(cover.start, cover.direction) for cover in run.covers]
        return None if costs is None else sum(costs.get(place, 0) for place in places)

    return DayCover(
        day=day,
        charts=[_chart(direction, covers, bids, end) for direction in Direction],
        shortfalls=[
            Shortfall(run, cost_of(run)) for run in sorted(runs(mendable), key=lambda r: r.start)
        ],
        missed=len(short) - len(mendable),
        has_obligation=any(cover.obligation for cover in covers),
        bids=bids,
    )
