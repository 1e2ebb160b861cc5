"""What differs between two pools, and the evidence that it calls for."""

from collections.abc import Iterator
from dataclasses import dataclass, fields
from decimal import Decimal

from afrr.direction import Direction
from pools.rules.points import Kind, Listing, Point, Regime

_DUTY_TO_OFFER_MW = 25


@dataclass(frozen=True)
class Changed:
    before: Point
    after: Point

    @property
    def fields(self) -> list[str]:
        names = (each.name for each in fields(Point))
        return [n for n in names if getattr(self.before, n) != getattr(self.after, n)]


@dataclass(frozen=True)
class Shift:
    before: Decimal
    after: Decimal


@dataclass(frozen=True)
class Changes:
    added: tuple[Point, ...]
    removed: tuple[Point, ...]
    changed: tuple[Changed, ...]
    afrr_max_up: Shift
    afrr_max_down: Shift

    @property
    def summary(self) -> str:
        counts = {"added": self.added, "removed": self.removed, "changed": self.changed}
        parts = [f"{len(points)} {verb}" for verb, points in counts.items() if points]
        return f"Points: {', '.join(parts)}" if parts else "No point changes"


@dataclass(frozen=True)
class Evidence:
    what: str
    article: str
    points: tuple[Point, ...]


def changes_between(before: Listing, after: Listing) -> Changes:
    old, new = before.points, after.points
    return Changes(
        tuple(point for ean, point in new.items() if ean not in old),
        tuple(point for ean, point in old.items() if ean not in new),
        tuple(Changed(old[ean], new[ean]) for ean in new if ean in old and old[ean] != new[ean]),
        Shift(before.afrr_max_up, after.afrr_max_up),
        Shift(before.afrr_max_down, after.afrr_max_down),
    )


def checklist(changes: Changes) -> list[Evidence]:
    """The papers live outside the platform. The approver confirms having seen them."""
    needs: dict[tuple[str, str], list[Point]] = {}
    pairs = [(None, point) for point in changes.added]
    for before, after in [*pairs, *((each.before, each.after) for each in changes.changed)]:
        for need in _needs(before if before and before.kind is after.kind else None, after):
            needs.setdefault(need, []).append(after)
    return [Evidence(what, article, tuple(points)) for (what, article), points in needs.items()]


def _needs(before: Point | None, point: Point) -> Iterator[tuple[str, str]]:
    if before is None:
        yield from _needs_when_new(point)
    if point.declaration_until and point.declaration_until != (before and before.declaration_until):
        yield "Grid user declaration, up to the day listed", "II.3.11"
    if point.realtime_baseline and not (before and before.realtime_baseline):
        yield "Request for a real-time baseline", "II.3.10"


def _needs_when_new(point: Point) -> Iterator[tuple[str, str]]:
    if point.kind is Kind.LV_GROUP or point.distribution:
        yield "Contract with the distribution operator", "II.3.17"
    else:
        yield "Commissioning test of the metering", "II.3.11"
    if point.kind is Kind.SU:
        yield "Scheduling (SA) and outage planning (OPA) contracts", "II.3.6"
    elif point.regime is Regime.COMPENSATED:
        yield "Agreed transfer price, and a bank guarantee", "II.4.3, II.4.4"
    else:
        yield "Transfer of energy regime; a bank guarantee if the supplier is compensated", "II.4"
    yield "Energy management strategy, if its reservoir is limited", "II.3.8"
    yield "No other BSP or cascade in FCR, mFRR or DA/ID", "II.5"
    if max(map(point.maximum, Direction)) >= _DUTY_TO_OFFER_MW:
        yield "Whether it has a duty to offer its power", "II.3.7"
