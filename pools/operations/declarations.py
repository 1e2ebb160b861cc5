"""Warning a BSP before a grid user declaration ends (Annex 2.B)."""

from datetime import date, datetime

from django.urls import reverse

from afrr.deadlines import schedule
from afrr.locks import key_of
from afrr.market_time import DAY, at
from afrr.notify import notify
from pools.queries.history import pool_history
from pools.rules.figures import PoolFigures
from pools.rules.points import Listing

DECLARATION_ENDING = "declaration-ending"
_NAMED = 5


def schedule_warnings(bsp_id: int, listing: Listing, now: datetime, figures: PoolFigures) -> None:
    for last_day in {p.declaration_until for p in listing.points.values() if p.declaration_until}:
        due_at = max(at(last_day - figures.declaration_warning_days * DAY), now)
        schedule(DECLARATION_ENDING, f"{bsp_id} {last_day}", due_at)


def warn_of_declarations(bsp_id: int, last_day: date, now: datetime) -> None:
    """A point that is renewed or removed in time needs no warning."""
    end = at(last_day + DAY)
    points = pool_history(bsp_id, end).listing_at(end).points.values()
    ending = [point for point in points if point.declaration_until == last_day]
    if not ending or now >= end:
        return
    names = ", ".join(map(str, ending[:_NAMED]))
    more = f" and {len(ending) - _NAMED} more" if len(ending) > _NAMED else ""
    eans = sorted(point.ean for point in ending)
    notify(
        bsp_id,
        DECLARATION_ENDING,
        f"The grid user declaration ends on {last_day} for {names}{more}. After that day you "
        "cannot bid there. Send an Annex 4 update with the new date.",
        now=now,
        data={"declaration_until": last_day, "delivery_points": eans},
        link=reverse("pool"),
        once=f"{last_day} {key_of(' '.join(eans))}",
    )
