"""One bid and its past."""

from dataclasses import dataclass
from datetime import datetime

from afrr.actors import Actor
from afrr.refusals import NotFound
from bids.models import BidVersion, Submission
from bids.queries.book import LAST_ID, bids_by_id, versions_of
from bids.rules.bid import Bid


@dataclass(frozen=True)
class Version:
    bid: Bid
    effective_at: datetime
    submission: Submission


def visible_bid(actor: Actor, bid_id: int) -> Bid:
    """Another BSP's bid is answered as one that does not exist."""
    if bid_id < LAST_ID:
        for bid in bids_by_id([bid_id]):
            if actor.is_elia or bid.bsp_id == actor.bsp_id:
                return bid
    raise NotFound("There is no such bid.")


def history_of(bid_id: int) -> list[Version]:
    """Oldest first."""
    bids = versions_of(bid_id)
    rows = BidVersion.objects.filter(bid_id=bid_id).select_related("submission")
    made = {row.version: row for row in rows.defer("submission__errors")}
    return [Version(b, made[b.version].effective_at, made[b.version].submission) for b in bids]
