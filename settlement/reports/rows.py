from collections.abc import Iterable, Iterator, Sequence
from datetime import date, datetime
from decimal import Decimal
from fractions import Fraction
from typing import Any, NamedTuple

from afrr.market_time import rfc3339
from afrr.tables import Value
from settlement.rules.rounding import detail, rounded


def volume(exact: Fraction | Decimal) -> float:
    return float(detail(Fraction(exact)))


def percent(part: int, whole: int) -> float:
    return float(rounded(Fraction(100 * part, whole)))


def as_table(kind: type[NamedTuple], rows: Iterable[Sequence[Value]]) -> Iterator[Sequence[Value]]:
    yield kind._fields
    yield from rows


def as_json(row: NamedTuple) -> dict[str, Any]:
    return {name: _json(value) for name, value in zip(row._fields, row, strict=True)}


def _json(value: object) -> object:
    if isinstance(value, datetime):
        return rfc3339(value)
    if isinstance(value, date):
        return value.isoformat()
    return f"{value:f}" if isinstance(value, Decimal) else value
