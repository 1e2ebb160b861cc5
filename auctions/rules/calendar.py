"""When a day's auctions open and close (Annex 7.B, 7.E)."""

from dataclasses import dataclass
from datetime import date, datetime, timedelta
from enum import StrEnum

from afrr.market_time import DAY, at, label
from afrr.refusals import rule
from auctions.rules.bids import Volumes
from auctions.rules.figures import AuctionFigures

FIRST, SECOND = 1, 2


class Status(StrEnum):
    UPCOMING = "upcoming"
    OPEN = "open"
    CLOSED = "closed"
    AWARDED = "awarded"
    FAILED = "failed"
    NOT_HELD = "not-held"
    """It closed before this platform began."""


@dataclass(frozen=True)
class Round:
    """One of a day's two auctions."""

    day: date
    number: int
    opens_at: datetime
    closes_at: datetime
    figures: AuctionFigures
    need: Volumes | None
    ended: Status | None = None

    @property
    def name(self) -> str:
        return f"{'second ' if self.number == SECOND else ''}auction for {self.day}"

    @property
    def award_due(self) -> datetime:
        return self.closes_at + timedelta(minutes=self.figures.auction_award_minutes)

    def status(self, now: datetime) -> Status:
        if self.ended is not None:
            return self.ended
        if now >= self.closes_at:
            return Status.CLOSED
        return Status.OPEN if now >= self.opens_at else Status.UPCOMING

    def is_sealed(self, now: datetime) -> bool:
        return now < self.closes_at


@dataclass(frozen=True)
class Auction:
    first: Round
    second: Round | None
    volumes_of: date | None
    """The day for which the volumes were set: this one, or the last before it that has any."""

    @property
    def day(self) -> date:
        return self.first.day

    @property
    def rounds(self) -> tuple[Round, ...]:
        return (self.first, self.second) if self.second else (self.first,)

    @property
    def latest(self) -> Round:
        return self.second or self.first

    @property
    def volumes_due(self) -> datetime:
        return volumes_due(self.day, self.first.figures)

    def round(self, number: int) -> Round | None:
        return self.first if number == FIRST else self.second

    def status(self, now: datetime) -> Status:
        """Once anything is awarded it stays so, also while a second auction buys the rest."""
        return Status.AWARDED if self.first.ended is Status.AWARDED else self.latest.status(now)


def opening(day: date, figures: AuctionFigures) -> datetime:
    return at(day - figures.auction_opens_days * DAY)


def volumes_due(day: date, figures: AuctionFigures) -> datetime:
    return at(day - DAY, figures.auction_volumes_hour)


def closure(day: date, figures: AuctionFigures) -> datetime:
    return at(day - DAY, figures.auction_closes_hour)


def second_closure(day: date, figures: AuctionFigures) -> datetime:
    return at(day - DAY, figures.second_auction_closes_hour)


@rule("auction-closed", article="Annex 7.B")
def has_opened(round: Round, now: datetime) -> str | None:
    if now < round.opens_at:
        return f"The {round.name} opens at {label(round.opens_at)}."
    return None


@rule("auction-closed", article="Annex 7.B")
def has_not_closed(round: Round, now: datetime) -> str | None:
    if now >= round.closes_at:
        return f"The {round.name} closed at {label(round.closes_at)}."
    return None


def bars_second_auction(auction: Auction, now: datetime) -> str | None:
    """Why staff cannot open one for the whole volume (Annex 7.B, the fallback for late results)."""
    first, status = auction.first, auction.first.status(now)
    if auction.second is not None:
        return f"The {auction.second.name} was opened already."
    if status is not Status.FAILED and not (status is Status.CLOSED and now >= first.award_due):
        return f"The {first.name} is {status}. Only a failed or late award calls for a second."
    if not first.need:
        return f"There is no volume to buy for {auction.day}."
    if now >= (closes_at := second_closure(auction.day, first.figures)):
        return f"A second auction would have closed at {label(closes_at)}."
    return None


def bars_retry(auction: Auction, now: datetime) -> str | None:
    """Why the award cannot be run again."""
    if auction.latest.ended is not Status.FAILED:
        return f"The award of the {auction.latest.name} has not failed."
    if now >= at(auction.day):
        return f"Delivery on {auction.day} has begun."
    return None
