"""The rules for a transfer of obligation (II.10, Annex 8).

What is found in one party's position is worded for that party alone.
"""

from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass
from datetime import datetime, timedelta
from decimal import Decimal

from afrr.direction import Direction
from afrr.figures import figure, market_figures
from afrr.market_time import DAY, day_of, is_quarter_hour, label, quarter_hours_between
from afrr.money import plain
from afrr.refusals import Rule, Violation, rule
from afrr.rules.standing import Standing
from transfers.rules.awards import volume_is_whole

PARTY = Rule("transfer-party", "II.10.4")
CONTRACT = Rule("contract-invalid", "Annex 8.A")
OVER_OBLIGATION = Rule("transfer-over-obligation", "II.10.1", "volume")
LONGEST_RUN = 31 * DAY


@market_figures
@dataclass(frozen=True)
class TransferFigures:
    transfer_minutes: int = figure(
        30,
        "Transfers close before their first quarter-hour",
        unit="min",
        article="Annex 8.A",
        least=5,
        most=1440,
    )


@dataclass(frozen=True)
class Terms:
    giver_id: int
    taker_id: int
    direction: Direction
    start: datetime
    end: datetime
    volume: int | Decimal

    @property
    def starts(self) -> list[datetime]:
        return quarter_hours_between(self.start, self.end)

    def closes_at(self, figures: TransferFigures) -> datetime:
        return self.start - timedelta(minutes=figures.transfer_minutes)

    def other_than(self, bsp_id: int) -> int:
        return self.taker_id if bsp_id == self.giver_id else self.giver_id


@dataclass(frozen=True)
class Position:
    """One party's figures, in the transfer's direction."""

    standing: Standing
    obligation: Mapping[datetime, int]
    afrr_max: Callable[[datetime], Decimal]


def check_terms(terms: Terms, proposer_id: int) -> list[Violation]:
    """Whether a proposal makes sense at all. Positions are judged only if it does."""
    found = [
        _check_parties(terms, proposer_id),
        period_is_whole_quarter_hours(terms),
        period_is_bounded(terms),
        volume_is_whole(Decimal(terms.volume)),
    ]
    return [violation for violation in found if violation]


@rule("quarter-hour", article="II.10.1", field="start")
def period_is_whole_quarter_hours(terms: Terms) -> str | None:
    if not (is_quarter_hour(terms.start) and is_quarter_hour(terms.end)):
        return "A transfer starts and ends on a quarter-hour: at :00, :15, :30 or :45."
    return None if terms.start < terms.end else "A transfer must end after it starts."


@rule("transfer-too-long", article="Decision", field="end")
def period_is_bounded(terms: Terms) -> str | None:
    if terms.end - terms.start <= LONGEST_RUN:
        return None
    return f"A transfer covers at most {LONGEST_RUN.days} days. Split it."


@rule("transfer-closed", article="Annex 8.A", field="start")
def transfer_is_open(start: datetime, closes_at: datetime, now: datetime) -> str | None:
    if now < closes_at:
        return None
    return f"Transfers from {label(start)} closed at {label(closes_at)}. Propose a later start."


def check_own_side(terms: Terms, bsp_id: int, position: Position) -> Iterator[Violation]:
    if uncovered := _first_uncovered(terms, position.standing):
        yield CONTRACT.broken(f"No contract of yours covers {day_of(uncovered)}.")
    if bsp_id == terms.giver_id:
        found = [_giver_has_the_volume(terms, position)]
    else:
        found = [taker_has_room(terms, position), _taker_is_not_suspended(terms, position)]
    yield from filter(None, found)


def check_other_contract(terms: Terms, standing: Standing) -> Violation | None:
    if _first_uncovered(terms, standing):
        return CONTRACT.broken("The other party has no contract that covers the whole period.")
    return None


def check_other_side(terms: Terms, bsp_id: int, position: Position) -> Iterator[Violation]:
    """The same checks on the other party, with no figure and no quarter-hour."""
    message = "The other party cannot carry out this transfer as things stand. It can see why."
    for found in check_own_side(terms, bsp_id, position):
        yield Violation(found.rule, found.article, message)


@rule("transfer-over-max", article="Annex 8.A", field="volume")
def taker_has_room(terms: Terms, position: Position) -> str | None:
    for start in terms.starts:
        total, most = position.obligation.get(start, 0) + terms.volume, position.afrr_max(start)
        if total > most:
            return (
                f"Your obligation at {label(start)} would be {total:.0f} MW {terms.direction}, "
                f"more than your aFRR max of {plain(most)} MW."
            )
    return None


def _giver_has_the_volume(terms: Terms, position: Position) -> Violation | None:
    for start in terms.starts:
        if (held := position.obligation.get(start, 0)) < terms.volume:
            return OVER_OBLIGATION.broken(
                f"Your obligation at {label(start)} is {held} MW {terms.direction}, "
                f"so you cannot give {terms.volume:.0f} MW."
            )
    return None


def _taker_is_not_suspended(terms: Terms, position: Position) -> Violation | None:
    if any(map(position.standing.is_suspended, terms.starts)):
        return CONTRACT.broken("Your BSP is suspended then, so it cannot take an obligation.")
    return None


def _first_uncovered(terms: Terms, standing: Standing) -> datetime | None:
    return next((s for s in terms.starts if standing.contract_on(day_of(s)) is None), None)


def _check_parties(terms: Terms, proposer_id: int) -> Violation | None:
    if terms.giver_id == terms.taker_id:
        return PARTY.broken("The giver and the taker must be two different BSPs.", field="taker")
    if proposer_id not in (terms.giver_id, terms.taker_id):
        return PARTY.broken("You can only propose a transfer that you give or take.", field="giver")
    return None
