"""Numbers as they are typed in Belgium and abroad. One that can be read two ways is not guessed."""

import math
import re
from collections.abc import Iterable
from decimal import Decimal

from afrr.tables.cells import BadCell, Cell
from afrr.tables.units import fits, unit_of

_MINUS = str.maketrans(dict.fromkeys("−–—‐‑‒﹣－", "-"))
_PARTS = re.compile(
    r"(?P<sign>[-+]?)\s*(?P<before>€|EUR|\$|£)?\s*(?P<late_sign>-?)\s*"
    r"(?P<digits>[0-9.,](?:[0-9.,'’\s]*[0-9])?)(?P<exponent>[eE][-+]?[0-9]{1,2})?"
    r"\s*(?P<last_sign>-?)\s*(?P<after>[^0-9]*)"
)
_TWO_WAYS = re.compile(r"[1-9][0-9]{0,2}[.,][0-9]{3}")
_WRITTEN_WITH = {
    ".": re.compile(r"([0-9]*|[1-9][0-9]{0,2}([,'’\s])[0-9]{3}(\2[0-9]{3})*)(\.[0-9]+)?"),
    ",": re.compile(r"([0-9]*|[1-9][0-9]{0,2}([.'’\s])[0-9]{3}(\2[0-9]{3})*)(,[0-9]+)?"),
}
_LONGEST = 60
_LARGEST = 10**12
_NOISE = Decimal("1e-10")


def decimal_mark_of(cells: Iterable[Cell]) -> str | None:
    """The decimal mark that these cells prove, unless they prove none or both."""
    proven = set()
    for cell in cells:
        if isinstance(cell, str) and (parts := _split(cell)):
            marks = _possible_marks(parts["digits"])
            if len(marks) == 1:
                proven.add(marks[0])
    return proven.pop() if len(proven) == 1 else None


def read_number(cell: Cell, mark: str | None = None, unit: str = "") -> Decimal:
    """`mark` is the file's decimal mark, and `unit` the only one that the cell may name."""
    if isinstance(cell, float) and math.isfinite(cell):
        return _bounded(Decimal(repr(cell).removesuffix(".0")))
    if not isinstance(cell, str):
        raise BadCell(
            "is a date or a time, not a number. Format the cell as a number and retype it."
        )
    parts = _split(cell)
    if parts is None or not (marks := _possible_marks(parts["digits"])):
        raise BadCell("is not a number.")
    signs = parts["sign"] + parts["late_sign"] + parts["last_sign"]
    if len(signs) > 1:
        raise BadCell("is not a number.")
    _check_unit((parts["before"] or "") + parts["after"], unit)
    digits = parts["digits"]
    if mark is None and _TWO_WAYS.fullmatch(digits):
        raise _two_ways(digits)
    mark = mark if mark in marks else marks[0]
    plain = re.sub(f"[^0-9{mark}]", "", digits).replace(",", ".")
    return _bounded(Decimal(signs + plain + (parts["exponent"] or "")))


def _split(text: str) -> re.Match[str] | None:
    if len(text) > _LONGEST:
        return None
    text = " ".join(text.translate(_MINUS).removeprefix("'").split())
    if text.startswith("(") and text.endswith(")"):
        text = f"-{text[1:-1]}"
    return _PARTS.fullmatch(text)


def _possible_marks(digits: str) -> list[str]:
    return [mark for mark, pattern in _WRITTEN_WITH.items() if pattern.fullmatch(digits)]


def _check_unit(text: str, expected: str) -> None:
    if not text:
        return
    if (found := unit_of(text)) is None or not expected:
        raise BadCell("is not a number.")
    if not fits(found, expected):
        raise BadCell(f"is in {found}, not in {expected}.")


def _two_ways(digits: str) -> BadCell:
    whole, mark, rest = digits[:-4], digits[-4], digits[-3:]
    small = f"{whole}{mark}{rest[:2] if rest.endswith('0') else rest + '0'}"
    return BadCell(
        f"is ambiguous: it can be read two ways, and the rest of the file does not settle whether "
        f"“{mark}” marks decimals or thousands. Write {whole}{rest} or {small}."
    )


def _bounded(number: Decimal) -> Decimal:
    if abs(number) >= _LARGEST:
        raise BadCell("is out of all range.")
    if len(number.as_tuple().digits) >= 12 or number.adjusted() < -10:
        # Only binary arithmetic leaves a tail this far down: 85.49999999999999 is 85.5.
        number = Decimal(f"{number.quantize(_NOISE).normalize():f}")
    return number or Decimal(0)
