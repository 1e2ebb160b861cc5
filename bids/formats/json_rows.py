"""What the JSON readers share: a list of rows, with every unreadable one named."""

import codecs
import re
from collections.abc import Iterator
from datetime import UTC, datetime
from functools import cache, lru_cache
from typing import Any, TypeVar

import msgspec

from afrr.market_time import YEARS
from afrr.refusals import MAX_LISTED, Unreadable, Violation, unreadable
from bids.rules.bid import Points
from bids.rules.drafts import (
    QUARTER_HOUR_RULE,
    end_fault,
    points_of,
    refuse_too_many,
    starts_until,
)

Row = TypeVar("Row")
_PLACE = re.compile(r"(?: - at `\$\.?(\w*).*`)?$")
_NAMED = re.compile(r"field `(.{1,40})`")


class BadCell(ValueError):
    def __init__(self, field: str, message: str) -> None:
        super().__init__(message)
        self.field = field

    def at(self, index: int) -> Violation:
        return unreadable(f"{self.field}: {self}", index=index, field=self.field)


def read_rows(
    content: bytes, key: str, kind: type[Row], faults: list[Violation]
) -> Iterator[tuple[int, Row]]:
    """The rows under `key`, with their indexes. Those that cannot be read go to `faults`."""
    content = content.removeprefix(codecs.BOM_UTF8)
    try:
        rows = _decode(content, key, kind)
    except Unreadable:
        # Row by row, which is slower, to name every one at fault and not only the first.
        return _read_each(_decode(content, key, msgspec.Raw), kind, faults)
    return enumerate(rows)


@cache
def _decoder(key: str, kind: Any) -> msgspec.json.Decoder[Any]:
    return msgspec.json.Decoder(
        msgspec.defstruct("Body", [(key, list[kind])], forbid_unknown_fields=True)
    )


def _decode(content: bytes, key: str, kind: Any) -> list[Any]:
    try:
        rows: list[Any] = getattr(_decoder(key, kind).decode(content), key)
    except msgspec.ValidationError as error:
        raise Unreadable(f'The body must be {{"{key}": [...]}}: {str(error)[:200]}.') from None
    except (msgspec.DecodeError, UnicodeDecodeError, RecursionError) as error:
        raise Unreadable(f"The body is not JSON in UTF-8: {str(error)[:200]}.") from None
    refuse_too_many(len(rows))
    return rows


def _read_each(
    rows: list[msgspec.Raw], kind: type[Row], faults: list[Violation]
) -> Iterator[tuple[int, Row]]:
    decoder = msgspec.json.Decoder(kind)
    for index, raw in enumerate(rows):
        try:
            yield index, decoder.decode(raw)
        except (msgspec.DecodeError, UnicodeDecodeError) as error:
            faults.append(_fault(str(error)[:300], index))
            if len(faults) > MAX_LISTED:
                raise Unreadable(
                    "Too many rows cannot be read; nothing was saved", faults
                ) from None


def _fault(message: str, index: int) -> Violation:
    place, named = _PLACE.search(message), _NAMED.search(message)
    field = (place and place[1]) or (named and named[1]) or None
    cause = _PLACE.sub("", message).replace("\0", "")
    text = f"{field}: {cause}." if place and place[1] else f"{cause}."
    return unreadable(text, index=index, field=field and field.replace("\0", ""))


@lru_cache(maxsize=8192)
def read_instant(text: str, field: str) -> datetime:
    try:
        instant = datetime.fromisoformat(text.upper())
    except ValueError:
        instant = None
    if instant is None or instant.tzinfo is None or instant.year not in YEARS:
        raise BadCell(
            field, f"{text[:40]!r} is not an instant with its offset, as 2027-03-02T10:00:00+01:00."
        )
    return instant.astimezone(UTC)


@lru_cache(maxsize=8192)
def read_points(eans: tuple[str, ...]) -> Points:
    if not all(ean.isprintable() and len(ean) <= 40 for ean in eans):
        raise BadCell("delivery_points", "Give each EAN as a text of 18 digits.")
    return points_of(ean.strip() for ean in eans)


def read_starts(
    start: str, end: str | None, index: int, faults: list[Violation], *, so_far: int
) -> list[datetime]:
    first = read_instant(start, "start")
    if end is None:
        return [first]
    last = read_instant(end, "end")
    if fault := end_fault(first, last):
        faults.append(QUARTER_HOUR_RULE.broken(fault, index=index, field="end"))
        return []
    return starts_until(first, last, so_far=so_far)
