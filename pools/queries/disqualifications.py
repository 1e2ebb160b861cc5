from datetime import datetime

from afrr.admission import Moment
from afrr.market_time import floor_quarter_hour
from afrr.refusals import NotFound
from pools.queries.history import pool_history, versions_in_force
from pools.queries.plans import bids_at_risk
from pools.rules.history import Exclusion
from pools.rules.points import BidAtRisk


def holders_of(ean: str, now: datetime) -> list[int]:
    """The BSP that has the point now, and any that is to get it."""
    versions = versions_in_force(floor_quarter_hour(now)).filter(points__ean=ean).order_by("start")
    return list(dict.fromkeys(versions.values_list("bsp_id", flat=True)))


def require_holders(ean: str, now: datetime) -> list[int]:
    if not (holders := holders_of(ean, now)):
        raise NotFound("No pool has a delivery point with that EAN.")
    return holders


def bids_lost_by_disqualifying(ean: str, moment: Moment) -> list[BidAtRisk]:
    exclusion, running = Exclusion(ean, moment.now), floor_quarter_hour(moment.now)
    return [
        bid
        for bsp_id in require_holders(ean, moment.now)
        for bid in bids_at_risk(bsp_id, pool_history(bsp_id, running).excluding(exclusion), moment)
    ]
