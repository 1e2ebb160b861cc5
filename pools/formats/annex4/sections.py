"""Finding parts 4.A to 4.D: by a sheet's name, by a title in it, or by its headings."""

import re
from collections.abc import Iterator
from dataclasses import replace

from afrr.refusals import Unreadable
from afrr.tables import Book, Row, Sheet, heading_key
from pools.formats.annex4 import template

PARTS = ("4.A", "4.B", "4.C", "4.D")
_TITLE = re.compile(r"(?:annexe?|bijlage)?\s*4[ ._-]{0,2}([a-d])(?![a-z0-9])", re.IGNORECASE)
_SEARCHED_ROWS = 30


def sections_of(book: Book) -> dict[str, Sheet]:
    """All four must be there: a list that lacks one would remove its points without a word."""
    found: dict[str, Sheet] = {}
    for sheet in book.sheets:
        for part, section in _parts_of(sheet):
            if found.setdefault(part, section) is not section:
                raise Unreadable(f"The file holds part {part} of Annex 4 twice. Keep one.")
    if missing := [part for part in PARTS if part not in found]:
        raise Unreadable(
            f"The file lacks {', '.join(missing)} of Annex 4. Send all four sheets, also those "
            "with no points. Download your pool to get the template."
        )
    return found


def _parts_of(sheet: Sheet) -> Iterator[tuple[str, Sheet]]:
    titles = [(at, part) for at, row in enumerate(sheet.rows) if (part := _title(row))]
    if len({part for _, part in titles}) > 1:
        ends = [at for at, _ in titles[1:]] + [len(sheet.rows)]
        for (at, part), end in zip(titles, ends, strict=True):
            yield part, replace(sheet, rows=sheet.rows[at + 1 : end])
    elif own := _part_in(sheet.name) or (titles[0][1] if titles else _by_headings(sheet)):
        yield own, replace(sheet, rows=[row for row in sheet.rows if not _title(row)])


def _title(row: Row) -> str | None:
    filled = [cell for cell in row.cells if cell != ""]
    return _part_in(filled[0]) if len(filled) == 1 and isinstance(filled[0], str) else None


def _part_in(text: str) -> str | None:
    match = _TITLE.match(text)
    return f"4.{match[1].upper()}" if match else None


def _by_headings(sheet: Sheet) -> str | None:
    keys = {heading_key(c) for row in sheet.rows[:_SEARCHED_ROWS] for c in row.cells[:100] if c}
    marks = {
        "4.C": template.GRID_USER.keys | template.DECLARATION.keys,
        "4.B": template.VOLUMES[0].keys,
        "4.A": template.AFRR_MAX_UP.keys,
        "4.D": template.GROUP_EAN.keys - template.EAN.keys,
    }
    return next((part for part, mark in marks.items() if keys & mark), None)
