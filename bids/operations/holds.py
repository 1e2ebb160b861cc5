"""Making bids unavailable, and available again. Callers were admitted and hold the BSP's lock."""

from collections.abc import Iterable, Sequence
from datetime import datetime

from afrr.actors import PLATFORM, Actor
from afrr.admission import Moment
from afrr.market_time import floor_quarter_hour
from bids.operations.ledger import amend
from bids.operations.telling import tell_about, which
from bids.queries.book import bids_between, bids_by_id
from bids.queries.circumstances import circumstances_of
from bids.queries.groups import group_names
from bids.rules.bid import Bid, Hold, unavailable_reason
from bids.rules.holds import holds_in_book, with_filtering
from pools.rules.history import PoolHistory
from pools.rules.points import BidAtRisk


def hold_bids(bids: Sequence[Bid], hold: Hold, *, actor: Actor, moment: Moment, why: str) -> None:
    held = [bid.revised(holds=int(bid.holds | hold)) for bid in _now(bids) if not bid.holds & hold]
    amend(held, actor=actor, moment=moment, kind=str(unavailable_reason(hold)), why=why)


def release_bids(
    bids: Sequence[Bid], hold: Hold, *, actor: Actor, moment: Moment, why: str
) -> None:
    freed = [bid.revised(holds=bid.holds & ~int(hold)) for bid in _now(bids) if bid.holds & hold]
    amend(freed, actor=actor, moment=moment, kind="release", why=why)


def lock_for_redispatching(bids: Sequence[Bid], *, actor: Actor, moment: Moment, why: str) -> None:
    """They can no longer change, and they and their opposite bids are unavailable (II.19.5)."""
    activated = {bid.id for bid in bids}
    changed = [
        bid.revised(
            holds=int(bid.holds | Hold.REDISPATCHING), locked=bid.locked or bid.id in activated
        )
        for bid in bids_by_id([*activated, *(bid.opposite_id for bid in bids)])
    ]
    amend(changed, actor=actor, moment=moment, kind="redispatching", why=why)


def _now(bids: Sequence[Bid]) -> list[Bid]:
    return bids_by_id(bid.id for bid in bids)


def reassessed(
    bsp_id: int, moment: Moment, pools: PoolHistory | None = None
) -> list[tuple[Bid, Bid]]:
    """Before and after, for each bid that is not over and whose holds are out of date."""
    bids = bids_between(floor_quarter_hour(moment.now), None, bsp_id)
    if not bids:
        return []
    circumstances = circumstances_of(bsp_id, [bids[0].start, bids[-1].start], moment, pools)
    return _outdated(bids, holds_in_book(bids, circumstances))


def refiltered(bsp_id: int, moment: Moment, until: datetime) -> list[tuple[Bid, Bid]]:
    """The same for congestion alone."""
    bids = bids_between(floor_quarter_hour(moment.now), until, bsp_id)
    if not bids:
        return []
    quarter = circumstances_of(bsp_id, [bids[0].start, bids[-1].start], moment).quarter
    return _outdated(bids, [with_filtering(bid, quarter(bid.start)) for bid in bids])


def _outdated(bids: Sequence[Bid], holds: Sequence[int]) -> list[tuple[Bid, Bid]]:
    pairs = zip(bids, holds, strict=True)
    return [(bid, bid.revised(holds=new)) for bid, new in pairs if new != bid.holds]


def reassess_after_mending(changed: Iterable[Bid], moment: Moment) -> None:
    """Changing a bid that a pool change hit may free those that it clashed with.

    `changed` are the bids as they were. No earlier quarter-hour is touched: its gate is not held.
    """
    hit = [bid for bid in changed if bid.holds and bid.holds & Hold.POOL_CHANGE]
    if starts := [bid.start for bid in hit if not moment.gates.is_closed(bid.start, moment.now)]:
        reassess(hit[0].bsp_id, moment, PLATFORM, since=min(starts))


def reassess(bsp_id: int, moment: Moment, actor: Actor, since: datetime | None = None) -> None:
    """Bring a BSP's bids in line with its pool and standing, and tell it."""
    pairs = [pair for pair in reassessed(bsp_id, moment) if not since or pair[0].start >= since]
    why = "The pool or the BSP's standing changed."
    amend([after for _, after in pairs], actor=actor, moment=moment, kind="availability", why=why)
    if lost := [after for before, after in pairs if after.holds & ~before.holds]:
        reasons = sorted({str(unavailable_reason(bid.holds)).replace("-", " ") for bid in lost})
        message = (
            f"{which(lost)} became unavailable: {' and '.join(reasons)}. They do not count toward "
            "your obligation."
        )
        tell_about(lost, "bids-unavailable", message, now=moment.now)
    if back := [after for _, after in pairs if not after.holds]:
        tell_about(back, "bids-available", f"{which(back)} became available again.", now=moment.now)


def bids_at_risk(bsp_id: int, pools: PoolHistory, moment: Moment) -> list[BidAtRisk]:
    pairs = reassessed(bsp_id, moment, pools=pools)
    names = group_names(bsp_id)
    return [
        BidAtRisk(names[bid.group_id].group, bid.start, bid.direction, bid.volume, _why(bid, pools))
        for before, bid in pairs
        if bid.holds & ~before.holds
    ]


def _why(bid: Bid, pools: PoolHistory) -> str:
    pool = pools.at(bid.start)
    if bid.holds & Hold.DISQUALIFICATION:
        return "A delivery point is disqualified."
    if any(pool.obstacle(ean) for ean in bid.points):
        return "A delivery point can no longer be bid."
    return "It no longer fits its delivery points, or its providing group."
