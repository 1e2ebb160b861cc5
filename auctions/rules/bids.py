"""Capacity bids as values. Prices are cents per MW and hour, costs cents per hour."""

from collections.abc import Iterable
from dataclasses import dataclass

from afrr.direction import Direction


@dataclass(frozen=True, slots=True)
class Volumes:
    up: int = 0
    down: int = 0

    def of(self, direction: Direction) -> int:
        return self.up if direction is Direction.UP else self.down

    def beyond(self, other: "Volumes") -> "Volumes":
        return Volumes(max(self.up - other.up, 0), max(self.down - other.down, 0))

    def as_json(self) -> dict[str, int]:
        return {"up": self.up, "down": self.down}

    def __bool__(self) -> bool:
        return bool(self.up or self.down)

    def __str__(self) -> str:
        return f"{self.up} MW up and {self.down} MW down"


@dataclass(frozen=True, slots=True)
class AllCctuBid:
    """Indivisible, for the whole day (Annex 7.C)."""

    up: int
    down: int
    price_up: int
    price_down: int
    bsp: str = ""
    order: int = 0
    """Its place in the order of submission, which also tells it from every other bid."""

    @property
    def volumes(self) -> Volumes:
        return Volumes(self.up, self.down)

    @property
    def cost(self) -> int:
        return self.up * self.price_up + self.down * self.price_down

    def volume_in(self, direction: Direction) -> int:
        return self.up if direction is Direction.UP else self.down

    def price_in(self, direction: Direction) -> int:
        return self.price_up if direction is Direction.UP else self.price_down


@dataclass(frozen=True, slots=True)
class SingleCctuBid:
    """Divisible down to 1 MW, for one block and direction (Annex 7.C)."""

    cctu: int
    direction: Direction
    volume: int
    price: int
    bsp: str = ""
    order: int = 0

    def volume_in(self, direction: Direction) -> int:
        return self.volume if direction is self.direction else 0


Bid = AllCctuBid | SingleCctuBid


def all_cctu(bids: Iterable[Bid]) -> list[AllCctuBid]:
    return [bid for bid in bids if isinstance(bid, AllCctuBid)]


def single_cctu(bids: Iterable[Bid]) -> list[SingleCctuBid]:
    return [bid for bid in bids if isinstance(bid, SingleCctuBid)]
