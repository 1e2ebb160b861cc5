"""From closure to obligations (Annex 7.B, 7.D)."""

import logging
from collections.abc import Sequence
from datetime import date, datetime

from django.conf import settings
from django.db import transaction

from afrr import audit, clock
from afrr.actors import PLATFORM
from afrr.money import euros
from auctions.formats.report import report_of
from auctions.models import Clearing, Verdict
from auctions.operations import telling
from auctions.operations.admission import admit_to, wait_for_admitted
from auctions.operations.fallback import record_failure, start_second_auction
from auctions.queries.calendar import auction_of, round_of
from auctions.queries.offers import JudgedOffer, offers_in
from auctions.rules.award import Outcome, clear
from auctions.rules.bids import Bid, Volumes
from auctions.rules.calendar import FIRST, SECOND, Round, Status
from auctions.rules.explanation import Fate, explain
from auctions.rules.highs import SolverFailed
from transfers.operations.awards import record_awards
from transfers.rules.obligations import Awarded

logger = logging.getLogger(__name__)


@transaction.atomic
def close_auction(day: date, number: int) -> None:
    """Award a closed auction, all or nothing. It can run twice, or twice at once."""
    wait_for_admitted(day)
    if (round := _to_award(day, number)) is None:
        return
    offers = offers_in(round, round.closes_at)
    valid = [each.bid for offer in offers for each in offer.bids if each.valid]
    # The solver runs under no lock, so that neither a bid nor the sandbox's clock waits for it.
    outcome = _solve(round, valid)
    if isinstance(outcome, SolverFailed):
        give_up(day, number, str(outcome))
        return
    now = admit_to(day, alone=True)
    if _to_award(day, number) is None:
        return
    _record(round, offers, valid, outcome, now)
    telling.results(round, offers, outcome, now)
    if number == FIRST and outcome.shortfall:
        start_second_auction(PLATFORM, round, outcome.shortfall, now)


@transaction.atomic
def give_up(day: date, number: int, reason: str) -> None:
    """Record that there is no award, and leave the next move to Elia's staff."""
    now = admit_to(day, alone=True)
    if round := _to_award(day, number):
        record_failure(PLATFORM, round, reason, now)
        telling.failure(round, reason, now)


def _to_award(day: date, number: int) -> Round | None:
    auction = auction_of(day)
    round = round_of(auction, number)
    waiting = round.status(clock.now()) in (Status.CLOSED, Status.FAILED)
    return round if waiting and round is auction.latest else None


def _solve(round: Round, bids: Sequence[Bid]) -> Outcome | SolverFailed:
    need, seconds = round.need or Volumes(), settings.AFRR_AUCTION_SECONDS
    try:
        return clear(bids, need, round.figures, top_up=round.number == SECOND, seconds=seconds)
    except Exception as error:
        # Whatever went wrong, staff have until the afternoon to fall back, so they must hear now.
        logger.exception("The award of the %s failed", round.name)
        return error if isinstance(error, SolverFailed) else SolverFailed(f"{error!r}.")


def _record(
    round: Round,
    offers: Sequence[JudgedOffer],
    valid: Sequence[Bid],
    outcome: Outcome,
    now: datetime,
) -> None:
    Clearing.objects.create(
        day=round.day,
        round=round.number,
        closed_at=round.closes_at,
        ended_at=now,
        report=report_of(outcome),
    )
    fates = explain(valid, outcome)
    Verdict.objects.bulk_create(
        Verdict(
            bid_id=each.bid.order,
            rule=each.rule or "",
            message=fate.explanation,
            awarded=fate.awarded,
        )
        for offer in offers
        for each in offer.bids
        for fate in [fates.get(each.bid.order) or Fate(0, each.message or "")]
    )
    ids = {offer.bsp.code: offer.bsp.pk for offer in offers}
    awards = [
        Awarded(ids[lot.bsp], round.day, lot.cctu, lot.direction, lot.volume, euros(lot.price))
        for lot in outcome.lots()
    ]
    record_awards(awards, actor=PLATFORM, now=now)
    if offers:
        after = outcome.final.volumes.as_json()
        audit.record(PLATFORM, "auction.awarded", round.name, now=now, after=after)
