"""The merit order message, as the controller reads it."""

import zlib
from dataclasses import dataclass
from datetime import UTC, datetime
from decimal import Decimal
from typing import Annotated

import msgspec
from msgspec import Meta

from activation.rules.records import ListUsed
from activation.rules.requested import SERVICE_FAT, Offer
from afrr.direction import Direction
from afrr.market_time import YEARS, is_quarter_hour, rfc3339
from afrr.refusals import TooLarge, Unreadable

MAX_UNPACKED_BYTES = 256 * 1024 * 1024

Instant = Annotated[datetime, Meta(tz=True)]
Fat = Annotated[float, Meta(ge=0, le=60)]
Volume = Annotated[float, Meta(ge=0, le=1e6)]
_MAX_PRICE = Decimal(10**9)


def is_price(price: Decimal) -> bool:
    return price.is_finite() and price.copy_abs() < _MAX_PRICE


class ListedBid(msgspec.Struct, gc=False):
    id: str | int
    bsp: str
    group: str
    volume: Volume
    price: Decimal
    fat_activation: Fat | None = None
    fat_deactivation: Fat | None = None
    available: bool = True

    def as_offer(self, direction: Direction) -> Offer:
        return Offer(
            str(self.id),
            self.bsp,
            self.group,
            direction,
            self.volume,
            round(self.price * 100),
            SERVICE_FAT if self.fat_activation is None else self.fat_activation,
            SERVICE_FAT if self.fat_deactivation is None else self.fat_deactivation,
            self.available,
        )


class MeritOrder(msgspec.Struct):
    start: Instant
    direction: Direction
    firm: bool
    bids: list[ListedBid]
    revision: Annotated[int, Meta(ge=0, lt=2**31)] | None = None


class _Envelope(msgspec.Struct):
    sequence: Annotated[int, Meta(ge=0, le=2**63 - 1)]
    created_at: Instant
    lists: list[msgspec.Raw]


@dataclass(frozen=True)
class CheckedList:
    """A list that passed the checks, as it was sent: fields that we do not know are kept."""

    start: datetime
    direction: Direction
    firm: bool
    bids: int
    json: bytes


@dataclass(frozen=True)
class Message:
    sequence: int
    created_at: datetime
    lists: list[CheckedList]


read_list = msgspec.json.Decoder(MeritOrder).decode


def read_offers(json: bytes | None) -> tuple[ListUsed | None, list[Offer]]:
    """A list that passed the checks, or none, as the calculation takes it."""
    if json is None:
        return None, []
    found = read_list(json)
    used = ListUsed(found.start.astimezone(UTC), found.firm, found.revision)
    return used, [bid.as_offer(found.direction) for bid in found.bids]


def read_message(body: bytes) -> Message:
    """A message, gzipped or not. One fault refuses all of it."""
    try:
        envelope = msgspec.json.decode(_unpacked(body), type=_Envelope)
    except (msgspec.MsgspecError, UnicodeError, RecursionError) as error:
        raise Unreadable(f"The message cannot be read: {error}") from None
    if envelope.created_at.year not in YEARS:
        raise Unreadable(f"created_at lies in the year {envelope.created_at.year}.")
    lists = [_checked(raw, f"lists[{place}]") for place, raw in enumerate(envelope.lists)]
    if len({(each.start, each.direction) for each in lists}) < len(lists):
        raise Unreadable("The message holds two lists for one quarter-hour and direction.")
    return Message(envelope.sequence, envelope.created_at.astimezone(UTC), lists)


def _unpacked(body: bytes) -> bytes:
    if not body.startswith(b"\x1f\x8b"):
        return body.removeprefix(b"\xef\xbb\xbf")
    stream = zlib.decompressobj(wbits=31)
    try:
        text = stream.decompress(body, MAX_UNPACKED_BYTES)
    except zlib.error as error:
        raise Unreadable(f"The gzip stream is damaged: {error}") from None
    if stream.unconsumed_tail:
        raise TooLarge("The message unpacks to more than 256 MB.")
    if not stream.eof:
        raise Unreadable("The gzip stream is cut short.")
    return text


def _checked(raw: msgspec.Raw, place: str) -> CheckedList:
    try:
        found = read_list(raw)
    except (msgspec.MsgspecError, UnicodeError, RecursionError) as error:
        raise Unreadable(f"{place} cannot be read: {error}") from None
    if found.start.year not in YEARS or not is_quarter_hour(found.start):
        raise Unreadable(f"{place}: {found.start.isoformat()} is not the start of a quarter-hour.")
    name = f"{place} ({found.direction}, {rfc3339(found.start)})"
    if not all(is_price(bid.price) for bid in found.bids):
        raise Unreadable(f"{name} has a price that is not a number within range.")
    if len({(bid.bsp, bid.group) for bid in found.bids}) < len(found.bids):
        raise Unreadable(f"{name} holds two bids of one bid group.")
    start = found.start.astimezone(UTC)
    return CheckedList(start, found.direction, found.firm, len(found.bids), bytes(raw))
