"""A BSP's answer to "am I all right?", for today and tomorrow."""

from collections import defaultdict
from collections.abc import Iterator
from datetime import datetime
from typing import Any

from django.urls import reverse

from afrr.admission import Moment
from afrr.market_time import DAY, QUARTER_HOUR, at, day_of, floor_quarter_hour
from afrr.queries.standing import standing_of
from afrr.templatetags.units import cents, euros, mw, until, when
from afrr_site.views.concerns import Concern, counted, worst_first
from bids.queries.groups import groups_of
from bids.rules.bid import unavailable_reason
from bids.views.base import grid_url, url_of
from bids.views.cover import DayCover, day_cover
from bids.views.maps import zone_strips
from pools.queries.history import pool_history
from pools.rules.history import PoolHistory
from transfers.queries.transfers import awaiting_answer

_SHORTFALLS_LISTED = 4


def _getting_started(bsp_id: int, pools: PoolHistory, moment: Moment) -> Iterator[Concern]:
    if obstacle := standing_of(bsp_id).obstacle(moment.first_open):
        yield Concern("bad", "Contract", obstacle, reverse("notices"), "Read the notices")
    if not pools.versions:
        text = "Your pool holds no delivery point yet. Send your Annex 4 list for approval."
        yield Concern("warn", "Pool", text, reverse("pool"), "Open the pool")
    elif not groups_of(bsp_id).exists():
        text = "You have no bid group yet, and every bid sits in one."
        yield Concern("warn", "Bid groups", text, reverse("bid-groups"), "Make one")


def _shortfalls(cover: DayCover) -> Iterator[Concern]:
    for each in cover.shortfalls[:_SHORTFALLS_LISTED]:
        run = each.run
        cost = f" Left so, it would cost {euros(cents(each.cost))}." if each.cost else ""
        text = (
            f"{mw(run.worst_shortfall)} {run.direction} short, {until(run.start, run.end)}.{cost}"
        )
        yield Concern("bad", "Shortfall", text, each.url, "Mend in the grid")
    if rest := cover.shortfalls[_SHORTFALLS_LISTED:]:
        text = f"{counted(len(rest), 'more period')} from {when(rest[0].run.start)}."
        yield Concern("bad", "Shortfall", text, rest[0].url, "Mend in the grid")


def _unavailable(days: list[DayCover], running: datetime) -> Iterator[Concern]:
    starts: dict[str | None, list[datetime]] = defaultdict(list)
    for bid in (bid for cover in days for bid in cover.bids if bid.holds and bid.start >= running):
        starts[unavailable_reason(bid.holds)].append(bid.start)
    for reason, found in starts.items():
        period = until(found[0], found[-1] + QUARTER_HOUR)
        text = f"{counted(len(found), 'bid')} unavailable for {reason}, {period}."
        yield Concern("warn", "Unavailable", text, grid_url(found[0]), "See them")


def _congestion(days: list[DayCover], pools: PoolHistory, now: datetime) -> Iterator[Concern]:
    for strip in (strip for cover in days for strip in zone_strips(cover.day)):
        for span in (span for span in strip.spans if span.end > now):
            start = max(span.start, floor_quarter_hour(now))
            points = pools.at(start).points.values()
            names = [p.name for p in points if p.zone == strip.zone and p.maximum(strip.direction)]
            if names:
                effect = "Their bids are filtered." if span.filtered else "No new contracted bids."
                text = (
                    f"{span.state.capitalize()} risk in {strip.zone} {strip.direction}, "
                    f"{until(span.start, span.end)}, for {', '.join(names[:5])}"
                    f"{' and more' * (len(names) > 5)}. {effect}"
                )
                yield Concern("warn", "Congestion", text, grid_url(start), "See the bids")


def bsp_overview(bsp_id: int, moment: Moment) -> dict[str, Any]:
    today = day_of(moment.now)
    days = [day_cover(bsp_id, day, moment.first_open) for day in (today, today + DAY)]
    pools = pool_history(bsp_id, since=at(today))
    transfers = [
        Concern(
            "warn",
            "Transfer",
            f"{each.proposer.name} asks you to {'take' if each.taker_id == bsp_id else 'give'} "
            f"{mw(each.volume)} {each.direction}, {until(each.start, each.end)}.",
            reverse("transfers"),
            "Answer",
        )
        for each in awaiting_answer(bsp_id, moment.now).select_related("proposer")
    ]
    concerns = [
        *_getting_started(bsp_id, pools, moment),
        *(concern for cover in days for concern in _shortfalls(cover)),
        *transfers,
        *_unavailable(days, floor_quarter_hour(moment.now)),
        *_congestion(days, pools, moment.now),
    ]
    return {
        "concerns": worst_first(concerns),
        "days": [
            (name, cover, url_of("grid", day=cover.day))
            for name, cover in zip(("Today", "Tomorrow"), days, strict=True)
        ],
        "transfers": len(transfers),
    }
