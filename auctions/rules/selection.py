"""The total cost optimisation of steps 2, 4 and 5, with its tie-breaks (Annex 7.D).

A BSP's all-CCTU bids are one group of options. So are the virtual bids of a direction, which
count as one BSP (notes 17 and 19): each of its options is "the cheapest so many".
"""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from itertools import accumulate, groupby

from afrr.direction import Direction
from auctions.rules.bids import AllCctuBid, Volumes
from auctions.rules.highs import Solver
from auctions.rules.search import Search
from auctions.rules.virtual import VirtualBid

UP, DOWN = Direction.UP, Direction.DOWN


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


@dataclass(frozen=True)
class Cap:
    """Step 5: stay within `cost`, and give up as few of the virtual bids `held` as that takes."""

    cost: int
    held: Volumes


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


def optimise(
    supply: Supply, need: Volumes, kept: Volumes, solver: Solver, cap: Cap | None = None
) -> Selection:
    """The best selection that holds the `kept` cheapest virtual bids."""
    groups = [_virtual_options(supply, each, kept.of(each), need.of(each)) for each in Direction]
    groups += _all_cctu_options(supply.all_cctu)
    if short := not _plainly_covers(groups, need):
        groups.append([_Option(up=mw, missing=mw) for mw in range(need.up + 1)])
        groups.append([_Option(down=mw, missing=mw) for mw in range(need.down + 1)])
    options = [option for group in groups for option in group]
    search = Search([number for number, group in enumerate(groups) for _ in group], solver)
    search.require([-option.up for option in options], -need.up)
    search.require([-option.down for option in options], -need.down)
    if cap is not None:
        search.require([option.cost for option in options], cap.cost)
    if short:
        search.minimise([option.missing for option in options])
    if cap is not None:
        search.minimise([_given_up(option, cap.held) for option in options])
    for criterion in _criteria(options, supply):
        search.minimise(criterion)
        if search.settled:
            break
    return _selection([options[index] for index in search.chosen], supply)


def _criteria(options: list[_Option], supply: Supply) -> Iterator[list[int]]:
    yield [option.cost for option in options]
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


def _virtual_options(supply: Supply, direction: Direction, kept: int, need: int) -> list[_Option]:
    totals = accumulate((bid.price for bid in supply.virtual[direction]), initial=0)
    return [
        _Option(mw * (direction is UP), mw * (direction is DOWN), cost, virtual=direction)
        for mw, cost in enumerate(totals)
        # Past the need, only a bid that costs nothing can be in an optimum.
        if kept <= mw and (mw <= need or cost == 0)
    ]


def _all_cctu_options(bids: Sequence[AllCctuBid]) -> list[list[_Option]]:
    by_bsp: defaultdict[str, list[_Option]] = defaultdict(lambda: [_Option()])
    for bid in bids:
        by_bsp[bid.bsp].append(_Option(bid.up, bid.down, bid.cost, bid))
    return list(by_bsp.values())


def _plainly_covers(groups: list[list[_Option]], need: Volumes) -> bool:
    largest = [max(group, key=lambda option: option.volume) for group in groups]
    return not need.beyond(Volumes(sum(o.up for o in largest), sum(o.down for o in largest)))


def _given_up(option: _Option, held: Volumes) -> int:
    return max(held.of(option.virtual) - option.volume, 0) if option.virtual else 0


def _selection(chosen: list[_Option], supply: Supply) -> Selection:
    bids = tuple(option.bid for option in chosen if option.bid)
    virtual = {option.virtual: option for option in chosen if option.virtual}
    costs = {
        each: virtual[each].cost + sum(bid.volume_in(each) * bid.price_in(each) for bid in bids)
        for each in Direction
    }
    return Selection(bids, Volumes(virtual[UP].up, virtual[DOWN].down), costs)
