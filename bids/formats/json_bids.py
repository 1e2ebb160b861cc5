"""Bids and supporting groups from JSON."""

from decimal import Decimal
from typing import Annotated, Any

import msgspec

from afrr.direction import Direction
from afrr.refusals import Violation
from bids.formats.json_rows import BadCell, read_points, read_rows, read_starts
from bids.rules.drafts import MAX_NOTE, Draft, Parsed, SupportingDraft, is_sane, refuse_too_many

Name = Annotated[str, msgspec.Meta(max_length=200)]
Eans = Annotated[tuple[str, ...], msgspec.Meta(max_length=2000)]
_NUMBERS = ("volume", "price", "fat_activation", "fat_deactivation")


class BidRow(msgspec.Struct, forbid_unknown_fields=True, gc=False):
    group: Name
    start: Name
    direction: Direction
    volume: Decimal
    price: Decimal | None = None
    contracted: bool | None = None
    delivery_points: Eans | None = None
    fat_activation: Decimal | None = None
    fat_deactivation: Decimal | None = None
    reason: Name | None = None
    note: Annotated[str, msgspec.Meta(max_length=MAX_NOTE)] | None = None
    end: Name | None = None
    expected_version: int | None = None
    # What GET /bids adds, so that its rows can be sent back as they are.
    id: Any = None
    version: Any = None
    bsp: Any = None
    providing_group: Any = None
    status: Any = None
    gate_closure: Any = None
    available: Any = None
    unavailable_reason: Any = None
    locked: Any = None
    reduction: Any = None


class SupportingRow(msgspec.Struct, forbid_unknown_fields=True):
    start: Name
    delivery_points: Eans
    end: Name | None = None
    bsp: Any = None
    version: Any = None
    status: Any = None
    unavailable: Any = None


def read_json_bids(content: bytes) -> Parsed:
    drafts: list[Draft] = []
    faults: list[Violation] = []
    for index, row in read_rows(content, "bids", BidRow, faults):
        try:
            _check_cells(row)
            points = None if row.delivery_points is None else read_points(row.delivery_points)
            starts = read_starts(row.start, row.end, index, faults, so_far=len(drafts))
        except BadCell as cell:
            faults.append(cell.at(index))
            continue
        for start in starts:
            drafts.append(
                Draft(
                    index,
                    None,
                    row.group,
                    start,
                    row.direction,
                    row.volume,
                    row.price,
                    row.contracted,
                    points,
                    row.fat_activation,
                    row.fat_deactivation,
                    row.reason or "",
                    row.note and row.note.strip(),
                    row.expected_version,
                )
            )
    refuse_too_many(len(drafts))
    return Parsed(drafts, faults)


def _check_cells(row: BidRow) -> None:
    for name in _NUMBERS:
        if (number := getattr(row, name)) is not None and not is_sane(number):
            raise BadCell(name, "This number is out of all range.")
    if "\0" in row.group or (row.note and "\0" in row.note):
        raise BadCell("group" if "\0" in row.group else "note", "It holds a NUL character.")


def read_json_supporting(content: bytes) -> tuple[list[SupportingDraft], list[Violation]]:
    drafts: list[SupportingDraft] = []
    faults: list[Violation] = []
    for index, row in read_rows(content, "entries", SupportingRow, faults):
        try:
            points = read_points(row.delivery_points)
            starts = read_starts(row.start, row.end, index, faults, so_far=len(drafts))
        except BadCell as cell:
            faults.append(cell.at(index))
        else:
            drafts += (SupportingDraft(index, None, start, points) for start in starts)
    return drafts, faults
