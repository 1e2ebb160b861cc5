"""Too little volume, or no award in time (Annex 7.B, 7.E)."""

from datetime import date, datetime

from django.db import transaction

from afrr import audit, deadlines
from afrr.actors import CONTRACT_MANAGERS, Actor
from afrr.market_time import DAY, day_of
from afrr.models import Deadline
from afrr.refusals import Conflict
from auctions.models import Clearing, SecondAuction
from auctions.operations import telling
from auctions.operations.admission import admit_to
from auctions.queries.calendar import auction_of
from auctions.rules.bids import Volumes
from auctions.rules.calendar import (
    SECOND,
    Round,
    Status,
    bars_retry,
    bars_second_auction,
    second_closure,
)

CLOSURE = "auction-closure"
AWARD = "auction-award"
"""The deadline of a second auction or a retry. Its key is "day/round/earlier attempts"."""


def round_awaited(deadline: Deadline) -> Round | None:
    """The auction that a CLOSURE or AWARD deadline is to award, unless that is no longer needed."""
    if deadline.kind == AWARD:
        day, number, _ = deadline.key.split("/")
        latest = auction_of(date.fromisoformat(day)).latest
        waits = latest.number == int(number) and latest.ended is not Status.AWARDED
        return latest if waits else None
    first = auction_of(day_of(deadline.due_at) + DAY).first
    # If the closing hour was put back meanwhile, the following deadline is the new closure.
    return first if first.ended is None and deadline.due_at >= first.closes_at else None


@transaction.atomic
def open_second_auction(*, actor: Actor, day: date) -> None:
    """For the whole volume. The first auction's bids lapse."""
    actor.require(CONTRACT_MANAGERS, to_write=True)
    now = admit_to(day, alone=True)
    auction = auction_of(day)
    if obstacle := bars_second_auction(auction, now):
        raise Conflict(obstacle)
    if auction.first.ended is None:
        record_failure(actor, auction.first, "The award was not out in time.", now)
    start_second_auction(actor, auction.first, auction.first.need or Volumes(), now)


@transaction.atomic
def retry_award(*, actor: Actor, day: date) -> None:
    actor.require(CONTRACT_MANAGERS, to_write=True)
    now = admit_to(day, alone=True)
    auction = auction_of(day)
    if obstacle := bars_retry(auction, now):
        raise Conflict(obstacle)
    round = auction.latest
    attempts = Clearing.objects.filter(day=day, round=round.number).count()
    deadlines.schedule(AWARD, f"{day}/{round.number}/{attempts}", now)
    audit.record(actor, "auction.retried", round.name, now=now)


def start_second_auction(actor: Actor, first: Round, need: Volumes, now: datetime) -> None:
    """After an outage it may have closed before it opens, and then nobody is invited."""
    closes_at = second_closure(first.day, first.figures)
    second = Round(first.day, SECOND, min(now, closes_at), closes_at, first.figures, need)
    SecondAuction.objects.create(
        day=second.day, up=need.up, down=need.down, opens_at=second.opens_at, closes_at=closes_at
    )
    deadlines.schedule(AWARD, f"{second.day}/{SECOND}/0", closes_at)
    if now < closes_at:
        audit.record(actor, "auction.second-opened", second.name, now=now, after=need.as_json())
        telling.second_auction(second, now)


def record_failure(actor: Actor, round: Round, failure: str, now: datetime) -> None:
    Clearing.objects.create(
        day=round.day, round=round.number, closed_at=round.closes_at, ended_at=now, failure=failure
    )
    audit.record(actor, "auction.failed", round.name, now=now, after={"failure": failure})
