"""Columns, and the headings that name them."""

import re
from collections.abc import Iterable
from dataclasses import dataclass
from functools import lru_cache

from afrr.tables.cells import Cell, fold, read_text
from afrr.tables.units import UNITS, spell_signs

_BRACKETS = re.compile(r"[(\[]([^()\[\]]*)[)\]]")
_ZONES = {"utc", "gmt", "cet", "cest", "local", "brussels"}
_LOCAL = re.compile(r"(?<![a-z])(ces?t|loc(al|ale)|lokaal|brussels)(?![a-z])")
_UTC = re.compile(r"(?<![a-z])(?:utc|gmt)(?![a-z])\s*(?:([-+])\s*([0-9][0-9]?):?([0-9]{2})?)?")
_LONGEST = 200


class Column:
    """A column's name and its other headings. One with a `unit`, even "", holds numbers."""

    def __init__(
        self, name: str, *synonyms: str, required: bool = False, unit: str | None = None
    ) -> None:
        self.name = name
        self.synonyms = synonyms
        self.required = required
        self.unit = unit
        self.keys = frozenset(heading_key(heading) for heading in (name, *synonyms))


@dataclass(frozen=True)
class Heading:
    text: str
    keys: tuple[str, ...]
    """What it may be known by, the fullest first."""
    unit: str | None = None
    zone: str = ""
    """Such as "utc", "utc+01:00" or "local", where it says so."""
    month_first: bool = False

    def column_among(self, columns: Iterable[Column]) -> Column | None:
        return next((column for key in self.keys for column in columns if key in column.keys), None)


def heading_key(cell: Cell) -> str:
    """A heading without case, accents, punctuation, brackets and unit: "gudvaliduntil"."""
    return read_heading(cell).keys[-1]


@lru_cache(maxsize=1024)
def read_heading(cell: Cell) -> Heading:
    text = read_text(cell)[:_LONGEST]
    remarks = [_words(remark) for remark in _BRACKETS.findall(text)]
    words, unit = _without_unit(_words(_BRACKETS.sub(" ", text)))
    for remark in remarks:
        unit = _without_unit(["", *remark])[1] or unit
    every_word = _words(text)
    if len(words) > 1 and words[-1] in _ZONES:
        words = words[:-1]
    elif len(words) > 1 and words[0] in _ZONES:
        words = words[1:]
    return Heading(
        text,
        keys=("".join(every_word), "".join(words)),
        unit=unit,
        zone=zone_in(text.lower()),
        month_first="mmddyy" in "".join(every_word) and "yymmdd" not in "".join(every_word),
    )


def zone_in(text: str) -> str:
    """Of text in lower case."""
    if _LOCAL.search(text):
        return "local"
    if (found := _UTC.search(text)) is None:
        return ""
    return f"utc{found[1]}{int(found[2]):02}:{found[3] or '00'}" if found[1] else "utc"


def _words(text: str) -> list[str]:
    return [word for part in re.split(r"[\s_/,.:-]+", spell_signs(text)) if (word := fold(part))]


def _without_unit(words: list[str]) -> tuple[list[str], str | None]:
    for kept in range(max(1, len(words) - 4), len(words)):
        if unit := UNITS.get("".join(words[kept:])):
            return words[: kept - 1 if words[kept - 1] in ("in", "en") else kept], unit
    return words, None
