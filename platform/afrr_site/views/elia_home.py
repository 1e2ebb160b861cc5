"""What waits for Elia's staff, and how the market stands."""

from collections.abc import Iterator
from datetime import date, datetime
from typing import Any

from django.urls import reverse

from afrr.admission import Moment
from afrr.direction import Direction
from afrr.market_time import DAY, QUARTER_HOUR, at, day_of
from afrr.models import Bsp
from afrr.templatetags.units import day, mw, until, when
from afrr_site.views.concerns import Concern, counted, worst_first
from bids.queries.cover import covers
from bids.queries.lists import merit_order
from bids.rules.cover import Cover
from bids.views.base import grid_url, url_of
from bids.views.control_room import link_context
from bids.views.maps import zone_strips
from bids.views.merit import ladder
from pools.queries.updates import pending_updates


def _pool_updates(today: date) -> Iterator[Concern]:
    for update in pending_updates():
        yield Concern(
            "bad" if update.decision_due <= today else "warn",
            "Annex 4",
            f"{update.bsp.name} waits for a decision, due by {day(update.decision_due)}.",
            reverse("pool-update", args=[update.public_id]),
            "Open the update",
        )


def _shortfalls(first_open: datetime, end: datetime) -> Iterator[Concern]:
    short: dict[int, list[Cover]] = {}
    for cover in covers(first_open, end):
        if cover.shortfall:
            short.setdefault(cover.bsp_id, []).append(cover)
    for bsp in Bsp.objects.filter(pk__in=short):
        found = short[bsp.pk]
        text = (
            f"{bsp.name} is up to {mw(max(cover.shortfall for cover in found))} short in "
            f"{counted(len({cover.start for cover in found}), 'open quarter-hour')}, "
            f"from {when(found[0].start)}."
        )
        yield Concern("warn", "Shortfall", text, grid_url(found[0].start, bsp.code), "See the bids")


def _congestion(today: date, now: datetime) -> Iterator[Concern]:
    for shown in (today, today + DAY):
        for strip in zone_strips(shown):
            for span in (span for span in strip.spans if span.end > now):
                text = (
                    f"{span.state.capitalize()} risk in {strip.zone} {strip.direction}, "
                    f"{until(span.start, span.end)}{', with an overload' * span.filtered}."
                )
                url = url_of("control-room", day=shown)
                yield Concern(
                    "warn" if span.filtered else "info", "Congestion", text, url, "See the map"
                )


def elia_overview(moment: Moment) -> dict[str, Any]:
    today, last_firm = day_of(moment.now), moment.first_open - QUARTER_HOUR
    state = link_context(moment)
    concerns = [
        *_pool_updates(today),
        *_shortfalls(moment.first_open, at(today + 2 * DAY)),
        *_congestion(today, moment.now),
    ]
    if state["link"].failures:
        text = "The controller does not take its lists, and works from the last that it has."
        concerns.append(Concern("bad", "Controller", text, reverse("control-room"), "See the link"))
    if owed := state["owed"]:
        text = f"{counted(len(owed), 'justification')} owed, the first by {day(owed[0])}."
        concerns.append(Concern("warn", "Withholding", text, reverse("withholdings"), "Justify"))
    if not Bsp.objects.exists():
        text = "No BSP is registered yet."
        concerns.append(Concern("warn", "BSPs", text, reverse("bsps"), "Register one"))
    return {
        **state,
        "concerns": worst_first(concerns),
        "last_firm": last_firm,
        "ladders": [ladder(merit_order(last_firm, direction, moment)) for direction in Direction],
    }
