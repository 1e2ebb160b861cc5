"""The rows under a line of headings, read a column at a time."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, replace
from datetime import date
from decimal import Decimal
from functools import cached_property, partial
from typing import TypeVar

from afrr.direction import Direction
from afrr.refusals import Refusal, Unreadable, Violation, unreadable
from afrr.tables import cells, limits, numbers, stamps
from afrr.tables.cells import BadCell, Cell
from afrr.tables.headings import Column, Heading
from afrr.tables.sheets import Row, Sheet

T = TypeVar("T")


@dataclass(frozen=True)
class Place:
    """Where a column was found."""

    column: Column
    position: int
    heading: Heading


class Table:
    """Each reader gives one value per row: None where the cell is empty or could not be read.

    Rows that could not be read are in `failed`, and why in `errors`.
    """

    def __init__(
        self, sheet: Sheet, rows: Sequence[Row], places: Mapping[str, Place], notes: Sequence[str]
    ) -> None:
        self.sheet = sheet
        self.places = places
        self.title: Sequence[Row] = ()
        """The rows above the headings."""
        self.rows = [row.number for row in rows]
        self.errors: list[Violation] = []
        self.failed: set[int] = set()
        self.assumed_mark: str | None = None
        """The decimal mark where the file proves none: "." for files that programs write."""
        self._cells = [row.cells for row in rows]
        self._notes = list(notes)

    def __len__(self) -> int:
        return len(self.rows)

    def has(self, name: str) -> bool:
        return name in self.places

    @property
    def description(self) -> list[str]:
        """How the file was read, in sentences for the person who sent it."""
        mark = {",": ["Decimal comma"], ".": ["Decimal point"], None: []}[self._proven_mark]
        return self._notes + mark

    def note(self, sentence: str) -> None:
        if sentence not in self._notes:
            self._notes.append(sentence)

    def fail(self, index: int, name: str | None, message: str) -> None:
        self.reject(index, unreadable(message, field=name))

    def reject(self, index: int, violation: Violation) -> None:
        self.failed.add(index)
        self.errors.append(replace(violation, index=index, row=self.rows[index]))
        if len(self.errors) > limits.MAX_ERRORS:
            raise Unreadable(
                "Too many cells cannot be read; nothing was saved", self.sorted_errors()
            )

    def sorted_errors(self) -> list[Violation]:
        return sorted(self.errors, key=lambda error: error.index or 0)

    def check(self) -> None:
        """Refuse the file if any row could not be read."""
        if errors := self.sorted_errors():
            kind = Unreadable if any(error.rule == "unreadable" for error in errors) else Refusal
            title = f"{len(self.failed)} of {len(self)} rows cannot be read; nothing was saved"
            raise kind(title, errors)

    def cells(self, name: str) -> list[Cell]:
        if name not in self.places:
            return [""] * len(self)
        position = self.places[name].position
        return [row[position] if position < len(row) else "" for row in self._cells]

    def read(
        self, name: str, parse: Callable[[Cell], T | None], *, required: bool | None = None
    ) -> list[T | None]:
        """Any other kind of column. `parse` sees each distinct value once, and raises BadCell."""
        if (place := self.places.get(name)) is None:
            return [None] * len(self)
        required = place.column.required if required is None else required
        column = self.cells(name)
        values: dict[Cell, T | None] = {}
        faults: dict[Cell, str] = {}
        for cell in set(column):
            try:
                values[cell] = _parsed(cell, parse)
            except BadCell as fault:
                faults[cell] = f"{place.heading.text}: {cells.quoted(cell)} {fault}"
            else:
                if required and values[cell] is None:
                    faults[cell] = f"{place.heading.text}: a value is needed here."
        for index, cell in enumerate(column if faults else ()):
            if cell in faults:
                self.fail(index, name, faults[cell])
        return [values.get(cell) for cell in column]

    def texts(self, name: str) -> list[str | None]:
        return self.read(name, cells.read_text)

    def numbers(self, name: str, *, required: bool | None = None) -> list[Decimal | None]:
        return self.read(name, _or_none(partial(self.number, name)), required=required)

    def number(self, name: str, cell: Cell) -> Decimal:
        """One cell, by the column's unit and the file's decimal mark."""
        unit = self.places[name].column.unit or ""
        return numbers.read_number(cell, self._proven_mark or self.assumed_mark, unit)

    def integers(self, name: str) -> list[int | None]:
        def whole(cell: Cell) -> int:
            if (number := self.number(name, cell)) % 1:
                raise BadCell("is not a whole number.")
            return int(number)

        return self.read(name, _or_none(whole))

    def flags(self, name: str) -> list[bool | None]:
        return self.read(name, _or_none(cells.read_flag))

    def directions(self, name: str) -> list[Direction | None]:
        return self.read(name, cells.read_direction)

    def choices(self, name: str, choices: Mapping[str, T], expected: str) -> list[T | None]:
        """`choices` maps each word to its value; `expected` reads "low, medium or high"."""
        folded = {cells.fold(word): value for word, value in choices.items()}
        return self.read(name, _or_none(lambda cell: cells.read_choice(cell, folded, expected)))

    def eans(self, name: str) -> list[str | None]:
        return self.read(name, _or_none(cells.read_ean))

    def ean_lists(self, name: str) -> list[tuple[str, ...] | None]:
        return self.read(name, _or_none(cells.read_eans))

    def days(self, name: str) -> list[date | None]:
        return self.read(name, _or_none(self.dated(name, stamps.read_day)))

    def dated(self, name: str, parse: Callable[..., T]) -> Callable[[Cell], T]:
        """`parse`, in the column's order of day and month. One American date casts doubt on all."""
        month_first = self.has(name) and self.places[name].heading.month_first
        american = min(filter(stamps.is_month_first, set(self.cells(name))), key=str, default=None)

        def read(cell: Cell) -> T:
            if american and not month_first and stamps.has_numeric_day(cell):
                raise BadCell(
                    f"cannot be trusted: dates are read day first, but this column has "
                    f"{cells.quoted(american)}, with the month first. Write them as 2027-03-02."
                )
            return parse(cell, month_first=month_first)

        return read

    @cached_property
    def _proven_mark(self) -> str | None:
        numeric = [name for name, place in self.places.items() if place.column.unit is not None]
        return numbers.decimal_mark_of({cell for name in numeric for cell in self.cells(name)})


def _parsed(cell: Cell, parse: Callable[[Cell], T | None]) -> T | None:
    if cells.is_spreadsheet_error(cell):
        raise BadCell("is a formula without a result. Mend it, or recalculate and save the file.")
    return None if cell == "" else parse(cell)


def _or_none(parse: Callable[[Cell], T]) -> Callable[[Cell], T | None]:
    return lambda cell: None if cells.is_not_applicable(cell) else parse(cell)
