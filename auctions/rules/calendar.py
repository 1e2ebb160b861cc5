"""When a day's auctions open and close (Annex 7.B, 7.E), and who may bid (Annex 7.A)."""

from dataclasses import dataclass
from datetime import date, datetime, timedelta

from afrr.market_time import DAY, add_working_days, at, day_of, day_period, label
from afrr.refusals import rule
from afrr.rules.standing import Standing
from auctions.rules.figures import AuctionFigures

FIRST, SECOND = 1, 2


@dataclass(frozen=True)
class Window:
    """The time in which one of a day's two auctions takes bids."""

    day: date
    round: int
    opens_at: datetime
    closes_at: datetime
    award_due: datetime

    @property
    def name(self) -> str:
        return f"{'second ' if self.round == SECOND else ''}auction for {self.day}"


def first_window(day: date, figures: AuctionFigures) -> Window:
    closes_at = at(day - DAY, figures.auction_closes_hour)
    opens_at = at(day - figures.auction_opens_days * DAY)
    return Window(day, FIRST, opens_at, closes_at, award_due(closes_at, figures))


def second_closure(day: date, figures: AuctionFigures) -> datetime:
    return at(day - DAY, figures.second_auction_closes_hour)


def volumes_due(day: date, figures: AuctionFigures) -> datetime:
    return at(day - DAY, figures.auction_volumes_hour)


def award_due(closes_at: datetime, figures: AuctionFigures) -> datetime:
    return closes_at + timedelta(minutes=figures.auction_award_minutes)


@rule("auction-closed", article="Annex 7.B")
def has_opened(window: Window, now: datetime) -> str | None:
    if now < window.opens_at:
        return f"The {window.name} opens at {label(window.opens_at)}."
    return None


@rule("auction-closed", article="Annex 7.B")
def has_not_closed(window: Window, now: datetime) -> str | None:
    if now >= window.closes_at:
        return f"The {window.name} closed at {label(window.closes_at)}."
    return None


@rule("contract-invalid", article="Annex 7.A")
def may_take_part(
    standing: Standing, day: date, now: datetime, figures: AuctionFigures
) -> str | None:
    if standing.contract_on(day) is None:
        return f"No contract of yours covers {day}. Ask Elia's contract manager."
    # The wait is for a BSP's first auction, so a renewal does not start it again.
    signed_on = min(contract.signed_on for contract in standing.contracts)
    ready_on = add_working_days(signed_on, figures.auction_contract_days)
    if day_of(now) < ready_on:
        return f"Your contract was signed on {signed_on}, so you can bid from {ready_on}."
    if not standing.communication_test_passed:
        return "The communication test is not passed yet. Ask Elia's contract manager."
    if any(_bars(each.start, each.end, now) for each in standing.suspensions) or any(
        each.overlaps(*day_period(day)) for each in standing.suspensions if not each.auctions_only
    ):
        return "Your BSP is suspended from the auctions until Elia lifts that."
    return None


def _bars(start: datetime, end: datetime | None, now: datetime) -> bool:
    return start <= now and (end is None or now < end)
