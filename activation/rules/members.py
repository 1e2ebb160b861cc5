"""The members of a low-voltage group (II.3.17, II.3.20)."""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import replace
from decimal import Decimal

from afrr.money import scaled
from afrr.refusals import Violation
from pools.rules import listing
from pools.rules.points import Point

LARGEST_MW = Decimal(1)


def check_members(
    members: Sequence[Point], setting: listing.Setting, rows: Sequence[int] = ()
) -> Iterator[Violation]:
    """`setting.unlisted` holds the BSP's other points and the members of its other groups."""
    uses = Counter(member.ean for member in members)
    for index, member in enumerate(members):
        fault = listing.ean_fault(member.ean)
        found = [
            listing.EAN_INVALID.broken(fault) if fault else None,
            listing.point_is_listed_once(member, uses, setting.unlisted),
            listing.point_is_in_one_pool(member, setting.other_pools),
            listing.point_is_in_no_cascade(member, setting.unlisted, setting.other_pools),
            *(_check_size(member, name) for name in ("max_up", "max_down")),
        ]
        row = rows[index] if rows else None
        yield from (replace(each, index=index, row=row) for each in found if each)


def _check_size(member: Point, name: str) -> Violation | None:
    size: Decimal = getattr(member, name)
    if 0 <= size <= LARGEST_MW and scaled(size, 6) is not None:
        return None
    message = (
        f"{member.ean}: {name} must be from 0 to {LARGEST_MW} MW, with at most 6 decimals. "
        "Write 5 kW as 0.005."
    )
    return listing.POINT_VALUES.broken(message, field=name)
