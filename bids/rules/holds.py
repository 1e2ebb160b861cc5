"""Which holds follow from a bid's circumstances. The others are set and lifted by Elia."""

from collections.abc import Sequence

from bids.rules.across import by_quarter_hour, check_across
from bids.rules.bid import Bid, Hold
from bids.rules.circumstances import Circumstances, Quarter
from bids.rules.makeup import Makeup

SET_BY_ELIA = int(Hold.WITHHOLDING | Hold.REDISPATCHING | Hold.AVAILABILITY_TEST)
_CONGESTION = int(Hold.CONGESTION)
_BY_THE_POOL = int(Hold.DISQUALIFICATION | Hold.POOL_CHANGE)


def holds_in_book(bids: Sequence[Bid], circumstances: Circumstances) -> list[int]:
    """For all of a BSP's bids that are not over: a pool change can also break Annex 9.C."""
    own = {bid.id: holds_on(bid, circumstances.quarter(bid.start)) for bid in bids}
    sound = [
        bid
        for bid in bids
        if not own[bid.id] & _BY_THE_POOL and not circumstances.quarter(bid.start).closed
    ]
    for bid, _ in check_across(sound, by_quarter_hour(sound), (), circumstances):
        own[bid.id] |= int(Hold.POOL_CHANGE)
    return list(own.values())


def with_filtering(bid: Bid, quarter: Quarter) -> int:
    """Its holds, with only that for congestion brought up to date."""
    makeup = quarter.makeup(bid.points, bid.direction)
    return bid.holds & ~_CONGESTION | _congestion(makeup, bid, quarter)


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
    return int(holds) | _congestion(makeup, bid, quarter)


def _congestion(makeup: Makeup, bid: Bid, quarter: Quarter) -> int:
    return 0 if makeup.zones.isdisjoint(quarter.filtered[bid.direction]) else _CONGESTION


def _fits(bid: Bid, makeup: Makeup, quarter: Quarter) -> bool:
    if makeup.faults or makeup.maximum is None or bid.volume > makeup.maximum:
        return False
    return not makeup.has_pg or bid.volume <= quarter.limits.pg_bid_mw
