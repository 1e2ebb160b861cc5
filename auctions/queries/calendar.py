"""The auctions of a run of days, in a fixed number of queries."""

from collections.abc import Mapping
from datetime import date, datetime

from django.db.models import Q, Subquery

from afrr.market_time import DAY, day_of
from afrr.models import Installation
from afrr.queries.parameters import load_parameters
from afrr.refusals import NotFound
from auctions.models import Clearing, Demand, SecondAuction
from auctions.rules.bids import Volumes
from auctions.rules.calendar import FIRST, SECOND, Auction, Round, Status, closure, opening
from auctions.rules.figures import AuctionFigures


def auction_of(day: date) -> Auction:
    return auctions_between(day, day)[0]


def round_of(auction: Auction, number: int) -> Round:
    if (round := auction.round(number)) is None:
        raise NotFound(f"There is no second auction for {auction.day}.")
    return round


def next_to_close(now: datetime) -> Round:
    """The soonest auction that has not closed: tomorrow's, its second, or the day after's."""
    auctions = auctions_between(day_of(now) + DAY, day_of(now) + 2 * DAY)
    return next(auction.latest for auction in auctions if now < auction.latest.closes_at)


def auctions_between(first: date, last: date) -> list[Auction]:
    """Both days are included."""
    schedule = load_parameters().of(AuctionFigures)
    began_at = Installation.objects.values_list("began_at", flat=True).first()
    demands = _demands(first, last)
    seconds = {row.day: row for row in SecondAuction.objects.filter(day__range=(first, last))}
    attempts = Clearing.objects.filter(day__range=(first, last)).defer("report").order_by("id")
    clearings = {(row.day, row.round): row for row in attempts}
    auctions = []
    for day in (first + step * DAY for step in range((last - first).days + 1)):
        figures = schedule.on(day)
        set_for = max((each for each in demands if each <= day), default=None)
        need = demands[set_for] if set_for else None
        auctions.append(
            Auction(
                _first_round(day, figures, need, clearings.get((day, FIRST)), began_at),
                _second_round(seconds.get(day), figures, clearings.get((day, SECOND))),
                set_for,
            )
        )
    return auctions


def clearing_of(round: Round) -> Clearing | None:
    """The last attempt at its award."""
    return Clearing.objects.filter(day=round.day, round=round.number).order_by("id").last()


def _demands(first: date, last: date) -> Mapping[date, Volumes]:
    before = Demand.objects.filter(day__lt=first).order_by("-day").values("day")[:1]
    rows = Demand.objects.filter(Q(day__range=(first, last)) | Q(day=Subquery(before)))
    return {row.day: Volumes(row.up, row.down) for row in rows.order_by("id")}


def _first_round(
    day: date,
    figures: AuctionFigures,
    need: Volumes | None,
    clearing: Clearing | None,
    began_at: datetime | None,
) -> Round:
    # A later closing hour must not open again what has been cleared.
    closes_at = clearing.closed_at if clearing else closure(day, figures)
    ended = Status.NOT_HELD if began_at and closes_at <= began_at else _ending(clearing)
    return Round(day, FIRST, opening(day, figures), closes_at, figures, need, ended)


def _second_round(
    row: SecondAuction | None, figures: AuctionFigures, clearing: Clearing | None
) -> Round | None:
    if row is None:
        return None
    need = Volumes(row.up, row.down)
    return Round(row.day, SECOND, row.opens_at, row.closes_at, figures, need, _ending(clearing))


def _ending(clearing: Clearing | None) -> Status | None:
    if clearing is None:
        return None
    return Status.FAILED if clearing.failure else Status.AWARDED
