"""The auction's notices."""

from collections.abc import Sequence
from datetime import datetime
from itertools import product
from typing import Any

from django.urls import reverse

from afrr.direction import Direction
from afrr.market_time import CCTUS, day_period, label
from afrr.models import Contract
from afrr.money import price_text
from afrr.notify import ELIA, notify
from auctions.formats.report import lot_json
from auctions.queries.offers import JudgedOffer
from auctions.rules.award import Lot, Outcome
from auctions.rules.calendar import FIRST, SECOND, Round

LATE = "auction-late"


def results(round: Round, offers: Sequence[JudgedOffer], outcome: Outcome, now: datetime) -> None:
    lots = outcome.lots()
    for offer in (each for each in offers if each.bids):
        own = [lot for lot in lots if lot.bsp == offer.bsp.code]
        message = _result(round, own, offer.rejected)
        awards = [lot_json(lot, round.day) for lot in own]
        _tell(offer.bsp.pk, "auction-result", message, round, now, awards=awards)
    # After a jump of the clock, days that are over and that nobody bid for alert no one.
    if offers or now < day_period(round.day)[1]:
        _alert(round, outcome, now)


def volumes_missing(round: Round, now: datetime) -> None:
    message = (
        f"No volumes to buy are set for {round.day}. Set them before {label(round.closes_at)}, "
        "or nothing will be bought."
    )
    _tell(ELIA, "auction-volumes-due", message, round, now)


def failure(round: Round, reason: str, now: datetime) -> None:
    remedy = "Run it again, or open the second auction" if round.number == FIRST else "Run it again"
    message = f"The award of the {round.name} failed, and nothing is published. {reason} {remedy}."
    _tell(ELIA, "auction-failed", message, round, now)


def late(round: Round, now: datetime, once: str) -> None:
    remedy = ", or open the second auction" if round.number == FIRST else ""
    message = (
        f"The award of the {round.name} was due at {label(round.award_due)} and is not out. "
        f"Have the slow queue's worker checked{remedy}."
    )
    _tell(ELIA, LATE, message, round, now, once=once)


def second_auction(round: Round, now: datetime) -> None:
    message = (
        f"A {round.name} is open until {label(round.closes_at)}, for {round.need}. "
        "Bids of the first auction do not carry over."
    )
    contracts = Contract.objects.filter(valid_from__lte=round.day, valid_until__gte=round.day)
    for party in [ELIA, *sorted(set(contracts.values_list("bsp_id", flat=True)))]:
        _tell(party, "second-auction", message, round, now, closes_at=round.closes_at)


def _alert(round: Round, outcome: Outcome, now: datetime) -> None:
    if round.need is None:
        message = f"No volumes to buy were set for {round.day}, so nothing was bought."
        _tell(ELIA, "auction-no-volumes", message, round, now)
    gaps = [
        f"{missing} MW {direction} in CCTU {cctu}"
        for direction, cctu in product(Direction, CCTUS)
        if (missing := outcome.missing(cctu, direction))
    ]
    if round.number == SECOND and gaps:
        message = f"After the {round.name} and its top-up, still unbought: {', '.join(gaps)}."
        _tell(ELIA, "auction-shortfall", message, round, now)


def _result(round: Round, lots: Sequence[Lot], rejected: int) -> str:
    won = "; ".join(
        f"CCTU {lot.cctu}, {lot.volume} MW {lot.direction} at {price_text(lot.price)} €/MW/h"
        for lot in lots
    )
    pay = price_text(sum(lot.pay(round.day) for lot in lots))
    message = f"The {round.name} is awarded. "
    message += f"You won capacity for {pay} €: {won}." if lots else "None of your bids won."
    return message + (f" Bids rejected at closure: {rejected}." if rejected else "")


def _tell(
    party: int | None,
    kind: str,
    message: str,
    round: Round,
    now: datetime,
    once: str = "",
    **data: Any,
) -> None:
    data |= {"day": round.day, "round": round.number}
    link = reverse("auction", args=[round.day])
    notify(party, kind, message, now=now, data=data, link=link, once=once)
