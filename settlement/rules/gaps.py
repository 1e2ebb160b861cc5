"""What a month still lacks, as runs of quarter-hours."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from datetime import datetime
from enum import StrEnum

from afrr.market_time import QUARTER_HOUR, label
from afrr.refusals import Rule, Violation
from settlement.rules.energy_day import DaySummary


class Lack(StrEnum):
    PRICES = "prices"
    ACTIVATION = "activation"
    TELEMETRY = "telemetry"


_BLOCKING = {
    Lack.PRICES: Rule("prices-missing", "II.16.7"),
    Lack.ACTIVATION: Rule("activation-missing", "II.16.9"),
}
_WORDS = {
    Lack.PRICES: "Marginal prices are missing",
    Lack.ACTIVATION: "Activation data is missing",
    Lack.TELEMETRY: "Steps without any telemetry count as not supplied",
}


@dataclass(frozen=True)
class Gap:
    what: Lack
    start: datetime
    end: datetime

    @property
    def blocks_issue(self) -> bool:
        """Telemetry is the BSP's to send, and Annex 13.C says what its absence comes to."""
        return self.what in _BLOCKING

    @property
    def message(self) -> str:
        return f"{_WORDS[self.what]} from {label(self.start)} to {label(self.end)}."

    def violation(self) -> Violation:
        return _BLOCKING[self.what].broken(self.message)


def gaps_in(days: Iterable[DaySummary]) -> list[Gap]:
    days = list(days)
    lacking = {
        Lack.ACTIVATION: [start for day in days for start in day.without_activation],
        Lack.PRICES: [start for day in days for start in day.without_prices],
        Lack.TELEMETRY: [start for day in days for start in day.without_telemetry],
    }
    return [Gap(what, *run) for what, starts in lacking.items() for run in _runs(sorted(starts))]


def _runs(starts: list[datetime]) -> Iterator[tuple[datetime, datetime]]:
    present = set(starts)
    firsts = (start for start in starts if start - QUARTER_HOUR not in present)
    ends = (start + QUARTER_HOUR for start in starts if start + QUARTER_HOUR not in present)
    return zip(firsts, ends, strict=True)
