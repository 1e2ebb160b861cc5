"""A file as rows of cells, before anything is known about its columns."""

from dataclasses import dataclass
from typing import NamedTuple

from afrr.tables.cells import Cell


class Row(NamedTuple):
    number: int
    """The row that a spreadsheet shows, or the line of a text file."""
    cells: list[Cell]


@dataclass(frozen=True, eq=False)
class Sheet:
    name: str
    rows: list[Row]
    """Only the rows that hold something."""
    delimiter: str = ""
    """Empty in a workbook."""


@dataclass(frozen=True)
class Book:
    sheets: list[Sheet]
    kind: str
    """csv, xlsx, xls or ods."""
    description: str
