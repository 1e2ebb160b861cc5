"""Replacing a BSP's offer. The grid, JSON and files all come this way."""

from collections import defaultdict, deque
from collections.abc import Sequence
from datetime import date, datetime

from django.db import transaction

from afrr import audit
from afrr.actors import TRADERS, Actor
from afrr.locks import lock_bsps
from afrr.market_time import label
from afrr.queries.standing import standing_of
from afrr.refusals import Stale, refuse_if
from auctions.models import CapacityBid, Offer
from auctions.operations.admission import admit_to
from auctions.queries.calendar import auction_of, round_of
from auctions.queries.offers import JudgedOffer, bids_in, judged, latest_offers
from auctions.rules.bids import Bid
from auctions.rules.calendar import Round, has_not_closed, has_opened
from auctions.rules.drafts import Draft, bids_of, check_drafts
from auctions.rules.limits import may_take_part

_REFUSED = "The offer was refused; the earlier one stays in place"


@transaction.atomic
def replace_offer(
    *,
    actor: Actor,
    day: date,
    drafts: Sequence[Draft],
    round_number: int | None = None,
    replaces: int | None = None,
    dry_run: bool = False,
) -> tuple[Round, JudgedOffer]:
    """Bids are stored whatever their standing. `replaces` is the version that the sender saw."""
    actor.require(TRADERS, to_write=True)
    bsp_id = actor.own_bsp_id()
    now = admit_to(day)
    auction = auction_of(day)
    round = auction.latest if round_number is None else round_of(auction, round_number)
    refuse_if([has_opened(round, now), has_not_closed(round, now)], _REFUSED)
    lock_bsps(bsp_id)
    # A BSP that is barred can still withdraw.
    barred = may_take_part(standing_of(bsp_id), day, now, round.figures) if drafts else None
    refuse_if([barred, *check_drafts(drafts, round.figures)], _REFUSED)
    earlier = latest_offers(round).filter(bsp_id=bsp_id).first()
    if earlier is not None and replaces not in (None, earlier.version):
        raise Stale(
            f"{earlier.actor} changed this offer at {label(earlier.received_at)}. "
            "Load it again before you replace it."
        )
    rows = _keep_or_store(bids_of(drafts), bids_in(earlier) if earlier else [], now)
    offer = _next_version(actor, round, earlier, rows, now)
    answer = judged(offer, rows, round, now)
    transaction.set_rollback(dry_run)
    return round, answer


def _keep_or_store(
    bids: Sequence[Bid], stored: Sequence[CapacityBid], now: datetime
) -> list[CapacityBid]:
    """A bid left as it was keeps its row, and so its time."""
    spare: defaultdict[Bid, deque[CapacityBid]] = defaultdict(deque)
    for row in sorted(stored, key=lambda row: row.pk):
        spare[row.as_bid()].append(row)
    rows = [
        spare[bid].popleft() if spare[bid] else CapacityBid.of(bid, submitted_at=now)
        for bid in bids
    ]
    CapacityBid.objects.bulk_create([row for row in rows if row.pk is None])
    return rows


def _next_version(
    actor: Actor, round: Round, earlier: Offer | None, rows: Sequence[CapacityBid], now: datetime
) -> Offer:
    bid_ids = [row.pk for row in rows]
    if earlier is not None and earlier.bid_ids == bid_ids:
        return earlier
    offer = Offer.objects.create(
        bsp_id=actor.own_bsp_id(),
        day=round.day,
        round=round.number,
        version=earlier.version + 1 if earlier else 1,
        received_at=now,
        actor=actor.name,
        bid_ids=bid_ids,
    )
    audit.record(
        actor,
        "capacity-offer.replaced",
        round.name,
        now=now,
        before=earlier and {"version": earlier.version, "bids": len(earlier.bid_ids)},
        after={"version": offer.version, "bids": len(bid_ids)},
        sealed_until=round.closes_at,
    )
    return offer
