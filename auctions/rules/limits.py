"""Who may bid in an auction, and how much (Annex 6.A, 7.A, 7.C)."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from datetime import date, datetime
from decimal import Decimal

from afrr.direction import Direction
from afrr.market_time import DAY, add_working_days, cctu_period, day_of, day_period
from afrr.money import plain
from afrr.refusals import rule
from afrr.rules.standing import Standing, Suspended
from auctions.rules.figures import AuctionFigures
from pools.rules.history import Version


@dataclass(frozen=True)
class Limit:
    """What a BSP can sell in one CCTU and direction."""

    afrr_max: Decimal
    held: int = 0
    """Its obligation there already."""
    raised_from: date | None = None
    """The first delivery day for which a raise that is still too fresh will count."""

    @property
    def room(self) -> Decimal:
        return max(self.afrr_max - self.held, Decimal(0))

    def sentence(self) -> str:
        held = f", of which you have sold {self.held} MW there" if self.held else ""
        later = f" Its raise counts from the auction for {self.raised_from}."
        text = f"Your aFRR max is {plain(self.afrr_max)} MW{held}."
        return text + later if self.raised_from else text


Limits = Mapping[tuple[int, Direction], Limit]


def limit_of(
    versions: Sequence[Version],
    day: date,
    cctu: int,
    direction: Direction,
    held: int,
    figures: AuctionFigures,
) -> Limit:
    """The least aFRR max within the CCTU. A cut counts at once, a raise after working days."""
    start, end = cctu_period(day, cctu)
    counted, least, raised_from = Decimal(0), Decimal(0), None
    for version in (each for each in versions if each.start < end):
        listed = version.listing.afrr_max(direction)
        ripe_on = add_working_days(day_of(version.decided_at), figures.auction_raised_max_days)
        if listed <= counted or ripe_on <= day - DAY:
            counted, raised_from = listed, None
        else:
            raised_from = raised_from or ripe_on + DAY
        least = counted if version.start <= start else min(least, counted)
    return Limit(least, held, raised_from)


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
    if any(_bars(suspension, day, now) for suspension in standing.suspensions):
        return "Your BSP is suspended from the auctions until Elia lifts that."
    return None


def _bars(suspension: Suspended, day: date, now: datetime) -> bool:
    running = suspension.start <= now and (suspension.end is None or now < suspension.end)
    return running or (not suspension.auctions_only and suspension.overlaps(*day_period(day)))
