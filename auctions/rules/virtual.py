"""Step 1: virtual bids of 1 MW for the whole day, out of single-CCTU bids (Annex 7.D)."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from itertools import repeat

from afrr.direction import Direction
from afrr.market_time import CCTUS
from auctions.rules.bids import SingleCctuBid


@dataclass(frozen=True)
class VirtualBid:
    parts: tuple[SingleCctuBid, ...]
    price: int

    @property
    def order(self) -> int:
        """It is as old as the last of its six parts."""
        return max(part.order for part in self.parts)


def virtual_bids(bids: Sequence[SingleCctuBid], direction: Direction) -> list[VirtualBid]:
    """Cheapest first. The CCTU with the least volume decides how many there are."""
    rankings = [megawatts(bids, cctu, direction) for cctu in CCTUS]
    return [VirtualBid(parts, _mean_price(parts)) for parts in zip(*rankings, strict=False)]


def megawatts(
    bids: Iterable[SingleCctuBid], cctu: int, direction: Direction
) -> Iterator[SingleCctuBid]:
    """A CCTU's merit order, each bid once for every MW. Equal prices: earliest first."""
    there = (bid for bid in bids if bid.cctu == cctu and bid.direction is direction)
    for bid in sorted(there, key=lambda bid: (bid.price, bid.order)):
        yield from repeat(bid, bid.volume)


def _mean_price(parts: tuple[SingleCctuBid, ...]) -> int:
    """In whole cents, half up."""
    return (2 * sum(part.price for part in parts) + len(parts)) // (2 * len(parts))
