"""What a bid's delivery points add up to, and the rules on them alone (Annex 9.A)."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from decimal import Decimal

from afrr.direction import Direction
from afrr.money import plain
from afrr.refusals import Rule, Violation, rule
from bids.rules.bid import Points
from bids.rules.limits import Limits
from pools.rules.points import Kind, Point, Pool

POINT_NOT_IN_POOL = Rule("point-not-in-pool", "Annex 9.A", "delivery_points")
_MOST_NAMED = 20


@dataclass(frozen=True, slots=True)
class Makeup:
    maximum: Decimal | None
    """What the points can give in the bid's direction; None where one is not in the pool."""
    has_su: bool
    has_pg: bool
    facility: str
    """The one technical facility of a bid on su points."""
    zones: frozenset[str]
    disqualified: bool
    faults: tuple[Violation, ...]


def makeup_of(points: Points, direction: Direction, pool: Pool, limits: Limits) -> Makeup:
    known = [pool.points[ean] for ean in points if ean in pool.points]
    facilities = {point.facility for point in known if point.kind is Kind.SU}
    faults = [
        *check_in_pool(points, pool),
        su_points_stand_alone(known),
        *(low_voltage_group_is_large_enough(point, direction, limits) for point in known),
    ]
    if not points:
        faults.append(POINT_NOT_IN_POOL.broken("A bid needs at least one delivery point."))
    whole = known and len(known) == len(points)
    return Makeup(
        maximum=sum((point.maximum(direction) for point in known), Decimal(0)) if whole else None,
        has_su=bool(facilities),
        has_pg=any(point.kind is not Kind.SU for point in known),
        facility=next(iter(facilities)) if len(facilities) == 1 else "",
        zones=frozenset(point.zone for point in known),
        disqualified=not pool.disqualified.isdisjoint(points),
        faults=tuple(fault for fault in faults if fault),
    )


def check_in_pool(points: Points, pool: Pool) -> Iterator[Violation]:
    barred = [ean for ean in points if ean not in pool.points or pool.obstacle(ean)]
    for ean in barred[:_MOST_NAMED]:
        yield POINT_NOT_IN_POOL.broken(pool.obstacle(ean[:40]) or "")


@rule("facility-mixed", article="Annex 9.A", field="delivery_points")
def su_points_stand_alone(points: Sequence[Point]) -> str | None:
    su = next((point for point in points if point.kind is Kind.SU), None)
    for other in points:
        if su is not None and (other.kind is not Kind.SU or other.facility != su.facility):
            return (
                f"{su.name} is an su point of the technical facility {su.facility}, and "
                f"{other.name} is not. Bid them in separate groups."
            )
    return None


@rule("low-voltage-size", article="Annex 9.A", field="delivery_points")
def low_voltage_group_is_large_enough(
    point: Point, direction: Direction, limits: Limits
) -> str | None:
    if point.kind is Kind.LV_GROUP and point.maximum(direction) < limits.low_voltage_least_mw:
        return (
            f"The low-voltage group {point.name} has {plain(point.maximum(direction))} MW "
            f"{direction}, and needs {plain(limits.low_voltage_least_mw)} MW. Leave it out."
        )
    return None
