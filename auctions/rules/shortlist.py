"""The least total cost in whole cents, and the only bids that can be in the best selection.

An integer solver alone is not enough: where ladders rise by 5 MW at close or equal prices and the
volume to buy is no multiple of 5, it can search for minutes to prove an optimum. A table of the
best score for every pair of volumes takes a time that no prices can change.

A score is a complex number, as NumPy orders those by their real part and then by the other: the
cost, and then the first three tie-breaks. Both parts are whole and small enough to be exact.
"""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from itertools import accumulate, groupby

import numpy as np
from numpy.typing import NDArray

from afrr.direction import Direction
from auctions.rules.bids import AllCctuBid, Volumes
from auctions.rules.highs import SolverFailed, Whole
from auctions.rules.virtual import VirtualBid

UP, DOWN = Direction.UP, Direction.DOWN
Scores = NDArray[np.complex128]
_MOST_CELLS = 2_000_000


@dataclass(frozen=True)
class Cap:
    """Step 5: stay within `cost`, and give up as few of the virtual bids `held` as that takes."""

    cost: int
    held: Volumes


@dataclass(frozen=True)
class Shortlist:
    cost: int
    given_up: int
    covered: list[Volumes]
    """The need; in a shortage, each way to cover as much of it as can be."""
    virtual: Mapping[Direction, list[int]]
    """How many virtual bids may be taken."""
    all_cctu: list[list[AllCctuBid | None]]
    """For each BSP, its bids that may win, and None if it may win nothing."""


class CostTables:
    def __init__(
        self,
        bids: Sequence[AllCctuBid],
        virtual: Mapping[Direction, Sequence[VirtualBid]],
        need: Volumes,
    ) -> None:
        self.need = need
        self.virtual_costs = {
            side: list(accumulate((bid.price for bid in virtual[side]), initial=0))
            for side in Direction
        }
        by_bsp = groupby(sorted(bids, key=lambda bid: (bid.bsp, bid.order)), lambda bid: bid.bsp)
        self._offers = [list(offer) for _, offer in by_bsp]
        up, down = (min(need.of(side), self._most(side) + 1) + 1 for side in Direction)
        shares = [max(bid.up + bid.down for bid in offer) for offer in self._offers]
        shares += [len(virtual[side]) for side in Direction]
        self._per_bsp = sum(share**2 for share in shares) + 1
        self._per_mw = self._per_bsp * (len(shares) + 1)
        if up * down > _MOST_CELLS or self._per_mw * (sum(shares) + 1) > 2**53:
            raise SolverFailed("The volumes are too large for one auction.")
        # Table n has the best score for at least [up, down] MW from the first n BSPs.
        self._tables: list[Scores] = [np.full((up, down), np.inf, dtype=complex)]
        self._tables[0][0, 0] = 0
        for offer in self._offers:
            self._tables.append(self._with_offer(self._tables[-1], offer))

    def shortlist(self, kept: Volumes, cap: Cap | None) -> Shortlist:
        """For the selections that hold the `kept` cheapest virtual bids."""
        ups, downs = (self._counts(side, kept.of(side)) for side in Direction)
        covered = self._most_covered(int(ups[-1]), int(downs[-1]))
        rest_up = self._rest(covered[:, 0, None] - ups, 0)[:, :, None]
        rest_down = self._rest(covered[:, 1, None] - downs, 1)[:, None, :]
        # By what is covered, the number of virtual bids up, and the number down.
        totals = self._tables[-1][rest_up, rest_down] + np.add.outer(
            self._virtual_scores(UP, ups), self._virtual_scores(DOWN, downs)
        )
        given_up = 0
        if cap is not None:
            lost = np.add.outer(
                np.maximum(cap.held.up - ups, 0), np.maximum(cap.held.down - downs, 0)
            )
            given_up = int(lost[(totals.real <= cap.cost).any(axis=0)].min())
            totals[:, lost > given_up] = np.inf
        way, up, down = np.nonzero(totals == totals.min())
        return Shortlist(
            int(totals.min().real),
            given_up,
            [Volumes(*pair) for pair in covered[np.unique(way)].tolist()],
            {UP: np.unique(ups[up]).tolist(), DOWN: np.unique(downs[down]).tolist()},
            list(self._trace(rest_up[way, up, 0], rest_down[way, 0, down])),
        )

    def _score(self, volume: int, cost: int) -> complex:
        """For one BSP's share: more volume, then more BSPs, then the least sum of squares."""
        return complex(cost, volume**2 - self._per_bsp * (volume > 0) - self._per_mw * volume)

    def _virtual_scores(self, side: Direction, counts: Whole) -> list[complex]:
        return [self._score(n, self.virtual_costs[side][n]) for n in counts.tolist()]

    def _most(self, side: Direction) -> int:
        return sum(max(bid.volume_in(side) for bid in offer) for offer in self._offers)

    def _counts(self, side: Direction, kept: int) -> Whole:
        """Past the need, only a virtual bid that costs nothing can be in an optimum."""
        costs, need = self.virtual_costs[side], self.need.of(side)
        return np.array([n for n in range(kept, len(costs)) if n <= need or costs[n] == 0])

    def _most_covered(self, virtual_up: int, virtual_down: int) -> Whole:
        reached = np.argwhere(np.isfinite(self._tables[-1])) + np.array([virtual_up, virtual_down])
        covered = np.minimum(reached, (self.need.up, self.need.down))
        sums = covered.sum(axis=1)
        return np.unique(covered[sums == sums.max()], axis=0)

    def _rest(self, volumes: Whole, axis: int) -> Whole:
        """A table that stops short of the need ends on a volume that nothing reaches."""
        return np.clip(volumes, 0, self._tables[0].shape[axis] - 1)

    def _trace(self, ups: Whole, downs: Whole) -> Iterator[list[AllCctuBid | None]]:
        """Back through the tables, along every way that gives those volumes their best score."""
        for number, offer in reversed(list(enumerate(self._offers))):
            before, best = self._tables[number], self._tables[number + 1][ups, downs]
            reached = np.zeros(before.shape, dtype=bool)
            possible = []
            for bid in (None, *offer):
                up, down, cost = (bid.up, bid.down, bid.cost) if bid else (0, 0, 0)
                rest_up, rest_down = np.maximum(ups - up, 0), np.maximum(downs - down, 0)
                if (
                    fits := before[rest_up, rest_down] + self._score(up + down, cost) == best
                ).any():
                    possible.append(bid)
                    reached[rest_up[fits], rest_down[fits]] = True
            yield possible
            ups, downs = np.nonzero(reached)

    def _with_offer(self, table: Scores, offer: Sequence[AllCctuBid]) -> Scores:
        rows, columns = table.shape
        reach_up = min(max(bid.up for bid in offer), rows)
        reach_down = min(max(bid.down for bid in offer), columns)
        # A bid may give more than is left to buy, so the table's edge goes on below zero.
        padded = np.pad(table, ((reach_up, 0), (reach_down, 0)), mode="edge")
        best = table.copy()
        for bid in offer:
            top, left = max(reach_up - bid.up, 0), max(reach_down - bid.down, 0)
            rest = padded[top : top + rows, left : left + columns]
            np.minimum(best, rest + self._score(bid.up + bid.down, bid.cost), out=best)
        return best
