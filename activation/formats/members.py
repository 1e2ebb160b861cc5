"""The members of a low-voltage group, as JSON or as a table."""

from dataclasses import dataclass
from decimal import Decimal
from typing import Annotated

import msgspec

from afrr.refusals import Unreadable, unreadable
from afrr.tables import Column, read_table
from afrr.uploads import Upload
from pools.rules.points import ZERO, Kind, Point

_COLUMNS = [
    Column("ean", "delivery point", "leveringspunt", "point de livraison", required=True),
    Column("max_up", "dp afrr max up", "up", unit="MW"),
    Column("max_down", "dp afrr max down", "down", unit="MW"),
]


class _Member(msgspec.Struct, forbid_unknown_fields=True):
    ean: Annotated[str, msgspec.Meta(max_length=40, pattern=r"^[^\x00]*$")]
    max_up: Decimal = ZERO
    max_down: Decimal = ZERO


class _Body(msgspec.Struct):
    members: Annotated[list[_Member], msgspec.Meta(max_length=200_000)]


@dataclass(frozen=True)
class Members:
    points: list[Point]
    rows: list[int]


def member(ean: str, up: Decimal, down: Decimal) -> Point:
    """A downward value is read by its size, as in Annex 4."""
    return Point(ean, "Member", Kind.PG, up, abs(down))


def read_members(upload: Upload) -> Members:
    if upload.is_json:
        return _from_json(upload.content)
    table = read_table(upload, _COLUMNS)
    if not (table.has("max_up") or table.has("max_down")):
        raise Unreadable("There is no column max_up or max_down.")
    rows = list(
        zip(table.eans("ean"), table.numbers("max_up"), table.numbers("max_down"), strict=True)
    )
    table.check()
    if not rows:
        raise Unreadable("The file has headings but no members.")
    return Members(
        [member(ean or "", up or ZERO, down or ZERO) for ean, up, down in rows], table.rows
    )


def _from_json(content: bytes) -> Members:
    try:
        members = msgspec.json.decode(content.removeprefix(b"\xef\xbb\xbf"), type=_Body).members
    except (msgspec.MsgspecError, UnicodeError, RecursionError) as error:
        raise Unreadable(f"The body cannot be read: {error}") from None
    errors = [
        unreadable(f"{each.ean}: a size is not a number within range.", index=index)
        for index, each in enumerate(members)
        if not all(n.is_finite() and -30 < n.adjusted() < 12 for n in (each.max_up, each.max_down))
    ]
    if errors:
        raise Unreadable("The members cannot be read; nothing was saved", errors)
    return Members([member(each.ean, each.max_up, each.max_down) for each in members], [])
