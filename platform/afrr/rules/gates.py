"""When each quarter-hour's gate closes (II.11.6)."""

from dataclasses import dataclass
from datetime import datetime, timedelta

from afrr.figures import Schedule, figure, market_figures
from afrr.market_time import QUARTER_HOUR, at, day_of, floor_quarter_hour

LONGEST_LEAD = timedelta(minutes=120)


@market_figures
@dataclass(frozen=True)
class GateFigures:
    gate_minutes: int = figure(
        25, "Gate closure before the quarter-hour", unit="min", article="II.1", least=5, most=120
    )


class Gates:
    def __init__(self, figures: Schedule[GateFigures]) -> None:
        self._figures = figures
        self._closures: dict[datetime, datetime] = {}

    def closure(self, start: datetime) -> datetime:
        """GCT. Gates close in order, also on a day from which they close earlier."""
        if (known := self._closures.get(start)) is None:
            last_of_eve = at(day_of(start)) - QUARTER_HOUR
            known = self._closures[start] = max(self._by_lead(start), self._by_lead(last_of_eve))
        return known

    def is_closed(self, start: datetime, now: datetime) -> bool:
        return now >= self.closure(start)

    def first_open(self, now: datetime) -> datetime:
        start = floor_quarter_hour(now)
        while self.is_closed(start, now):
            start += QUARTER_HOUR
        return start

    def _by_lead(self, start: datetime) -> datetime:
        return start - timedelta(minutes=self._figures.at(start).gate_minutes)
