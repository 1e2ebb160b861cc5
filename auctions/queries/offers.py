"""Offers with their standing: judged on demand, and from the award on as it was recorded."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date, datetime
from uuid import UUID

from django.db.models import QuerySet

from afrr.actors import Actor
from afrr.direction import Direction
from afrr.market_time import CCTUS, cctu_of, day_period, label
from afrr.models import Bsp
from afrr.queries.standing import standing_of
from afrr.refusals import Forbidden
from auctions.models import CapacityBid, Offer, Verdict
from auctions.rules.bids import Bid
from auctions.rules.calendar import Auction, Round, Status
from auctions.rules.limits import Limits, limit_of, may_take_part
from auctions.rules.validation import Rejections, validate
from pools.queries.history import pool_history
from transfers.queries.obligations import obligations


@dataclass(frozen=True, slots=True)
class JudgedBid:
    bid: Bid
    id: UUID
    submitted_at: datetime
    rule: str | None
    message: str | None
    """Why it is rejected, or after the award why it won or lost."""
    awarded: int | None = None

    @property
    def valid(self) -> bool:
        return self.rule is None


@dataclass(frozen=True)
class JudgedOffer:
    bsp: Bsp
    version: int = 0
    received_at: datetime | None = None
    bids: Sequence[JudgedBid] = ()

    @property
    def rejected(self) -> int:
        return sum(not each.valid for each in self.bids)


def visible_offers(actor: Actor, round: Round, bsp: Bsp | None, now: datetime) -> list[JudgedOffer]:
    """The one way by which a person or a program reads bids. `bsp` is the actor's own, or Elia's
    choice."""
    if actor.is_elia and round.is_sealed(now):
        raise Forbidden(f"The bids of the {round.name} are sealed until {label(round.closes_at)}.")
    return offers_in(round, now, bsp) or ([JudgedOffer(bsp)] if bsp else [])


def round_to_show(actor: Actor, auction: Auction, now: datetime) -> Round:
    """The second auction where the actor can read bids in it, else the first."""
    if (second := auction.second) is None:
        return auction.first
    if actor.is_elia:
        return auction.first if second.is_sealed(now) else second
    return second if latest_offers(second).filter(bsp_id=actor.own_bsp_id()) else auction.first


def latest_offers(round: Round) -> QuerySet[Offer]:
    rows = Offer.objects.filter(day=round.day, round=round.number).select_related("bsp")
    return rows.order_by("bsp_id", "-version").distinct("bsp_id")


def offers_in(round: Round, now: datetime, bsp: Bsp | None = None) -> list[JudgedOffer]:
    rows = latest_offers(round) if bsp is None else latest_offers(round).filter(bsp=bsp)
    return [judged(offer, bids_in(offer), round, now) for offer in rows]


def bids_in(offer: Offer) -> list[CapacityBid]:
    by_id = CapacityBid.objects.in_bulk(offer.bid_ids)
    return [by_id[each] for each in offer.bid_ids]


def judged(offer: Offer, rows: Sequence[CapacityBid], round: Round, now: datetime) -> JudgedOffer:
    bids = [row.as_bid(offer.bsp.code, row.pk) for row in rows]
    standings: dict[int, tuple[str | None, str | None, int | None]]
    if round.ended is Status.AWARDED:
        verdicts = Verdict.objects.filter(bid_id__in=offer.bid_ids)
        standings = {each.pk: (each.rule or None, each.message, each.awarded) for each in verdicts}
    else:
        rejections = _rejections(offer.bsp_id, bids, round, min(now, round.closes_at))
        standings = {order: (why.rule, why.message, None) for order, why in rejections.items()}
    found = [
        JudgedBid(bid, row.public_id, row.submitted_at, *standings.get(row.pk, (None, None, None)))
        for bid, row in zip(bids, rows, strict=True)
    ]
    return JudgedOffer(offer.bsp, offer.version, offer.received_at, found)


def limits_of(bsp_id: int, round: Round) -> Limits:
    held: dict[tuple[int, Direction], int] = {(c, side): 0 for c in CCTUS for side in Direction}
    for (_, start, side), obligation in obligations(*day_period(round.day), bsp_id).items():
        held[cctu_of(start), side] = max(held[cctu_of(start), side], obligation.total)
    versions = pool_history(bsp_id).versions
    return {
        (cctu, side): limit_of(versions, round.day, cctu, side, mw, round.figures)
        for (cctu, side), mw in held.items()
    }


def offer_sizes(bsp_id: int, first: date, last: date) -> dict[tuple[date, int], int]:
    """How many bids a BSP has in each auction of those days."""
    rows = Offer.objects.filter(bsp_id=bsp_id, day__range=(first, last))
    latest = rows.order_by("day", "round", "-version").distinct("day", "round")
    return {(offer.day, offer.round): len(offer.bid_ids) for offer in latest}


def previous_offer(bsp_id: int, round: Round) -> Offer | None:
    """What the BSP last offered in an earlier auction, to start a new offer from."""
    rows = Offer.objects.filter(bsp_id=bsp_id, day__lte=round.day).exclude(bid_ids=[])
    earlier = rows.exclude(day=round.day, round__gte=round.number)
    return earlier.order_by("day", "round", "version").last()


def _rejections(bsp_id: int, bids: Sequence[Bid], round: Round, now: datetime) -> Rejections:
    if barred := may_take_part(standing_of(bsp_id), round.day, now, round.figures):
        return dict.fromkeys((bid.order for bid in bids), barred)
    return validate(bids, limits_of(bsp_id, round), round.figures.capacity_step_mw)
