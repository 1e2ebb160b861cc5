"""Whether a BSP may take part at an instant (Annex 9.E, II.6.1)."""

from dataclasses import dataclass
from datetime import date, datetime

from afrr.market_time import QUARTER_HOUR, day_of


@dataclass(frozen=True)
class ContractTerm:
    signed_on: date
    valid_from: date
    valid_until: date


@dataclass(frozen=True)
class Suspended:
    start: datetime
    end: datetime | None
    auctions_only: bool = False

    def overlaps(self, start: datetime, end: datetime) -> bool:
        return self.start < end and (self.end is None or start < self.end)


@dataclass(frozen=True)
class Standing:
    communication_test_passed: bool
    contracts: tuple[ContractTerm, ...]
    suspensions: tuple[Suspended, ...] = ()

    def contract_on(self, day: date) -> ContractTerm | None:
        return next((c for c in self.contracts if c.valid_from <= day <= c.valid_until), None)

    def is_suspended(self, start: datetime) -> bool:
        """Whether a suspension from the whole service touches that quarter-hour."""
        end = start + QUARTER_HOUR
        return any(not s.auctions_only and s.overlaps(start, end) for s in self.suspensions)

    def obstacle(self, start: datetime) -> str | None:
        """What keeps the BSP out of a quarter-hour, as a sentence for that BSP."""
        if self.contract_on(day_of(start)) is None:
            return f"No contract of yours covers {day_of(start)}. Ask Elia's contract manager."
        if not self.communication_test_passed:
            return "The communication test is not passed yet. Ask Elia's contract manager."
        if self.is_suspended(start):
            return "Your BSP is suspended. You can only lower or withdraw until Elia lifts that."
        return None
