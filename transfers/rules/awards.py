"""The rules for capacity that was won outside the platform and is entered by Elia."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from datetime import date
from decimal import Decimal

from afrr.direction import Direction
from afrr.money import plain, scaled
from afrr.refusals import Rule, Violation, rule

BSP_UNKNOWN = Rule("bsp-unknown", "Decision", "bsp")
_MOST_MW = 100_000
_DEAREST = 1_000_000


@dataclass(frozen=True)
class AwardDraft:
    bsp: str
    day: date
    cctu: int
    direction: Direction
    volume: Decimal
    price: Decimal
    row: int | None = None


def check_awards(drafts: Sequence[AwardDraft], codes: set[str]) -> Iterator[Violation]:
    for index, draft in enumerate(drafts):
        found = [
            volume_is_whole(draft.volume),
            price_is_in_cents(draft.price),
            price_is_sane(draft.price),
        ]
        if draft.bsp.lower() not in codes:
            found.append(BSP_UNKNOWN.broken(f"No BSP has the code {draft.bsp[:40]!r}."))
        yield from (replace(each, index=index, row=draft.row) for each in found if each)


@rule("volume-step", article="Annex 7.A, Annex 8.A", field="volume")
def volume_is_whole(volume: Decimal) -> str | None:
    if 1 <= volume < _MOST_MW and scaled(volume, 0) is not None:
        return None
    return f"The volume is {plain(volume)} MW. Give whole MW, from 1 to {_MOST_MW - 1:,}."


@rule("price-decimals", article="Annex 7.A", field="price")
def price_is_in_cents(price: Decimal) -> str | None:
    return None if scaled(price, 2) is not None else f"{plain(price)} €/MW/h has over 2 decimals."


@rule("price-limit", article="Decision", field="price")
def price_is_sane(price: Decimal) -> str | None:
    if 0 <= price < _DEAREST:
        return None
    return f"{plain(price)} €/MW/h is no capacity price. Give one from 0 to under {_DEAREST:,}."
