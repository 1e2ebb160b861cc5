"""The incentive for an obligation that was not made available (II.17.2, Annex 15.A)."""

from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from datetime import date, datetime
from fractions import Fraction

from afrr.direction import Direction
from afrr.figures import Schedule
from afrr.market_time import cctu_of, day_of
from settlement.rules.capacity import Awarded, Block, WeightedPrice, Window
from settlement.rules.figures import SettlementFigures


@dataclass(frozen=True)
class Shortfall:
    start: datetime
    direction: Direction
    obligation: int
    made_available: int
    excused: int = 0
    """MW within the grace of a forced outage (II.17.7)."""

    @property
    def short(self) -> int:
        return max(self.obligation - self.made_available - self.excused, 0)

    @property
    def block(self) -> Block:
        return Block(day_of(self.start), cctu_of(self.start), self.direction)


@dataclass(frozen=True)
class ShortBlock:
    """A CCTU that fell short, with every factor of its incentive."""

    block: Block
    shortfalls: tuple[Shortfall, ...]
    window: Window
    non_compliant: int
    """The CCTUs of the window that fell short, this one included."""
    price: WeightedPrice
    own_price: bool
    """False where the BSP won nothing in the window, so that the auction's average stands in."""

    @property
    def not_made_available(self) -> Fraction:
        return Fraction(sum(shortfall.short for shortfall in self.shortfalls), 4)

    @property
    def amount(self) -> Fraction:
        return self.non_compliant * self.not_made_available * self.price.value

    def share(self, shortfall: Shortfall) -> Fraction:
        return self.non_compliant * Fraction(shortfall.short, 4) * self.price.value


def short_blocks(
    shortfalls: Iterable[Shortfall],
    awards: Sequence[Awarded],
    auction_prices: Mapping[Block, WeightedPrice],
    figures: Schedule[SettlementFigures],
    since: date,
) -> list[ShortBlock]:
    """The incentives from `since` on. Earlier shortfalls and awards only fill the windows."""
    by_block: dict[Block, list[Shortfall]] = defaultdict(list)
    for shortfall in sorted(shortfalls, key=lambda each: (each.start, each.direction)):
        if shortfall.short:
            by_block[shortfall.block].append(shortfall)

    def priced(block: Block) -> ShortBlock:
        days = figures.on(block.day).incentive_window_days
        window = Window.ending(block.day, block.direction, days)
        own = window.awards(awards)
        price = WeightedPrice.of(own)
        return ShortBlock(
            block,
            tuple(by_block[block]),
            window,
            non_compliant=sum(map(window.holds, by_block)),
            price=price if own else auction_prices.get(block, price),
            own_price=bool(own),
        )

    return [priced(block) for block in by_block if block.day >= since]
