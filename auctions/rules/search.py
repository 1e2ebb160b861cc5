"""Narrowing the possible selections by one criterion after another."""

from collections.abc import Sequence

import numpy as np

from auctions.rules.highs import Program, Solver, Whole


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
        self._rows.append(np.array(values, dtype=np.int64))
        self._limits.append(at_most)

    def minimise(self, values: Sequence[int]) -> None:
        """Keep only the selections whose options have the least sum of `values`."""
        program = self._program(np.array(values, dtype=np.int64))
        if self._chosen is None or program.costs[np.searchsorted(self._alive, self._chosen)].any():
            self._chosen = self._alive[self._solver.solve(program)]
        # An option that is worse on its own than the whole optimum is in no optimum.
        least = program.costs[np.searchsorted(self._alive, self._chosen)].sum()
        self._alive = self._alive[program.costs <= least]
        self.require(values, sum(values[option] for option in self.chosen))

    def _program(self, values: Whole) -> Program:
        """Counted from each group's least and in each row's unit, to keep numbers small."""
        groups = self._groups[self._alive]
        matrix = np.array([values, *self._rows])[:, self._alive]
        least = np.minimum.reduceat(matrix, np.unique(groups, return_index=True)[1], axis=1)
        matrix -= least[:, groups]
        limits = self._limits - least[1:].sum(axis=1)
        units = np.maximum(np.gcd.reduce(matrix[1:], axis=1), 1)
        return Program(groups, matrix[0], matrix[1:] // units[:, None], limits // units)
