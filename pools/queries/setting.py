"""What the rules need to know beyond a BSP's own history."""

from collections.abc import Iterable
from datetime import date, datetime

from django.db.models import Q

from afrr.models import Bsp
from pools.models import GroupMember, Prequalification, VersionPoint
from pools.queries.history import versions_in_force
from pools.rules.listing import Claims, Setting, claims_of
from pools.rules.points import Point
from pools.rules.prequalification import PassedTest


def setting_for(
    bsp: Bsp, points: Iterable[Point], unlisted: Iterable[Point], go_live: date, start: datetime
) -> Setting:
    """Other pools count from `start` on, so that no later day ends up with a point in two."""
    listed, own = claims_of(points), claims_of(unlisted)
    eans = listed.eans | listed.access_points
    rows = VersionPoint.objects.filter(
        Q(ean__in=eans) | Q(injection_ean__in=eans) | Q(access_point__in=eans),
        version__in=versions_in_force(start).exclude(bsp=bsp),
    ).values_list("ean", "injection_ean", "access_point")
    held = {ean for row in rows for ean in row[:2] if ean}
    members = dict(GroupMember.objects.filter(ean__in=eans).values_list("ean", "bsp_id"))
    own_members = {ean for ean, bsp_id in members.items() if bsp_id == bsp.pk}
    return Setting(
        go_live,
        (bsp.name, bsp.code),
        Claims(
            frozenset(held | (members.keys() - own_members)),
            frozenset(row[2] for row in rows if row[2]),
        ),
        Claims(own.eans | own_members, own.access_points),
    )


def unused_tests(bsp_id: int) -> dict[PassedTest, int]:
    """The passed tests that have raised nothing yet, each with the id of its row."""
    return {
        PassedTest(row.reference, row.passed_on, frozenset(row.eans), row.up, row.down): row.pk
        for row in Prequalification.objects.filter(bsp_id=bsp_id, used_at=None)
    }
