"""The rules for a list of delivery points (II.3 to II.5), when it is sent and when approved."""

import re
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from datetime import date
from decimal import Decimal

from stdnum import ean as gs1

from afrr.direction import Direction
from afrr.money import plain, scaled
from afrr.refusals import Rule, Violation, rule
from pools.rules.drafts import VOLUMES
from pools.rules.names import folded
from pools.rules.points import Kind, Point

EAN_INVALID = Rule("ean-invalid", "Decision", "ean")
POINT_VALUES = Rule("point-values", "II.3.15, II.3.16")
_LARGEST = 100_000


@dataclass(frozen=True)
class Claims:
    """The EANs that some points take up."""

    eans: frozenset[str] = frozenset()
    access_points: frozenset[str] = frozenset()


@dataclass(frozen=True)
class Setting:
    """What a list is judged against."""

    go_live: date
    bsp_names: tuple[str, ...]
    other_pools: Claims = Claims()
    unlisted: Claims = Claims()
    """The BSP's own points outside the list, such as the members of its low-voltage groups."""


def check_points(
    points: Sequence[Point], setting: Setting, rows: Sequence[int] = ()
) -> Iterator[Violation]:
    uses = Counter(ean for point in points for ean in _eans(point))
    own = Claims(
        setting.unlisted.eans | uses.keys(),
        setting.unlisted.access_points | {p.access_point for p in points if p.access_point},
    )
    for index, point in enumerate(points):
        found = [
            *_check_eans(point),
            point_is_listed_once(point, uses, setting.unlisted),
            point_is_in_one_pool(point, setting.other_pools),
            point_is_in_no_cascade(point, own, setting.other_pools),
            *_check_values(point),
            declaration_covers_go_live(point, setting),
        ]
        row = rows[index] if rows else None
        yield from (replace(each, index=index, row=row) for each in found if each)


def check_afrr_max(up: Decimal, down: Decimal) -> Iterator[Violation]:
    for direction, volume in zip(Direction, (up, down), strict=True):
        if fault := _volume_fault(volume):
            yield POINT_VALUES.broken(
                f"aFRR max {direction} {fault}", field=f"afrr_max_{direction}"
            )


def claims_of(points: Iterable[Point]) -> Claims:
    points = list(points)
    return Claims(
        frozenset(ean for point in points for ean in _eans(point)),
        frozenset(point.access_point for point in points if point.access_point),
    )


def ean_fault(text: str) -> str | None:
    if not re.fullmatch(r"[0-9]{18}", text):
        return f"{text[:40]!r} is not an EAN of 18 digits."
    if gs1.calc_check_digit(text[:-1]) != text[-1]:
        return f"{text} has a wrong check digit. Look for a typing slip."
    return None


@rule("point-duplicate", article="Decision", field="ean")
def point_is_listed_once(point: Point, uses: Counter[str], unlisted: Claims) -> str | None:
    for ean in _eans(point):
        if uses[ean] > 1:
            return f"{point.name}: {ean} is listed more than once. Keep one."
        if ean in unlisted.eans:
            return f"{point.name}: {ean} is in the pool already, by another route. Leave it out."
    return None


@rule("point-in-other-pool", article="Annex 2.B", field="ean")
def point_is_in_one_pool(point: Point, other_pools: Claims) -> str | None:
    if other_pools.eans.isdisjoint(_eans(point)):
        return None
    return f"{point} is in another BSP's pool on or after go-live. That BSP must remove it first."


@rule("point-cascade", article="II.5.2", field="access_point")
def point_is_in_no_cascade(point: Point, *pools: Claims) -> str | None:
    if point.access_point and any(point.access_point in claims.eans for claims in pools):
        return (
            f"{point} lies behind {point.access_point}, which is a delivery point itself. "
            "Only one of the two can be in a pool."
        )
    if any(point.ean in claims.access_points for claims in pools):
        return (
            f"{point} is the access point of another delivery point. "
            "Only one of the two can be in a pool."
        )
    return None


@rule("declaration-expired", article="II.3.11, Annex 2.B", field="declaration_until")
def declaration_covers_go_live(point: Point, setting: Setting) -> str | None:
    if point.declaration_ended(setting.go_live):
        return (
            f"The grid user declaration of {point} ends on {point.declaration_until}, "
            f"before go-live on {setting.go_live}. Have it renewed."
        )
    is_own = folded(point.grid_user) in ("", *map(folded, setting.bsp_names))
    if point.kind is Kind.PG and point.declaration_until is None and not is_own:
        return f"{point} belongs to {point.grid_user}. Give the last day of their declaration."
    return None


def _eans(point: Point) -> list[str]:
    return [point.ean, point.injection_ean] if point.injection_ean else [point.ean]


def _check_eans(point: Point) -> Iterator[Violation]:
    for field in ("ean", "access_point", "injection_ean"):
        text = getattr(point, field)
        if (text or field == "ean") and (fault := ean_fault(text)):
            yield EAN_INVALID.broken(f"{point.name}: {fault}", field=field)


def _check_values(point: Point) -> Iterator[Violation]:
    faults = {field: _volume_fault(getattr(point, field)) for field in VOLUMES}
    for field, fault in faults.items():
        if fault:
            yield POINT_VALUES.broken(f"{point}: {field.replace('_', ' ')} {fault}", field=field)
    for direction in Direction:
        cb, maximum = point.cb(direction), point.maximum(direction)
        if cb > maximum >= 0:
            yield POINT_VALUES.broken(
                f"{point}: a capacity contribution of {plain(cb)} MW {direction} is more than "
                f"its maximum of {plain(maximum)} MW.",
                field=f"cb_{direction}",
            )


def _volume_fault(volume: Decimal) -> str | None:
    if volume < 0:
        return f"is {plain(volume)} MW. An upward value cannot be negative."
    if volume >= _LARGEST:
        return f"is {plain(volume)} MW. Give it in MW, not in kW."
    if scaled(volume, 3) is None:
        return f"is {plain(volume)} MW. Give it with at most 3 decimals."
    return None
