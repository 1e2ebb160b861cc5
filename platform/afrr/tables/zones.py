"""The time zone that a table names outside its times: in a heading, a column or its title."""

import re
from collections.abc import Callable
from dataclasses import replace

from afrr.tables.cells import BadCell, Cell, fold, quoted, read_text
from afrr.tables.headings import zone_in
from afrr.tables.stamps import Stamp
from afrr.tables.table import Table

_OFFSET = re.compile(r"(?:utc|gmt)? ?([-+]) ?([0-9][0-9]?)(?::?([0-9]{2}))?")
_BRUSSELS = {"local", "locale", "lokaal", "cetcest", "brussels", "europebrussels", "bruxelles"}
# In "Exported at 06:00 UTC" the zone belongs to that one time.
_ZONED_TIME = re.compile(r"\d[:hu]\d\d(:\d\d)? ?\(?(utc|gmt)")


def zone_setter(table: Table, name: str) -> Callable[[Stamp], Stamp]:
    """Gives a time without an offset the zone of its heading, or else that of the start's."""
    headed = (each for each in (name, "start", "time", "day") if table.has(each))
    zone = next(filter(None, (table.places[each].heading.zone for each in headed)), "")
    doubt = None if zone or table.has("time_zone") else _title_with_utc(table)

    def with_zone(stamp: Stamp) -> Stamp:
        if doubt:
            raise BadCell(
                f"has no offset, and the title says {quoted(doubt)}. End its heading in (UTC) or "
                "(local) to say which it is."
            )
        if table.has("time_zone"):
            table.note("Times without an offset are in the time zone of their row")
        else:
            named = "Brussels time" if zone in ("", "local") else zone.upper()
            table.note(f"Times without an offset are {named}")
        return replace(stamp, zone="" if zone == "local" else zone)

    return with_zone


def row_zones(table: Table) -> list[str | None]:
    """A column that says CET and never CEST means Brussels time all year, as a heading does."""
    zones = table.read("time_zone", _read_zone)
    return zones if "cest" in zones else [None if zone == "cet" else zone for zone in zones]


def in_zone(stamp: Stamp | None, zone: str | None) -> Stamp | None:
    if zone and stamp and stamp.clock is not None and not stamp.zone:
        return replace(stamp, zone=zone)
    return stamp


def _read_zone(cell: Cell) -> str | None:
    text = cell.lower().replace("−", "-") if isinstance(cell, str) else ""
    if found := _OFFSET.fullmatch(text):
        return f"{found[1]}{int(found[2]):02}:{found[3] or '00'}"
    if text in ("utc", "gmt", "z", "cet", "cest"):
        return text
    if fold(text) in _BRUSSELS:
        return None
    raise BadCell("is not a time zone. Write UTC, CET, CEST, Europe/Brussels or UTC+01:00.")


def _title_with_utc(table: Table) -> str | None:
    lines = (" ".join(filter(None, map(read_text, row.cells[:100]))) for row in table.title)
    said = (line for line in lines if zone_in(_ZONED_TIME.sub("", line.lower())).startswith("utc"))
    return next(said, None)
