"""Narrowing the possible selections by one criterion after another.

Each optimum becomes a limit for the criteria after it. The linear relaxation bounds what taking
an option must cost, so options that cannot be part of an optimum never reach the integer solver.
That keeps ten thousand bids and a row of tie-breaks fast, and gives up no exactness.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from auctions.rules.highs import Program, Real, Solver, SolverFailed, Whole

_FIRST_TRY = 150


@dataclass(frozen=True)
class _Bound:
    """No selection costs less than `least` plus the `excess` of each of its options."""

    least: float
    excess: Real

    def within(self, cost: int) -> Whole:
        return np.flatnonzero(self.least + self.excess <= cost)


class Search:
    """`groups` numbers each option's group, from 0 and ascending. One of each is chosen."""

    def __init__(self, groups: Sequence[int], solver: Solver) -> None:
        self._groups = np.array(groups, dtype=np.int64)
        self._solver = solver
        self._alive: Whole = np.arange(len(groups))
        self._rows: list[Whole] = []
        self._limits: list[int] = []
        self._chosen: Whole | None = None

    @property
    def settled(self) -> bool:
        return self._chosen is not None and len(self._alive) == len(self._chosen)

    @property
    def chosen(self) -> list[int]:
        return [] if self._chosen is None else self._chosen.tolist()

    def require(self, values: Sequence[int], at_most: int) -> None:
        """A limit of your own comes before the first criterion."""
        self._rows.append(np.array(values, dtype=np.int64))
        self._limits.append(at_most)

    def minimise(self, values: Sequence[int]) -> None:
        """Keep only the selections whose options have the least sum of `values`."""
        if self.settled:
            return
        program = self._program(np.array(values, dtype=np.int64))
        known = None if self._chosen is None else np.searchsorted(self._alive, self._chosen)
        if known is not None and program.cost_of(known) == 0:
            self._alive = self._alive[program.costs == 0]
            return
        rounded, prices = self._solver.relax(program)
        bound = _bound(program, prices)
        if program.allows(rounded):
            known = _cheaper(program, rounded, known)
        best = self._optimum(program, bound, known)
        self._chosen = self._alive[best]
        self._alive = self._alive[bound.within(program.cost_of(best))]
        self.require(values, sum(values[option] for option in self.chosen))

    def _program(self, values: Whole) -> Program:
        """Counted from each group's least, which keeps the solver's numbers small."""
        groups = self._groups[self._alive]
        matrix = np.array([values, *self._rows])[:, self._alive]
        least = _least_by_group(matrix, groups)
        matrix -= least[:, groups]
        return Program(groups, matrix[0], matrix[1:], self._limits - least[1:].sum(axis=1))

    def _optimum(self, program: Program, bound: _Bound, best: Whole | None) -> Whole:
        """Try the most promising options first, until none is left out that could do better."""
        ranked = np.sort(bound.excess)
        size = _FIRST_TRY
        while True:
            rivals = len(ranked) if best is None else len(bound.within(program.cost_of(best) - 1))
            if best is not None and not rivals:
                return best
            kept = np.flatnonzero(bound.excess <= ranked[min(size, rivals) - 1])
            if (found := self._solver.solve(program.among(kept))) is not None:
                best = _cheaper(program, kept[found], best)
            if best is None and len(kept) == len(ranked):
                raise SolverFailed("The solver found no selection where there is one.")
            if best is not None and len(bound.within(program.cost_of(best) - 1)) <= len(kept):
                return best
            size = 4 * len(kept)


def _bound(program: Program, prices: Real) -> _Bound:
    """The Lagrangian bound. It holds for any prices of 0 or more, however they were rounded."""
    priced = program.costs + prices @ program.rows
    least = _least_by_group(priced, program.groups)
    rounding = 1e-3 + 1e-12 * priced.max()
    return _Bound(least.sum() - prices @ program.limits - rounding, priced - least[program.groups])


def _cheaper(program: Program, found: Whole, known: Whole | None) -> Whole:
    return found if known is None or program.cost_of(found) < program.cost_of(known) else known


def _least_by_group(values: NDArray[Any], groups: Whole) -> NDArray[Any]:
    starts = np.searchsorted(groups, np.arange(groups[-1] + 1))
    return np.minimum.reduceat(values, starts, axis=-1)
