"""CRI from a table: in the columns of Elia's open data, or a row per zone and direction."""

from collections.abc import Iterator
from datetime import datetime, timedelta
from decimal import Decimal

from afrr.direction import Direction
from afrr.market_time import QUARTER_HOUR
from afrr.refusals import Unreadable
from afrr.tables import TIME_COLUMNS, Column, Table, read_periods, read_table
from afrr.uploads import Upload
from bids.rules.drafts import CriDraft, Level

_COLUMNS = (
    *TIME_COLUMNS,
    Column("resolutioncode", "resolution", "resolutie", "resolutiecode", "code de résolution"),
    Column("zonename", "zone", "electrical zone", "zonenaam", "nom de la zone", required=True),
    Column("cri_level_up", "level up", "cri up", "niveau op", "niveau hausse"),
    Column("cap_up", "MW cap up", "cap op", "cap hausse", unit="MW"),
    Column("cri_level_down", "level down", "cri down", "niveau af", "niveau baisse"),
    Column("cap_down", "MW cap down", "cap af", "cap baisse", unit="MW"),
    Column("direction", "richting", "sens"),
    Column("level", "cri", "cri level", "niveau"),
    Column("cap_mw", "cap", unit="MW"),
)
_WORDS = {
    Level.LOW: "low laag bas faible",
    Level.MEDIUM: "medium gemiddeld midden moyen",
    Level.HIGH: "high hoog haut élevé",
}
_LEVELS = {word: level for level, words in _WORDS.items() for word in words.split()}
_HOUR = timedelta(hours=1)
_RESOLUTIONS = {"PT15M": QUARTER_HOUR, "PT30M": _HOUR / 2, "PT60M": _HOUR, "PT1H": _HOUR}

_Entry = tuple[Direction | None, Level | None, Decimal | None]


def read_cri_table(upload: Upload) -> list[CriDraft]:
    """The whole file, or a refusal with every row that cannot be read."""
    table = read_table(upload, _COLUMNS)
    zones = table.texts("zonename")
    starts, ends = read_periods(table, zones)
    lengths = table.choices("resolutioncode", _RESOLUTIONS, "PT15M, PT30M or PT1H")
    drafts = []
    for index, entries in enumerate(zip(*_sides(table), strict=True)):
        zone, start, length = zones[index], starts[index], lengths[index]
        if index in table.failed or not zone or not start:
            continue
        end = ends[index] or (start + length if length else None)
        for direction, level, cap in entries:
            if end and direction and level:
                row = table.rows[index]
                drafts.append(CriDraft(zone, direction, start, end, level, cap, index, row))
            elif cap is not None or level:
                table.fail(index, None, _incomplete(end, direction))
    table.check()
    if not drafts:
        raise Unreadable("The file gives no CRI level. Fill in cri_level_up or cri_level_down.")
    return drafts


def _sides(table: Table) -> Iterator[Iterator[_Entry]]:
    for direction in Direction:
        levels = table.choices(f"cri_level_{direction}", _LEVELS, "low, medium or high")
        # A cap is a size, whichever sign was typed.
        caps = [cap and abs(cap) for cap in table.numbers(f"cap_{direction}")]
        yield zip([direction] * len(table), levels, caps, strict=True)
    levels = table.choices("level", _LEVELS, "low, medium or high")
    yield zip(table.directions("direction"), levels, table.numbers("cap_mw"), strict=True)


def _incomplete(end: datetime | None, direction: Direction | None) -> str:
    if end is None:
        return "This row does not say how long it holds. Give a resolutioncode or an end."
    return "This cap has no level." if direction else "This level has no direction."
