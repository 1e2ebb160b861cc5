"""Capacity bids from JSON. No number passes through a float."""

import json
import re
from collections.abc import Callable
from decimal import Decimal, InvalidOperation
from typing import Any

from afrr.direction import Direction
from afrr.market_time import CCTUS
from afrr.refusals import Unreadable, Violation, unreadable
from auctions.formats.entries import MAX_MW, Entry, check_count, is_in_range
from auctions.rules.drafts import AllCctuDraft, Draft, SingleCctuDraft

_NUMBER = re.compile(r"\s*[+-]?(\d+\.?\d*|\.\d+)([eE][+-]?\d{1,3})?\s*", re.ASCII)
# What an answer has besides the two lists, so that it can be sent back as it is.
_ANSWERED = {"day", "round", "status", "bsp", "version", "received_at", "rejected", "dry_run"}
_ANSWERED |= {"up", "down", "factors"}


class Fields:
    """Reads one object's fields. Where one is wrong it notes why, and gives a stand-in."""

    def __init__(
        self, item: dict[str, Any], errors: list[Violation], path: str, index: int | None = None
    ) -> None:
        self.item, self.index = item, index
        self._errors, self._path = errors, path

    def fail(self, name: str, message: str) -> None:
        self._errors.append(
            unreadable(f"{self._path}{name} {message}", index=self.index, field=name)
        )

    def number(self, name: str, *, volume: bool = False, needed: bool = True) -> Decimal:
        value = self.item.get(name)
        if isinstance(value, str) and _NUMBER.fullmatch(value):
            value = Decimal(value)
        if value is None or value == "":
            if needed:
                self.fail(name, "is missing.")
        elif not isinstance(value, Decimal):
            self.fail(name, 'must be a number, such as 5 or "4.50".')
        elif not is_in_range(value, volume=volume):
            self.fail(
                name, f"is over {MAX_MW:,} MW." if volume and value > 1 else "is out of range."
            )
        else:
            return value or Decimal(0)
        return Decimal(0)

    def whole(self, name: str, allowed: range) -> int:
        known = len(self._errors)
        value = self.number(name)
        if len(self._errors) == known and (value % 1 or int(value) not in allowed):
            self.fail(name, f"must be a whole number from {allowed[0]} to {allowed[-1]:,}.")
        return int(value)

    def direction(self) -> Direction:
        if (value := self.item.get("direction")) not in list(Direction):
            self.fail("direction", 'must be "up" or "down".')
            return Direction.UP
        return Direction(str(value))

    def text(self, name: str) -> str | None:
        value = self.item.get(name)
        if value is None or (isinstance(value, str) and value.isprintable()):
            return value
        self.fail(name, "must be plain text.")
        return None


def read_document(content: bytes) -> dict[str, Any]:
    try:
        document = json.loads(content, parse_float=Decimal, parse_int=Decimal)
    except (ValueError, RecursionError, InvalidOperation) as error:
        raise Unreadable(f"The body is not JSON that can be read: {error}") from None
    if not isinstance(document, dict) or document.keys().isdisjoint(_LISTS):
        raise Unreadable("Send an object with the lists all_cctu and single_cctu.")
    # An offer is replaced whole, so a mistyped list would withdraw its bids unnoticed.
    if unknown := sorted(document.keys() - _LISTS.keys() - _ANSWERED):
        raise Unreadable(
            f"{unknown[0][:40]!r} is not known. The lists are all_cctu and single_cctu."
        )
    return document


def read_entries(document: dict[str, Any]) -> list[Entry]:
    """`index` counts within each list, and an error's message says which."""
    entries: list[Entry] = []
    errors: list[Violation] = []
    for name, read in _LISTS.items():
        items = document.get(name, [])
        if not isinstance(items, list):
            errors.append(unreadable(f"{name} must be a list.", field=name))
            continue
        check_count(len(entries) + len(items))
        for index, item in enumerate(items):
            if not isinstance(item, dict):
                message = f"{name}[{index}] must be an object."
                errors.append(unreadable(message, index=index, field=name))
                continue
            fields = Fields(item, errors, f"{name}[{index}].", index)
            order = None if item.get("order") is None else fields.whole("order", range(10**9))
            entries.append(Entry(read(fields), fields.text("bsp"), order, fields.text("rule")))
    if errors:
        raise Unreadable("The bids cannot be read; nothing was saved", errors)
    return entries


def _all_cctu(fields: Fields) -> Draft:
    up, down = fields.number("up", volume=True), fields.number("down", volume=True)
    price_up = fields.number("price_up", needed=bool(up))
    price_down = fields.number("price_down", needed=bool(down))
    return AllCctuDraft(up, down, price_up, price_down, fields.index)


def _single_cctu(fields: Fields) -> Draft:
    place = fields.whole("cctu", CCTUS), fields.direction()
    terms = fields.number("volume", volume=True), fields.number("price")
    return SingleCctuDraft(*place, *terms, fields.index)


_LISTS: dict[str, Callable[[Fields], Draft]] = {"all_cctu": _all_cctu, "single_cctu": _single_cctu}
