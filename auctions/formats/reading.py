"""An upload of capacity bids, whatever its form."""

from dataclasses import dataclass, field, replace
from datetime import date
from decimal import Decimal
from typing import Any

from afrr.market_time import read_day
from afrr.refusals import Unreadable, Violation
from afrr.uploads import Upload
from auctions.formats.entries import MAX_MW, Entry
from auctions.formats.json_bids import Fields, read_document, read_entries
from auctions.formats.report import FACTORS
from auctions.formats.table_bids import read_rows


@dataclass(frozen=True)
class BidFile:
    """The bids, and whatever JSON says of the auction that they are for."""

    entries: list[Entry]
    day: date | None = None
    round: int | None = None
    up: int | None = None
    down: int | None = None
    factors: dict[str, Decimal] = field(default_factory=dict)


def read_bids(upload: Upload) -> BidFile:
    if not upload.is_json:
        return BidFile(read_rows(upload))
    document = read_document(upload.content)
    errors: list[Violation] = []
    fields = Fields(document, errors, "")
    ranges = {"round": range(1, 3), "up": range(MAX_MW + 1), "down": range(MAX_MW + 1)}
    whole = {n: fields.whole(n, span) for n, span in ranges.items() if document.get(n) is not None}
    bsp, text, factors = fields.text("bsp"), fields.text("day"), _factors(fields, errors)
    if errors:
        raise Unreadable("The bids cannot be read; nothing was saved", errors)
    day = None if text is None else read_day(text)
    entries = [replace(each, bsp=each.bsp or bsp, day=day) for each in read_entries(document)]
    return BidFile(entries, day, whole.get("round"), whole.get("up"), whole.get("down"), factors)


def _factors(document: Fields, errors: list[Violation]) -> dict[str, Decimal]:
    given: Any = document.item.get("factors", {})
    if not isinstance(given, dict) or given.keys() - set(FACTORS):
        document.fail("factors", f"must be an object with any of {', '.join(FACTORS)}.")
        return {}
    return {name: Fields(given, errors, "factors.").number(name) for name in given}
