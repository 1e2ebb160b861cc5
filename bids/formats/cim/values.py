"""The text of one element as a value. A `Fault` names the element and what is wrong with it."""

import re
from collections.abc import Callable
from datetime import UTC, datetime
from decimal import Decimal
from functools import lru_cache
from typing import TypeVar

from afrr.market_time import YEARS
from afrr.refusals import Rule
from afrr.tables.cells import quoted
from bids.formats.cim.records import Record
from bids.rules.documents import INVALID
from bids.rules.drafts import is_sane

T = TypeVar("T")

_DECIMAL = re.compile(r"[-+]?([0-9]{1,30}(\.[0-9]{0,30})?|\.[0-9]{1,30})")
_DURATION = re.compile(
    r"P(?:0Y)?(?:0M)?(?:([0-9]{1,4})D)?"
    r"(?:T(?:([0-9]{1,4})H)?(?:([0-9]{1,6})M)?(?:([0-9]{1,6}(?:\.[0-9]{1,9})?)S)?)?"
)


class Fault(Exception):
    def __init__(self, rule: Rule, element: str, message: str) -> None:
        super().__init__(message)
        self.rule = rule
        self.element = element


def optional(record: Record, element: str, parse: Callable[[str], T]) -> T | None:
    if (text := record.fields.get(element)) is None:
        return None
    try:
        return parse(text)
    except ValueError as error:
        raise Fault(INVALID, element, f"{element}: {quoted(text)} {error}") from None


def required(record: Record, element: str, parse: Callable[[str], T]) -> T:
    if (value := optional(record, element, parse)) is None:
        raise Fault(INVALID, element, f"{record.name} needs {element}.")
    return value


def identifier(text: str) -> str:
    if not 1 <= len(text) <= 60:
        raise ValueError("must have 1 to 60 characters.")
    return text


def revision(text: str) -> int:
    if not re.fullmatch(r"[1-9][0-9]{0,2}", text):
        raise ValueError("is not a whole number from 1 to 999.")
    return int(text)


def position(text: str) -> int:
    if not re.fullmatch(r"\+?[0-9]{1,6}", text) or not int(text):
        raise ValueError("is not a whole number from 1.")
    return int(text)


@lru_cache(maxsize=4096)
def number(text: str) -> Decimal:
    if not _DECIMAL.fullmatch(text) or not is_sane(value := Decimal(text) or Decimal(0)):
        raise ValueError("is not a number such as 85.50.")
    return value


@lru_cache(maxsize=1024)
def instant(text: str) -> datetime:
    try:
        value = datetime.fromisoformat(text)
    except ValueError:
        value = None
    if value is None or value.tzinfo is None or value.year not in YEARS:
        raise ValueError("is not an instant in UTC such as 2027-03-02T09:00Z.")
    return value.astimezone(UTC)


def minutes(text: str) -> Decimal:
    found = _DURATION.fullmatch(text)
    if found is None or not any(found.groups()):
        raise ValueError("is not a duration such as PT5M or PT2M30S.")
    days, hours, whole, seconds = (Decimal(part or 0) for part in found.groups())
    return (days * 24 + hours) * 60 + whole + seconds / 60
