"""The total cost optimisation of steps 2, 4 and 5, with its tie-breaks (Annex 7.D).

A BSP's all-CCTU bids are one group of options. So are the virtual bids of a direction, which
count as one BSP (notes 17 and 19): each of its options is "the cheapest so many".
"""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from itertools import groupby

from afrr.direction import Direction
from auctions.rules.bids import AllCctuBid, Volumes
from auctions.rules.highs import Solver
from auctions.rules.search import Search
from auctions.rules.shortlist import DOWN, UP, Cap, CostTables, Shortlist
from auctions.rules.virtual import VirtualBid


@dataclass(frozen=True)
class Supply:
    all_cctu: Sequence[AllCctuBid]
    virtual: Mapping[Direction, Sequence[VirtualBid]]


@dataclass(frozen=True)
class Selection:
    all_cctu: tuple[AllCctuBid, ...]
    virtual: Volumes
    """How many of the cheapest virtual bids it takes."""
    costs: Mapping[Direction, int]

    @property
    def cost(self) -> int:
        return sum(self.costs.values())

    @property
    def volumes(self) -> Volumes:
        return Volumes(
            self.virtual.up + sum(bid.up for bid in self.all_cctu),
            self.virtual.down + sum(bid.down for bid in self.all_cctu),
        )


@dataclass(frozen=True, slots=True)
class _Option:
    up: int = 0
    down: int = 0
    cost: int = 0
    bid: AllCctuBid | None = None
    virtual: Direction | None = None
    missing: int = 0
    """For the stand-in of volume that nobody offers."""

    @property
    def volume(self) -> int:
        return self.up + self.down - self.missing


class Optimiser:
    """The optimisations of one auction, which share its tables and its time."""

    def __init__(self, supply: Supply, need: Volumes, seconds: float) -> None:
        self._supply, self._need = supply, need
        self._tables = CostTables(supply.all_cctu, supply.virtual, need)
        self._solver = Solver(seconds)

    def best(self, kept: Volumes, cap: Cap | None = None) -> Selection:
        """The best selection that holds the `kept` cheapest virtual bids."""
        shortlist = self._tables.shortlist(kept, cap)
        groups = list(self._groups(shortlist))
        options = [option for group in groups for option in group]
        search = Search([n for n, group in enumerate(groups) for _ in group], self._solver)
        search.require([-option.up for option in options], -self._need.up)
        search.require([-option.down for option in options], -self._need.down)
        search.require([option.cost for option in options], shortlist.cost)
        if cap is not None:
            search.require([_given_up(option, cap.held) for option in options], shortlist.given_up)
        for criterion in _tie_breaks(options, self._supply):
            search.minimise(criterion)
            if search.settled:
                break
        return _selection([options[index] for index in search.chosen])

    def _groups(self, shortlist: Shortlist) -> Iterator[list[_Option]]:
        for side, counts in shortlist.virtual.items():
            costs = self._tables.virtual_costs[side]
            yield [
                _Option(n * (side is UP), n * (side is DOWN), costs[n], virtual=side)
                for n in counts
            ]
        for bids in shortlist.all_cctu:
            yield [_Option(bid.up, bid.down, bid.cost, bid) if bid else _Option() for bid in bids]
        gaps = map(self._need.beyond, shortlist.covered)
        yield [_Option(gap.up, gap.down, missing=gap.up + gap.down) for gap in gaps]


def _tie_breaks(options: list[_Option], supply: Supply) -> Iterator[list[int]]:
    yield [-option.volume for option in options]
    yield [-(option.volume > 0) for option in options]
    yield [option.volume**2 for option in options]
    yield from _earliest_first(options, supply)


def _earliest_first(options: list[_Option], supply: Supply) -> Iterator[list[int]]:
    """Of two selections, the one with the earliest bid that the other lacks.

    Bids of one group that follow each other in time are settled by one criterion.
    """
    queue: list[tuple[int, int, str | Direction, bool]] = [
        (bid.order, 0, bid.bsp, False) for bid in supply.all_cctu
    ]
    for direction, bids in supply.virtual.items():
        queue += [(bid.order, mw, direction, True) for mw, bid in enumerate(bids, 1)]
    for (group, virtual), members in groupby(sorted(queue), key=lambda entry: entry[2:]):
        run = list(members)
        if virtual:
            places = [mw for _, mw, _, _ in run]
            yield [
                -sum(mw <= option.volume for mw in places) if option.virtual is group else 0
                for option in options
            ]
        else:
            lead = {entry[0]: place - len(run) for place, entry in enumerate(run)}
            yield [lead.get(option.bid.order, 0) if option.bid else 0 for option in options]


def _given_up(option: _Option, held: Volumes) -> int:
    return max(held.of(option.virtual) - option.volume, 0) if option.virtual else 0


def _selection(chosen: list[_Option]) -> Selection:
    bids = tuple(sorted((each.bid for each in chosen if each.bid), key=lambda bid: bid.bsp))
    virtual = {option.virtual: option for option in chosen if option.virtual}
    costs = {
        each: virtual[each].cost + sum(bid.volume_in(each) * bid.price_in(each) for bid in bids)
        for each in Direction
    }
    return Selection(bids, Volumes(virtual[UP].up, virtual[DOWN].down), costs)
