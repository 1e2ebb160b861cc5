"""The version that an accepted row makes of its bid."""

from typing import Literal

import msgspec
from msgspec.structs import replace

from bids.rules.bid import Bid, Reason, ReductionStatus
from bids.rules.circumstances import Quarter
from bids.rules.drafts import Draft
from bids.rules.holds import SET_BY_ELIA, holds_on
from bids.rules.offer import Group, Offer


class Change(msgspec.Struct, frozen=True, gc=False):
    draft: Draft
    before: Bid | None
    """None where there was no bid, or a withdrawn one."""
    after: Bid
    lowering: bool = False
    """A withdrawal or a pure lowering, which no rule across bids can refuse."""

    @property
    def kind(self) -> Literal["created", "updated", "withdrawn"]:
        if self.before is None:
            return "created"
        return "withdrawn" if self.after.is_withdrawn else "updated"

    @property
    def declares_outage(self) -> bool:
        if self.before is None or self.after.reason != Reason.FORCED_OUTAGE:
            return False
        return self.after.listed_volume < self.before.volume


def lowered(draft: Draft, stored: Bid, quarter: Quarter, turn: int) -> Bid:
    volume = int(draft.volume)
    note = stored.note if draft.note is None else draft.note
    bid = stored.revised(turn=turn, reason=draft.reason, note=note)
    if quarter.closed:
        return replace(
            bid,
            gate_volume=stored.gate_volume or stored.volume,
            reduction_volume=volume,
            reduction_status=ReductionStatus.PENDING,
        )
    bid = with_outage_counted(replace(bid, volume=volume), stored)
    return replace(bid, holds=holds_on(bid, quarter))


def offered(
    draft: Draft, offer: Offer, stored: Bid | None, place: int, group: Group, bsp_id: int, turn: int
) -> Bid:
    """A new bid, or one with new terms. `stored` may be a withdrawn one."""
    note = draft.note
    if note is None:
        note = "" if stored is None or stored.is_withdrawn else stored.note
    bid = Bid(
        place,
        1 if stored is None else stored.version + 1,
        bsp_id,
        group.id,
        offer.start,
        offer.direction,
        int(offer.volume),
        int((offer.price or 0) * 100),
        offer.contracted,
        offer.points,
        group.providing_group,
        int(offer.fat_activation * 10),
        int(offer.fat_deactivation * 10),
        turn,
        note,
        draft.reason,
        0 if stored is None else stored.holds & SET_BY_ELIA,
    )
    return bid if stored is None else with_outage_counted(bid, stored)


def with_outage_counted(bid: Bid, stored: Bid) -> Bid:
    """Keep count of the MW lowered for a forced outage. Raising the bid again ends them."""
    drop = stored.volume - bid.volume
    counts = drop < 0 or bid.reason == Reason.FORCED_OUTAGE
    volume = max(stored.outage_volume + drop * counts, 0) * (bid.contracted == stored.contracted)
    if not volume and bid.outage_since is None:
        return bid
    return replace(bid, outage_volume=volume, outage_since=stored.outage_since if volume else None)


def validated(bid: Bid) -> Bid:
    """The controller has acknowledged the pending reduction."""
    after = bid.revised(volume=bid.listed_volume, reduction_status=ReductionStatus.VALIDATED)
    return with_outage_counted(after, bid)


def lapsed(bid: Bid) -> Bid:
    return bid.revised(reduction_status=ReductionStatus.LAPSED)
