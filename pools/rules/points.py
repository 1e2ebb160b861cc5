"""Delivery points, and a pool as it stands in one quarter-hour."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from datetime import date, datetime
from decimal import Decimal
from enum import StrEnum

from afrr.direction import Direction

ZERO = Decimal(0)


class Kind(StrEnum):
    SU = "su"
    PG = "pg"
    LV_GROUP = "lv_group"


class Regime(StrEnum):
    """How the energy that a point delivers is settled with its supplier (II.4)."""

    OPT_OUT = "opt-out"
    PASS_THROUGH = "pass-through"
    COMPENSATED = "compensated"
    CORRECTED_METERING = "corrected-metering"


@dataclass(frozen=True, slots=True)
class Point:
    """Volumes are magnitudes in MW, and 0 where Annex 4 says "N/A"."""

    ean: str
    name: str
    kind: Kind
    max_up: Decimal = ZERO
    max_down: Decimal = ZERO
    cb_up: Decimal = ZERO
    cb_down: Decimal = ZERO
    zone: str = ""
    facility: str = ""
    access_point: str = ""
    grid_user: str = ""
    declaration_until: date | None = None
    last_prequalification: date | None = None
    realtime_baseline: bool = False
    distribution: bool = False
    injection_ean: str = ""
    limited_reservoir: bool = False
    regime: Regime = Regime.OPT_OUT
    supplier: str = ""
    brp: str = ""

    def __str__(self) -> str:
        return f"{self.name} ({self.ean})"

    def maximum(self, direction: Direction) -> Decimal:
        return self.max_up if direction is Direction.UP else self.max_down

    def cb(self, direction: Direction) -> Decimal:
        return self.cb_up if direction is Direction.UP else self.cb_down

    def with_cb(self, direction: Direction, cb: Decimal) -> "Point":
        return replace(self, cb_up=cb) if direction is Direction.UP else replace(self, cb_down=cb)

    def declaration_ended(self, day: date) -> bool:
        return self.declaration_until is not None and self.declaration_until < day


@dataclass(frozen=True)
class Listing:
    """What a BSP and Elia agree on: the points by their EAN, and aFRR max."""

    points: Mapping[str, Point] = field(default_factory=dict)
    afrr_max_up: Decimal = ZERO
    afrr_max_down: Decimal = ZERO

    def afrr_max(self, direction: Direction) -> Decimal:
        return self.afrr_max_up if direction is Direction.UP else self.afrr_max_down

    def cb(self, ean: str, direction: Direction) -> Decimal:
        return self.points[ean].cb(direction) if ean in self.points else ZERO

    def distribution_points(self) -> dict[str, Point]:
        return {ean: point for ean, point in self.points.items() if point.distribution}

    def with_point(self, point: Point) -> "Listing":
        return replace(self, points={**self.points, point.ean: point})

    def moved(self, *, up: Decimal = ZERO, down: Decimal = ZERO) -> "Listing":
        """With aFRR max higher or lower by that much, and never under 0."""
        return Listing(
            self.points, max(ZERO, self.afrr_max_up + up), max(ZERO, self.afrr_max_down + down)
        )


@dataclass(frozen=True, eq=False)
class Pool:
    listing: Listing = field(default_factory=Listing)
    disqualified: frozenset[str] = frozenset()
    undeclared: frozenset[str] = frozenset()
    """The points whose grid user declaration has ended."""
    groups_of_members: Mapping[str, str] = field(default_factory=dict)

    @property
    def points(self) -> Mapping[str, Point]:
        return self.listing.points

    def afrr_max(self, direction: Direction) -> Decimal:
        return self.listing.afrr_max(direction)

    def obstacle(self, ean: str) -> str | None:
        """Why that EAN cannot be bid, as a sentence for the BSP."""
        if (point := self.points.get(ean)) is None:
            return self._absence(ean)
        if ean in self.disqualified:
            return f"Elia has disqualified {point}. Leave it out."
        if ean in self.undeclared:
            return (
                f"The grid user declaration of {point} ended on "
                f"{point.declaration_until}. Send an Annex 4 update with the new date."
            )
        return None

    def _absence(self, ean: str) -> str:
        if (group := self.groups_of_members.get(ean)) in self.points:
            return f"{ean} is a member of a low-voltage group. Use the group's EAN, {group}."
        for point in self.points.values():
            if ean and point.injection_ean == ean:
                return (
                    f"{ean} is the injection EAN of {point.name}. Use its offtake EAN, {point.ean}."
                )
        return f"Delivery point {ean} is not in your pool at that time."


@dataclass(frozen=True)
class BidAtRisk:
    group: str
    start: datetime
    direction: Direction
    volume: int | Decimal
    reason: str
