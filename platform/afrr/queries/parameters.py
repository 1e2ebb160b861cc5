from dataclasses import dataclass
from datetime import date
from decimal import Decimal

from afrr.figures import Figures, Schedule
from afrr.models import ParameterValue
from afrr.rules.gates import GateFigures, Gates


@dataclass(frozen=True)
class Parameters:
    """Every change that Elia made to a market parameter, oldest first."""

    changes: tuple[tuple[date, str, Decimal], ...]

    def of(self, kind: type[Figures]) -> Schedule[Figures]:
        return Schedule(kind, self.changes)

    def gates(self) -> Gates:
        return Gates(self.of(GateFigures))


def load_parameters() -> Parameters:
    rows = ParameterValue.objects.order_by("id").values_list("valid_from", "name", "value")
    return Parameters(tuple(rows))
