"""Reading one cell as text, a choice or an EAN."""

import re
import unicodedata
from collections.abc import Mapping
from datetime import date, datetime, time, timedelta
from typing import TypeVar

from stdnum import ean

from afrr.direction import Direction

Cell = str | float | date | datetime | time | timedelta
"""Text is trimmed, and an empty cell is ""."""

T = TypeVar("T")


class BadCell(ValueError):
    """Its text goes on from the cell's value: "is not a number."."""


_YES = "yes y true 1 ja j waar oui o vrai"
_NO = "no n false 0 nee neen onwaar non faux"
_UP = (
    "up upward upwards a01 afrrup op omhoog opwaarts opwaartse opregelen naarboven "
    "hausse alahausse enhausse haut verslehaut"
)
_DOWN = (
    "down downward downwards a02 afrrdown af neer omlaag neerwaarts neerwaartse afwaarts afregelen "
    "naarbeneden baisse alabaisse enbaisse bas verslebas"
)
FLAGS = dict.fromkeys(_YES.split(), True) | dict.fromkeys(_NO.split(), False)
DIRECTIONS = dict.fromkeys(_UP.split(), Direction.UP) | dict.fromkeys(_DOWN.split(), Direction.DOWN)

_NOT_APPLICABLE = re.compile(r"n[./]?a\.?|n\.?v\.?t\.?|s[./]o\.?|néant|[-–—]", re.IGNORECASE)
_SPREADSHEET_ERROR = re.compile(r"#(N/[AB]|[A-Z/0]+[!?]|#+)")
_AS_NUMBER = re.compile(r"\d([.,]\d+)?[eE]\+?0?\d\d|\d{18}[.,]0+|\d{3}([.,]\d{3}){5}")
_LOST_DIGITS = (
    "was stored as a number, and a spreadsheet keeps only 15 of an EAN's 18 digits. Format the "
    "column as Text, then type or paste the EAN again from its source."
)


def fold(text: str) -> str:
    """Letters and digits only, in lower case and without accents."""
    return "".join(filter(str.isalnum, unicodedata.normalize("NFKD", text.casefold())))


def read_text(cell: Cell) -> str:
    if isinstance(cell, str):
        return cell
    return f"{cell:.15g}" if isinstance(cell, float) else str(cell)


def quoted(cell: Cell) -> str:
    text = read_text(cell)
    return f"“{text[:60]}{'…' if len(text) > 60 else ''}”"


def is_not_applicable(cell: Cell) -> bool:
    return isinstance(cell, str) and _NOT_APPLICABLE.fullmatch(cell) is not None


def is_spreadsheet_error(cell: Cell) -> bool:
    return isinstance(cell, str) and _SPREADSHEET_ERROR.fullmatch(cell) is not None


def read_choice(cell: Cell, choices: Mapping[str, T], expected: str) -> T:
    """`choices` is keyed by folded words."""
    text = read_text(cell)
    # Folding drops signs and points, which would turn -1 or "yes?" into a plain yes.
    word = text if "?" in text or not any(map(str.isalpha, text)) else fold(text)
    if word not in choices:
        raise BadCell(f"is not {expected}.")
    return choices[word]


def read_flag(cell: Cell) -> bool:
    return read_choice(cell, FLAGS, "yes or no")


def read_direction(cell: Cell) -> Direction:
    return read_choice(cell, DIRECTIONS, "up or down")


def read_ean(cell: Cell) -> str:
    """The digits as typed. Whether they make a valid EAN is a market rule."""
    if isinstance(cell, float) and abs(cell) >= 1e15:
        raise BadCell(_LOST_DIGITS)
    text = "".join(read_text(cell).split()).strip("='\"’")
    if _AS_NUMBER.fullmatch(text) or _was_rounded(text):
        raise BadCell(_LOST_DIGITS)
    if len(text) > 40:
        raise BadCell("is far too long for an EAN of 18 digits.")
    return text


def read_eans(cell: Cell) -> tuple[str, ...]:
    if not isinstance(cell, str) or _AS_NUMBER.fullmatch(cell):
        return (read_ean(cell),)
    if re.fullmatch(r"\d{18}", joined := "".join(cell.split())):
        return (read_ean(joined),)
    return tuple(read_ean(part) for part in re.split(r"[\s,;|/\[\]]+", cell) if part)


def _was_rounded(text: str) -> bool:
    return bool(re.fullmatch(r"[0-9]{15}000", text)) and ean.calc_check_digit(text[:-1]) != "0"
