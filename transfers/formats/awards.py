"""Awards as a table, in and out."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from typing import Any

from afrr.market_time import CCTUS
from afrr.refusals import Unreadable
from afrr.tables import BadCell, Cell, Column, Value, read_table
from afrr.tables.cells import read_text
from afrr.uploads import Upload
from transfers.rules.awards import AwardDraft

COLUMNS = [
    Column("bsp", "BSP code", "code BSP", required=True),
    Column("day", "date", "delivery day", "dag", "datum", "jour", required=True),
    Column("cctu", "block", "blok", "bloc", required=True),
    Column("direction", "richting", "sens", required=True),
    Column("volume", "hoeveelheid", "quantité", required=True, unit="MW"),
    Column("price", "prijs", "prix", required=True, unit="€/MW/h"),
]


def _names_of(cctu: int) -> list[str]:
    first, last = 4 * cctu - 4, 4 * cctu
    hours = [
        f"{first:02}-{last:02}",
        f"{first:02}:00-{last:02}:00",
        f"{first:02}:00-{last % 24:02}:00",
    ]
    return [str(cctu), f"{cctu}.0", f"{cctu},0", f"cctu{cctu}", *hours]


_BLOCKS = {name: cctu for cctu in CCTUS for name in _names_of(cctu)}


@dataclass(frozen=True)
class Reading:
    drafts: list[AwardDraft]
    description: list[str]


def read_awards(upload: Upload) -> Reading:
    table = read_table(upload, COLUMNS)
    columns: list[Sequence[Any]] = [
        table.texts("bsp"),
        table.days("day"),
        table.read("cctu", _read_cctu),
        table.directions("direction"),
        table.numbers("volume"),
        table.numbers("price"),
        table.rows,
    ]
    table.check()
    if not len(table):
        raise Unreadable("The file has headings, but no awards under them.")
    return Reading([AwardDraft(*row) for row in zip(*columns, strict=True)], table.description)


def award_rows(drafts: Iterable[AwardDraft]) -> Iterator[Sequence[Value]]:
    yield [column.name for column in COLUMNS]
    for draft in drafts:
        yield [getattr(draft, column.name) for column in COLUMNS]


def _read_cctu(cell: Cell) -> int:
    name = "".join(read_text(cell).lower().replace("–", "-").split())
    if name not in _BLOCKS:
        raise BadCell("is not a CCTU. Give 1 to 6, or its hours, such as 08:00-12:00.")
    return _BLOCKS[name]
