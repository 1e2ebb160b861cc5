from dataclasses import dataclass
from datetime import date
from decimal import Decimal

from afrr.direction import Direction


@dataclass(frozen=True, slots=True)
class Obligation:
    awarded: int = 0
    transferred: int = 0
    """Taken, less given."""

    @property
    def total(self) -> int:
        return self.awarded + self.transferred


@dataclass(frozen=True, slots=True)
class Awarded:
    bsp_id: int
    day: date
    cctu: int
    direction: Direction
    volume: int
    price: Decimal
