from collections.abc import Iterator, Sequence
from datetime import datetime

from afrr.market_time import rfc3339
from afrr.models import Bsp
from afrr.tables import Value
from auctions.formats.report import Json, bid_json, factors_json
from auctions.formats.table_bids import HEADINGS, cells_of
from auctions.queries.offers import JudgedBid, JudgedOffer
from auctions.rules.bids import AllCctuBid
from auctions.rules.calendar import Auction, Round


def round_json(round: Round, now: datetime) -> Json:
    return {
        "round": round.number,
        "status": round.status(now).value,
        "opens_at": rfc3339(round.opens_at),
        "closes_at": rfc3339(round.closes_at),
        "award_due": rfc3339(round.award_due),
        **_need(round),
    }


def auction_json(auction: Auction, now: datetime) -> Json:
    return {
        "day": auction.day,
        **round_json(auction.first, now),
        "volumes_of": auction.volumes_of,
        "volumes_due": rfc3339(auction.volumes_due),
        "second_auction": auction.second and round_json(auction.second, now),
    }


def offers_json(
    round: Round, offers: Sequence[JudgedOffer], bsp: Bsp | None, now: datetime
) -> Json:
    """One BSP's offer, or with no BSP everyone's bids: what `afrr auction clear` takes."""
    one = offers[0] if bsp else None
    answer: Json = {
        "day": round.day,
        "round": round.number,
        "status": round.status(now).value,
        **_need(round),
        "factors": factors_json(round.figures),
        "bsp": bsp and bsp.code,
        "version": one and one.version,
        "received_at": rfc3339(one.received_at) if one and one.received_at else None,
        "rejected": sum(offer.rejected for offer in offers),
        "all_cctu": [],
        "single_cctu": [],
    }
    for place, each in enumerate(_listed(offers, bsp), 1):
        kind = "all_cctu" if isinstance(each.bid, AllCctuBid) else "single_cctu"
        answer[kind].append(_judged_json(each) | ({} if bsp else {"order": place}))
    return answer


def offer_rows(offers: Sequence[JudgedOffer], bsp: Bsp | None) -> Iterator[list[Value]]:
    """It has no day, so that one day's file can be sent for the next."""
    yield ["bsp", *HEADINGS, "valid", "rule", "awarded", "message"]
    for each in _listed(offers, bsp):
        yield [each.bid.bsp, *cells_of(each.bid), each.valid, each.rule, each.awarded, each.message]


def _listed(offers: Sequence[JudgedOffer], bsp: Bsp | None) -> list[JudgedBid]:
    """One offer as it was sent; all of them in the order of submission."""
    bids = [each for offer in offers for each in offer.bids]
    return bids if bsp else sorted(bids, key=lambda each: each.bid.order)


def _judged_json(each: JudgedBid) -> Json:
    return {
        "id": str(each.id),
        "bsp": each.bid.bsp,
        **bid_json(each.bid),
        "submitted_at": rfc3339(each.submitted_at),
        "valid": each.valid,
        "rule": each.rule,
        "message": each.message,
        "awarded": each.awarded,
    }


def _need(round: Round) -> Json:
    return {"up": None, "down": None} if round.need is None else round.need.as_json()
