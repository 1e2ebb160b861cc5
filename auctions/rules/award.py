"""The six steps of the award (Annex 7.D), and the second auction's top-up (Annex 7.E)."""

from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from datetime import date
from fractions import Fraction
from itertools import islice, product
from math import floor

from afrr.direction import Direction
from afrr.market_time import CCTUS, cctu_hours
from auctions.rules.bids import Bid, SingleCctuBid, Volumes, all_cctu, single_cctu
from auctions.rules.figures import AuctionFigures
from auctions.rules.selection import Optimiser, Selection, Supply
from auctions.rules.shortlist import Cap
from auctions.rules.virtual import megawatts, virtual_bids

_NOTHING = Selection((), Volumes(), dict.fromkeys(Direction, 0))


@dataclass(frozen=True)
class Lot:
    """Capacity won in one CCTU and direction, paid as bid."""

    bsp: str
    cctu: int
    direction: Direction
    volume: int
    price: int

    def pay(self, day: date) -> int:
        """Cents, for the block's real hours (II.16.4)."""
        return self.volume * self.price * cctu_hours(day, self.cctu)


@dataclass(frozen=True)
class Outcome:
    need: Volumes
    figures: AuctionFigures
    supply: Supply
    step2: Selection
    step3: Volumes
    """The virtual bids held after step 3, those of step 2 included."""
    step4: Selection
    step5: Selection | None
    topped_up: Mapping[SingleCctuBid, int]

    @property
    def final(self) -> Selection:
        return self.step5 or self.step4

    @property
    def shortfall(self) -> Volumes:
        """What the six steps left unbought."""
        return self.need.beyond(self.final.volumes)

    def missing(self, cctu: int, direction: Direction) -> int:
        """What is still unbought after the top-up."""
        extra = (
            mw
            for bid, mw in self.topped_up.items()
            if (bid.cctu, bid.direction) == (cctu, direction)
        )
        return self.shortfall.of(direction) - sum(extra)

    def singles_won(self) -> Counter[SingleCctuBid]:
        """Step 6: from the virtual bids back to the MW that they were made of."""
        won = Counter(self.topped_up)
        for direction, bids in self.supply.virtual.items():
            for bid in bids[: self.final.virtual.of(direction)]:
                won.update(bid.parts)
        return won

    def lots(self) -> list[Lot]:
        """One for each BSP, CCTU, direction and price."""
        won: Counter[tuple[str, int, Direction, int]] = Counter()
        for bid, cctu, direction in product(self.final.all_cctu, CCTUS, Direction):
            won[bid.bsp, cctu, direction, bid.price_in(direction)] += bid.volume_in(direction)
        for single, mw in self.singles_won().items():
            won[single.bsp, single.cctu, single.direction, single.price] += mw
        lots = [Lot(bsp, cctu, side, mw, price) for (bsp, cctu, side, price), mw in (+won).items()]
        return sorted(lots, key=lambda lot: (lot.bsp, lot.cctu, -lot.direction.sign, lot.price))


def clear(
    bids: Sequence[Bid], need: Volumes, figures: AuctionFigures, *, top_up: bool, seconds: float
) -> Outcome:
    """Award valid bids. Raises `SolverFailed` rather than give a selection that is not proven."""
    singles = single_cctu(bids)
    supply = Supply(
        sorted((bid for bid in all_cctu(bids) if bid.volumes), key=lambda bid: bid.order),
        {direction: virtual_bids(singles, direction) for direction in Direction},
    )
    if not need or not bids:
        return Outcome(need, figures, supply, _NOTHING, Volumes(), _NOTHING, None, {})
    optimiser = Optimiser(supply, need, seconds)
    step2 = optimiser.best(Volumes())
    step3 = Volumes(*(_merit_order(supply, need, step2, each, figures) for each in Direction))
    step4 = step2 if step3 == step2.virtual else optimiser.best(step3)
    step5 = None
    if step4.cost > (cap := cost_cap(step2, figures)):
        # The contract tries X = 1, 2, … MW, split in every way. The first X that meets the cap is
        # the least that does, so one optimisation finds it.
        step5 = optimiser.best(step2.virtual, Cap(cap, step3))
    extra = _top_up(singles, need, step5 or step4) if top_up else {}
    return Outcome(need, figures, supply, step2, step3, step4, step5, extra)


def reference_cost(step2: Selection, direction: Direction) -> Fraction | None:
    """Cents per MW and hour, never rounded. There is none where nothing was selected."""
    volume = step2.volumes.of(direction)
    return Fraction(step2.costs[direction], volume) if volume else None


def price_limit(step2: Selection, direction: Direction, figures: AuctionFigures) -> int | None:
    """The highest price in whole cents that step 3 takes."""
    if (reference := reference_cost(step2, direction)) is None:
        return None
    return floor(reference * Fraction(figures.rc_factor(direction)) / 100)


def cost_cap(step2: Selection, figures: AuctionFigures) -> int:
    """The highest total in whole cents that needs no step 5."""
    return floor(step2.cost * Fraction(figures.tdc_factor) / 100)


def _merit_order(
    supply: Supply, need: Volumes, step2: Selection, direction: Direction, figures: AuctionFigures
) -> int:
    limit = price_limit(step2, direction, figures)
    wanted = supply.virtual[direction][: need.of(direction)]
    cheap = sum(limit is not None and bid.price <= limit for bid in wanted)
    return max(cheap, step2.virtual.of(direction))


def _top_up(
    singles: Sequence[SingleCctuBid], need: Volumes, final: Selection
) -> dict[SingleCctuBid, int]:
    won: Counter[SingleCctuBid] = Counter()
    for direction in Direction:
        taken, missing = final.virtual.of(direction), need.beyond(final.volumes).of(direction)
        for cctu in CCTUS:
            won.update(islice(megawatts(singles, cctu, direction), taken, taken + missing))
    return dict(won)
