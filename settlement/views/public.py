"""The publications (BR 20). They need no login."""

from collections.abc import Sequence
from datetime import date, datetime
from itertools import accumulate
from typing import Any

from django.http import HttpRequest, HttpResponse

from afrr import clock
from afrr.actors import PUBLIC
from afrr.charts import Chart, Series
from afrr.direction import Direction
from afrr.market_time import DAY, at, floor_quarter_hour, quarter_hours, rfc3339
from afrr.views.base import Page
from settlement.reports import public_capacity as capacity
from settlement.reports import public_energy as energy


class PublicPage(Page):
    allow = {"GET": PUBLIC}


def _through_the_day(title: str, day: date, rows: Sequence[Any], value: str, unit: str) -> Chart:
    found = {(row.start, row.direction): getattr(row, value) for row in rows}
    series = [
        Series(
            direction.title(),
            [(start, found.get((start, direction))) for start in quarter_hours(day)],
            "step",
            dashed=direction is Direction.DOWN,
        )
        for direction in Direction
    ]
    return Chart(title, series, y_unit=unit, end=at(day + DAY))


def _ladder(title: str, bids: Sequence[Any], unit: str) -> Chart:
    """Price by volume level. The bids are of one direction, in merit order."""
    levels = list(accumulate((bid.volume for bid in bids), initial=0))
    points = [(level, bid.price) for level, bid in zip(levels, bids, strict=False)]
    return Chart(title, [Series("Price", points, "step")], unit, x_unit="MW", end=levels[-1])


class EnergyBidsPage(PublicPage):
    def get(self, request: HttpRequest) -> HttpResponse:
        day, now = self.chosen_day(), clock.now()
        bids = energy.energy_bid_rows(day, now)
        sums = energy.summed_bids(bids)
        starts = {rfc3339(row.start): row.start for row in sums}
        start = self._chosen_start(starts, now)
        lists = [
            (direction, _ladder(f"Merit order {direction}", listed, "€/MWh"), listed)
            for direction in Direction
            if (listed := [bid for bid in bids if (bid.start, bid.direction) == (start, direction)])
        ]
        return self.render(
            "settlement/public_energy_bids.html",
            day=day,
            as_of=energy.bids_published_at(day, now),
            volumes=_through_the_day("Volume on offer", day, sums, "volume", "MW"),
            prices=_through_the_day("Average price", day, sums, "average_price", "€/MWh"),
            starts=starts.items(),
            start=start,
            lists=lists,
        )

    def _chosen_start(self, starts: dict[str, datetime], now: datetime) -> datetime | None:
        wanted = (self.request.GET.get("start", ""), rfc3339(floor_quarter_hour(now)), *starts)
        return next((starts[text] for text in wanted if text in starts), None)


class CapacityPage(PublicPage):
    def get(self, request: HttpRequest) -> HttpResponse:
        day, now = self.chosen_day(), clock.now()
        results = capacity.capacity_result_rows(day, now)

        def by_cctu(title: str, value: str, unit: str) -> Chart:
            series = [
                Series(
                    direction.title(),
                    [
                        (f"CCTU {r.cctu}", getattr(r, value))
                        for r in results
                        if r.direction is direction
                    ],
                    "bar",
                )
                for direction in Direction
            ]
            return Chart(title, series, y_unit=unit)

        return self.render(
            "settlement/public_capacity.html",
            day=day,
            results=results,
            bids=capacity.capacity_bid_rows(day, now),
            volumes=by_cctu("Awarded volume", "awarded", "MW"),
            prices=by_cctu("Average price", "average_price", "€/MW/h"),
        )


class ActivatedPage(PublicPage):
    def get(self, request: HttpRequest) -> HttpResponse:
        day = self.chosen_day()
        rows = energy.activated_rows(day, clock.now())
        return self.render(
            "settlement/public_activated.html",
            day=day,
            rows=list(zip(rows[::2], rows[1::2], strict=True)),
            up=sum(row.requested_mwh for row in rows[::2]),
            down=sum(row.requested_mwh for row in rows[1::2]),
            chart=_through_the_day("Energy requested", day, rows, "requested_mwh", "MWh"),
        )
