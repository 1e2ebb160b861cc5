"""What JSON and tables of capacity bids are read into."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date
from decimal import Decimal

from afrr.refusals import TooLarge, Unreadable, unreadable
from auctions.rules.drafts import Draft

MAX_BIDS = 50_000
MAX_MW = 10_000
"""Past this a volume is a slip: it is most of the country's load."""


@dataclass(frozen=True)
class Entry:
    """A bid, with what an export says of it."""

    draft: Draft
    bsp: str | None = None
    order: int | None = None
    rule: str | None = None
    day: date | None = None


def check_count(count: int) -> None:
    if count > MAX_BIDS:
        raise TooLarge(f"That is {count:,} capacity bids. The most at once is {MAX_BIDS:,}.")


def is_in_range(number: Decimal, *, volume: bool) -> bool:
    if not number.is_finite():
        return False
    return not number or (-30 < number.adjusted() < 12 and (not volume or number <= MAX_MW))


def own_drafts(entries: Sequence[Entry], bsp: str, day: date) -> list[Draft]:
    """A file that names another BSP or another day was picked by mistake."""
    errors = [
        unreadable(
            f"This bid is for {field} {str(named)[:40]}, not for {wanted}.",
            index=entry.draft.index,
            row=entry.draft.row,
            field=field,
        )
        for entry in entries
        for field, named, wanted in (("bsp", entry.bsp, bsp), ("day", entry.day, day))
        if named is not None and str(named).lower() != str(wanted).lower()
    ]
    if errors:
        raise Unreadable("These bids are meant for something else; nothing was saved", errors)
    return [entry.draft for entry in entries]
