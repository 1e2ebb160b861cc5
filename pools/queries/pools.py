"""A pool by day."""

from dataclasses import replace
from datetime import date, datetime

from afrr.admission import Moment
from afrr.market_time import QUARTER_HOUR, day_of, day_period
from afrr.models import Bsp
from afrr.refusals import NotFound
from pools.queries.history import pool_history
from pools.queries.updates import draft_of, pending_update
from pools.rules.drafts import Draft
from pools.rules.points import Point, Pool


def last_start(day: date) -> datetime:
    return day_period(day)[1] - QUARTER_HOUR


def pool_on(bsp_id: int, day: date) -> Pool:
    """As the day ends, so that a list that went live during it shows."""
    return pool_history(bsp_id, last_start(day)).at(last_start(day))


def bidding_day(moment: Moment) -> date:
    """Today, or tomorrow once today's last gate has closed."""
    return day_of(moment.first_open)


def as_annex4(bsp: Bsp, day: date) -> Draft:
    contract = bsp.contracts.filter(valid_until__gte=day).order_by("valid_from").first()
    return replace(
        Draft.of(pool_on(bsp.pk, day).listing),
        go_live=day,
        bsp_name=bsp.name,
        contract_reference=contract.reference if contract else "",
    )


def latest_list(bsp_id: int, moment: Moment) -> Draft:
    """Where a new update starts from: the pending one, or else the last that was agreed."""
    if pending := pending_update(bsp_id):
        return draft_of(pending)
    return Draft.of(pool_history(bsp_id, moment.now).agreed_from(moment.now)[-1])


def point_in_pool(bsp: Bsp, ean: str, moment: Moment) -> Point:
    """A point that the BSP has at the first open quarter-hour, or is to get later."""
    for listing in pool_history(bsp.pk, moment.now).agreed_from(moment.first_open):
        if ean in listing.points:
            return listing.points[ean]
    raise NotFound("That pool has no such delivery point.")
