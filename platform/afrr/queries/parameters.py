from dataclasses import dataclass
from datetime import date
from decimal import Decimal

from afrr.figures import FIGURES, Figure, Figures, Schedule
from afrr.models import ParameterValue
from afrr.refusals import NotFound
from afrr.rules.gates import GateFigures, Gates


@dataclass(frozen=True)
class History:
    """One parameter, and its value from each day on which it changes."""

    figure: Figure
    changes: list[tuple[date, Decimal]]

    def on(self, day: date) -> Decimal:
        begun = [value for valid_from, value in self.changes if valid_from <= day]
        return begun[-1] if begun else Decimal(self.figure.default)


@dataclass(frozen=True)
class Parameters:
    """Every change that Elia made to a market parameter, oldest first."""

    changes: tuple[tuple[date, str, Decimal], ...]

    def of(self, kind: type[Figures]) -> Schedule[Figures]:
        return Schedule(kind, self.changes)

    def history(self, name: str) -> History:
        if name not in FIGURES:
            raise NotFound("There is no such parameter.")
        by_day = {day: value for day, changed, value in self.changes if changed == name}
        return History(FIGURES[name], sorted(by_day.items()))

    def gates(self) -> Gates:
        return Gates(self.of(GateFigures))


def load_parameters() -> Parameters:
    rows = ParameterValue.objects.order_by("id").values_list("valid_from", "name", "value")
    return Parameters(tuple(rows))
