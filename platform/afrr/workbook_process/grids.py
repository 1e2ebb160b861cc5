"""A sheet as a library gives it, and its rows as `afrr.tables` takes them."""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any, NamedTuple

Rows = list[tuple[int, list[Any]]]


class Declined(Exception):
    """Its text is "rows", "cells", "password" or "damaged"."""


@dataclass
class Budget:
    rows: int
    cells: int

    def spend(self, *, rows: int = 0, cells: int = 0) -> None:
        self.rows -= rows
        self.cells -= cells
        if self.rows < 0 or self.cells < 0:
            raise Declined("rows" if self.rows < 0 else "cells")


class Merge(NamedTuple):
    """Cells merged downward, counted from 0."""

    column: int
    top: int
    bottom: int


class Grid(NamedTuple):
    name: str
    cells: list[list[Any]]
    merges: Iterable[Merge]


def filled_rows(grid: Grid, budget: Budget) -> Rows:
    texts: dict[str, str] = {}
    rows = []
    for number, cells in enumerate(grid.cells, 1):
        for place, cell in enumerate(cells):
            if isinstance(cell, str):
                cells[place] = texts.setdefault(cell, cell.replace("\0", "").strip())
            elif isinstance(cell, int):
                cells[place] = str(cell).upper() if isinstance(cell, bool) else float(cell)
        if cells.count("") < len(cells):
            rows.append((number, cells))
    budget.spend(rows=len(rows))
    # A person reads a merged cell as standing in each of its rows.
    for column, top, bottom in grid.merges:
        for cells in grid.cells[top + 1 : bottom + 1]:
            if column < len(cells):
                cells[column] = grid.cells[top][column]
    return rows
