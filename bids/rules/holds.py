"""Which holds follow from a bid's circumstances. The others are set and lifted by Elia."""

from bids.rules.bid import Bid, Hold
from bids.rules.circumstances import Quarter
from bids.rules.makeup import Makeup

SET_BY_ELIA = int(Hold.WITHHOLDING | Hold.REDISPATCHING | Hold.AVAILABILITY_TEST)


def holds_on(bid: Bid, quarter: Quarter) -> int:
    makeup = quarter.makeup(bid.points, bid.direction)
    holds = bid.holds & SET_BY_ELIA
    if quarter.barred:
        holds |= Hold.SUSPENSION
    if makeup.disqualified:
        holds |= Hold.DISQUALIFICATION
    if quarter.closed:
        # A pool change does not reach a firm bid, for worse or for better.
        holds |= bid.holds & Hold.POOL_CHANGE
    elif not makeup.disqualified and not _fits(bid, makeup, quarter):
        holds |= Hold.POOL_CHANGE
    if not makeup.zones.isdisjoint(quarter.filtered[bid.direction]):
        holds |= Hold.CONGESTION
    return int(holds)


def _fits(bid: Bid, makeup: Makeup, quarter: Quarter) -> bool:
    if makeup.faults or makeup.maximum is None or bid.volume > makeup.maximum:
        return False
    return not makeup.has_pg or bid.volume <= quarter.limits.pg_bid_mw
