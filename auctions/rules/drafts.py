"""Bids as they were sent, and the rules that refuse the request itself (Annex 7.C)."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from decimal import Decimal

from afrr.direction import Direction
from afrr.money import plain
from afrr.refusals import Rule, Violation
from auctions.rules.bids import AllCctuBid, Bid, SingleCctuBid
from auctions.rules.figures import AuctionFigures

VOLUME_STEP = Rule("volume-step", "Annex 7.C")
PRICE_DECIMALS = Rule("price-decimals", "Annex 7.C")
PRICE_LIMIT = Rule("price-limit", "Decision")


@dataclass(frozen=True)
class AllCctuDraft:
    up: Decimal
    down: Decimal
    price_up: Decimal
    price_down: Decimal
    index: int | None = None
    row: int | None = None

    def bid(self) -> AllCctuBid:
        prices = _cents(self.price_up), _cents(self.price_down)
        return AllCctuBid(int(self.up), int(self.down), *prices)


@dataclass(frozen=True)
class SingleCctuDraft:
    cctu: int
    direction: Direction
    volume: Decimal
    price: Decimal
    index: int | None = None
    row: int | None = None

    def bid(self) -> SingleCctuBid:
        return SingleCctuBid(self.cctu, self.direction, int(self.volume), _cents(self.price))


Draft = AllCctuDraft | SingleCctuDraft


def check_drafts(drafts: Sequence[Draft], figures: AuctionFigures) -> list[Violation]:
    return [
        broken.broken(f"{_name(draft)}: {message}", index=draft.index, row=draft.row, field=field)
        for draft in drafts
        for broken, field, message in _faults(draft, figures.capacity_price_limit)
    ]


def bids_of(drafts: Sequence[Draft]) -> list[Bid]:
    """The bids of drafts that passed `check_drafts`."""
    return [draft.bid() for draft in drafts]


def _faults(draft: Draft, price_limit: int) -> Iterator[tuple[Rule, str, str]]:
    if isinstance(draft, AllCctuDraft):
        least, volumes = 0, {"up": draft.up, "down": draft.down}
        prices = {"price_up": draft.price_up, "price_down": draft.price_down}
    else:
        least, volumes, prices = 1, {"volume": draft.volume}, {"price": draft.price}
    for field, volume in volumes.items():
        if volume < least or volume.as_integer_ratio()[1] != 1:
            yield VOLUME_STEP, field, f"{plain(volume)} MW must be whole MW, at least {least}."
    for field, price in prices.items():
        if 100 % price.as_integer_ratio()[1]:
            yield PRICE_DECIMALS, field, f"{plain(price)} €/MW/h has more than 2 decimals."
        if not 0 <= price <= price_limit:
            yield PRICE_LIMIT, field, f"{plain(price)} €/MW/h is outside 0 to {price_limit:,}."


def _name(draft: Draft) -> str:
    if isinstance(draft, AllCctuDraft):
        return f"All-CCTU bid of {plain(draft.up)} MW up and {plain(draft.down)} MW down"
    return f"Single-CCTU bid for CCTU {draft.cctu} {draft.direction}"


def _cents(price: Decimal) -> int:
    return int(price * 100)
