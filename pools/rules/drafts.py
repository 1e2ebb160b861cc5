"""An Annex 4 list as a BSP sends it, and the pool that it would give."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from datetime import date
from decimal import Decimal
from typing import Any

from afrr.direction import Direction
from pools.rules.points import ZERO, Kind, Listing, Point

MAX_POINTS = 10_000

DETAILS = ("zone", "facility", "injection_ean", "limited_reservoir", "regime", "supplier", "brp")
"""What the workbook has no column for. Elia gives it, and it stays with the point."""
SIZE = ("max_up", "max_down")
VOLUMES = (*SIZE, "cb_up", "cb_down")

Details = Mapping[str, Any]


@dataclass(frozen=True)
class Draft:
    points: tuple[Point, ...]
    afrr_max_up: Decimal = ZERO
    afrr_max_down: Decimal = ZERO
    go_live: date | None = None
    rows: tuple[int, ...] = ()
    """Each point's row on its sheet, where it came from a workbook."""
    bsp_name: str = ""
    contract_reference: str = ""

    @classmethod
    def of(cls, listing: Listing) -> "Draft":
        """The part of a pool that Annex 4 lists."""
        points = tuple(point for point in listing.points.values() if not point.distribution)
        return cls(points, listing.afrr_max_up, listing.afrr_max_down)

    def as_meant(self) -> "Draft":
        points = tuple(map(as_meant, self.points))
        return replace(self, points=points, afrr_max_down=abs(self.afrr_max_down))


def as_meant(point: Point) -> Point:
    """A downward value counts by its size, and an access point only "if different"."""
    return replace(
        point,
        max_down=abs(point.max_down),
        cb_down=abs(point.cb_down),
        access_point="" if point.access_point == point.ean else point.access_point,
    )


def completed(point: Point, known: Point | None, details: Details) -> Point:
    """A listed point, with what Elia gave it before and what Elia gives it now."""
    is_group = point.kind is Kind.LV_GROUP
    if known is not None:
        unsized = is_group and known.kind is Kind.LV_GROUP and not _has_volumes(point)
        kept = (*DETAILS, *VOLUMES) if unsized else DETAILS
        point = replace(point, **{name: getattr(known, name) for name in kept})
    taken = (*DETAILS, *SIZE) if is_group else DETAILS
    point = as_meant(replace(point, **{name: details[name] for name in taken if name in details}))
    return point if point.kind is Kind.SU else replace(point, facility="")


def listing_of(draft: Draft, before: Listing, details: Mapping[str, Details]) -> Listing:
    """The pool after an update. Points on a distribution grid stay, as Annex 4 omits them."""
    points = {
        point.ean: completed(point, before.points.get(point.ean), details.get(point.ean, {}))
        for point in draft.points
    }
    points |= before.distribution_points()
    return Listing(
        points,
        _afrr_max(draft.afrr_max_up, before, points, Direction.UP),
        _afrr_max(draft.afrr_max_down, before, points, Direction.DOWN),
    )


def _has_volumes(point: Point) -> bool:
    return any(getattr(point, name) for name in VOLUMES)


def _afrr_max(
    asked: Decimal, before: Listing, points: Mapping[str, Point], direction: Direction
) -> Decimal:
    """A removed point takes its cb with it, also where the BSP left the total (Annex 6.E)."""
    held = before.afrr_max(direction)
    if asked > held:
        return asked
    removed = sum(old.cb(direction) for ean, old in before.points.items() if ean not in points)
    gained = sum(
        max(ZERO, p.cb(direction) - before.cb(ean, direction)) for ean, p in points.items()
    )
    return min(asked, max(ZERO, held - removed + gained))
