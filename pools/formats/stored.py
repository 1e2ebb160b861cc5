"""Points and changes in JSON columns and in the audit trail."""

from typing import Any

import msgspec

from pools.rules.changes import Changes
from pools.rules.drafts import Draft
from pools.rules.points import Point


def to_json(value: object) -> Any:
    return msgspec.to_builtins(value)


def points_from(stored: Any) -> tuple[Point, ...]:
    return msgspec.convert(stored, tuple[Point, ...])


def changes_from(stored: Any) -> Changes:
    return msgspec.convert(stored, Changes)


def draft_from(stored: Any) -> Draft:
    return msgspec.convert(stored, Draft)
