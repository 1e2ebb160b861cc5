"""Pay for awarded capacity (II.16.2 to II.16.5), and the price that incentives use (Annex 15)."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from datetime import date
from decimal import Decimal
from fractions import Fraction

from afrr.direction import Direction
from afrr.market_time import DAY, cctu_hours


@dataclass(frozen=True)
class Block:
    day: date
    cctu: int
    direction: Direction


@dataclass(frozen=True)
class Awarded:
    block: Block
    volume: int
    price: Decimal

    @property
    def hours(self) -> int:
        return cctu_hours(self.block.day, self.block.cctu)

    @property
    def pay(self) -> Fraction:
        return self.volume * Fraction(self.price) * self.hours


@dataclass(frozen=True)
class Window:
    """Day D and the days before it that an incentive looks back on, in one direction."""

    first: date
    last: date
    direction: Direction

    @classmethod
    def ending(cls, day: date, direction: Direction, days: int) -> "Window":
        return cls(day - (days - 1) * DAY, day, direction)

    def holds(self, block: Block) -> bool:
        return block.direction is self.direction and self.first <= block.day <= self.last

    def awards(self, awards: Iterable[Awarded]) -> list[Awarded]:
        return [award for award in awards if self.holds(award.block)]


@dataclass(frozen=True)
class WeightedPrice:
    """CP_WA, as the two sums that make it."""

    cost: Decimal
    volume: int

    @classmethod
    def of(cls, awards: Sequence[Awarded]) -> "WeightedPrice":
        cost = sum((award.volume * award.price for award in awards), Decimal("0.00"))
        return cls(cost, sum(award.volume for award in awards))

    @property
    def value(self) -> Fraction:
        return Fraction(self.cost) / self.volume if self.volume else Fraction(0)
