"""An award from a file, with no database: the same validation and the same six steps."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace
from datetime import date

from afrr.money import price_text
from afrr.refusals import Unreadable, refuse_if, unreadable
from auctions.formats.entries import Entry
from auctions.formats.report import Json, bid_json, lot_json, report_of
from auctions.rules.award import clear
from auctions.rules.bids import Bid, Volumes
from auctions.rules.drafts import check_drafts
from auctions.rules.explanation import explain
from auctions.rules.figures import AuctionFigures
from auctions.rules.limits import may_take_part
from auctions.rules.validation import OVER_MAX, Rejections, validate

# Pools and contracts are not in the file, so its word is taken for these.
_CARRIED_OVER = {rule.code: rule for rule in (OVER_MAX, may_take_part.rule)}


def clear_offline(
    entries: Sequence[Entry],
    day: date,
    need: Volumes,
    figures: AuctionFigures,
    *,
    top_up: bool,
    seconds: float,
) -> Json:
    _check(entries, figures)
    ordered = sorted(entries, key=lambda entry: (entry.order is None, entry.order or 0))
    bids = [
        replace(entry.draft.bid(), bsp=(entry.bsp or "").lower(), order=order)
        for order, entry in enumerate(ordered)
    ]
    rejections = _rejections(ordered, bids, figures)
    valid = [bid for bid in bids if bid.order not in rejections]
    outcome = clear(valid, need, figures, top_up=top_up, seconds=seconds)
    fates, lots = explain(valid, outcome), outcome.lots()
    judged = {
        order: {"valid": False, "rule": why.rule, "message": why.message, "awarded": 0}
        for order, why in rejections.items()
    } | {
        order: {"valid": True, "rule": None, "message": fate.explanation, "awarded": fate.awarded}
        for order, fate in fates.items()
    }
    return {
        "status": "awarded",
        "awards": [lot_json(lot, day) for lot in lots],
        "pay": price_text(sum(lot.pay(day) for lot in lots)),
        "steps": report_of(outcome),
        "bids": [{"bsp": bid.bsp, **bid_json(bid), **judged[bid.order]} for bid in bids],
    }


def _check(entries: Sequence[Entry], figures: AuctionFigures) -> None:
    nameless = [
        unreadable("This bid names no BSP.", index=draft.index, row=draft.row, field="bsp")
        for draft in (entry.draft for entry in entries if not entry.bsp)
    ]
    if nameless:
        raise Unreadable("Each bid needs its `bsp`", nameless)
    refuse_if(check_drafts([entry.draft for entry in entries], figures), "Bids were refused")


def _rejections(
    entries: Sequence[Entry], bids: Sequence[Bid], figures: AuctionFigures
) -> Rejections:
    rejections: Rejections = {}
    offers: defaultdict[str, list[Bid]] = defaultdict(list)
    for entry, bid in zip(entries, bids, strict=True):
        if rule := _CARRIED_OVER.get(entry.rule or ""):
            rejections[bid.order] = rule.broken("The file says so.")
        else:
            offers[bid.bsp].append(bid)
    for offer in offers.values():
        rejections |= validate(offer, None, figures.capacity_step_mw)
    return rejections
