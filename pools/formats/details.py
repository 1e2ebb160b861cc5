"""What Elia gives to many new points at once, as a table."""

from collections.abc import Collection, Iterable
from typing import Any

from afrr.tables import Column, Table, csv_bytes, read_table
from afrr.uploads import Upload
from pools.rules.drafts import Details
from pools.rules.points import Kind, Point, Regime

COLUMNS = [
    Column("ean", required=True),
    Column("zone"),
    Column("facility", "technical facility"),
    Column("max_up", unit="MW"),
    Column("max_down", unit="MW"),
    Column("regime"),
    Column("supplier"),
    Column("brp"),
    Column("injection_ean"),
    Column("limited_reservoir"),
]
_LONGEST = {"zone": 100, "facility": 200, "supplier": 200, "brp": 200}


def blank_details(points: Iterable[Point]) -> str:
    """A row to fill in for each point, first those that need more than a zone."""
    headings = ["ean", "name", "kind", *(column.name for column in COLUMNS[1:])]
    empty = [""] * (len(COLUMNS) - 1)
    ordered = sorted(points, key=lambda point: point.kind is Kind.PG)
    rows = [[point.ean, point.name, point.kind.value, *empty] for point in ordered]
    return csv_bytes([headings, *rows]).decode("utf-8-sig")


def read_details(text: str, eans: Collection[str]) -> dict[str, Details]:
    """By EAN, the cells that are filled in. Every row must be about one of `eans`."""
    # Without the line end that a form strips, a short last row would pass for a cut-off file.
    table = read_table(Upload(f"{text}\n".encode()), COLUMNS)
    columns = _columns(table)
    found: dict[str, Details] = {}
    for index, ean in enumerate(table.eans("ean")):
        given = {name: cells[index] for name, cells in columns.items() if cells[index] is not None}
        for name, most in _LONGEST.items():
            if len(given.get(name, "")) > most:
                table.fail(index, name, f"{name}: give at most {most} characters.")
        if ean in found:
            table.fail(index, "ean", f"{ean} has a row already. Keep one.")
        elif ean and ean in eans:
            found[ean] = given
        elif ean:
            table.fail(index, "ean", f"{ean} is no new point of this update.")
    table.check()
    return found


def _columns(table: Table) -> dict[str, list[Any]]:
    regimes = {regime.value: regime for regime in Regime}
    return {
        **{name: table.texts(name) for name in _LONGEST},
        "max_up": table.numbers("max_up"),
        "max_down": table.numbers("max_down"),
        "regime": table.choices("regime", regimes, " or ".join(regimes)),
        "injection_ean": table.eans("injection_ean"),
        "limited_reservoir": table.flags("limited_reservoir"),
    }
