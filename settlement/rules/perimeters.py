"""Transfer of energy: whose balance perimeter is corrected by what (ToE 11 and 12, DN 22).

Volumes are signed, up positive, and in watt-steps. A correction is what is added to a perimeter.
"""

from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from pools.rules.points import Regime

TRANSFERRING = frozenset({Regime.COMPENSATED, Regime.CORRECTED_METERING})


@dataclass(frozen=True)
class Order:
    """A volume that Elia requested, and the points that served it."""

    volume: int
    points: frozenset[str]


def attribute(orders: Sequence[Order], delivered: Mapping[str, int]) -> list[dict[str, int]]:
    """What each point delivered to each order of one direction, never more than was requested.

    Orders are filled in turn: first by the points that serve no other one (ToE 11.3), and pro rata
    where they delivered too much (ToE 11.2).
    """
    left = dict(delivered)
    served = Counter(ean for order in orders for ean in order.points)
    attributed = []
    for order in orders:
        points = sorted(order.points & left.keys())
        parts = _at_most(order.volume, {ean: left[ean] for ean in points if served[ean] == 1})
        rest = order.volume - sum(parts.values())
        parts |= _at_most(rest, {ean: left[ean] for ean in points if served[ean] > 1})
        for ean, part in parts.items():
            left[ean] -= part
        attributed.append(parts)
    return attributed


def _at_most(volume: int, parts: dict[str, int]) -> dict[str, int]:
    total = sum(parts.values())
    if abs(total) <= abs(volume):
        return parts
    return {ean: part * volume // total for ean, part in parts.items()}


def bsp_correction(requested: int, transferred: int) -> int:
    """The BSP's own BRP owes what was requested, and gets what was transferred to it."""
    return transferred - requested


def source_corrections(delivered: int, measured: int) -> tuple[int, int]:
    """The corrections of the BRPs for net offtake and for net injection (ToE 12.2).

    `measured` is offtake positive. The side that the point ended on is corrected first, by no more
    than was measured there; the rest falls to the side that its baseline was on.
    """
    offtake = max(measured + delivered, 0) - max(measured, 0)
    return -offtake, offtake - delivered
