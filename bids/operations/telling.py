"""Notices about bids."""

from collections.abc import Sequence
from datetime import datetime
from typing import Any

from afrr.market_time import day_of, label, rfc3339
from afrr.notify import notify
from afrr.refusals import MAX_LISTED
from bids.queries.groups import group_names
from bids.rules.bid import Bid, unavailable_reason


def by_bsp(bids: Sequence[Bid]) -> dict[int, list[Bid]]:
    found: dict[int, list[Bid]] = {}
    for bid in bids:
        found.setdefault(bid.bsp_id, []).append(bid)
    return found


def which(bids: Sequence[Bid]) -> str:
    """ "2 bids at 10:00 on 2027-03-02", for a sentence."""
    first, last = min(bid.start for bid in bids), max(bid.start for bid in bids)
    count = "1 bid" if len(bids) == 1 else f"{len(bids):,} bids"
    return f"{count} at {label(first)}" if first == last else f"{count} starting {label(first)}"


def tell_about(
    bids: Sequence[Bid], kind: str, message: str, *, now: datetime, once: str = "", **data: Any
) -> None:
    """Tell one BSP about some of its bids. The notice lists them, for a program to act on."""
    names = group_names(bids[0].bsp_id)
    first = min(bid.start for bid in bids)
    listed = [
        {
            "id": str(bid.id),
            "group": names[bid.group_id].group,
            "start": rfc3339(bid.start),
            "direction": bid.direction.value,
            "volume": bid.volume,
            "unavailable_reason": unavailable_reason(bid.holds),
        }
        for bid in bids[:MAX_LISTED]
    ]
    notify(
        bids[0].bsp_id,
        kind,
        message,
        now=now,
        data={"start": rfc3339(first), "count": len(bids), "bids": listed, **data},
        link=f"/bids?day={day_of(first)}",
        once=once,
    )
