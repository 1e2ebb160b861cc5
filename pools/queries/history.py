from collections import defaultdict
from collections.abc import Collection
from dataclasses import fields
from datetime import datetime

from django.db.models import Exists, OuterRef, QuerySet

from pools.models import Disqualification, PoolVersion, VersionPoint
from pools.queries.members import GroupsOfMembers
from pools.rules.history import Exclusion, PoolHistory, Version
from pools.rules.points import Kind, Listing, Point, Regime

_POINT_FIELDS = [each.name for each in fields(Point)]


def pool_history(bsp_id: int, since: datetime | None = None) -> PoolHistory:
    """In three queries. With `since` it is cheaper, and true only from that instant on."""
    return pool_histories([bsp_id], since)[bsp_id]


def pool_histories(
    bsp_ids: Collection[int] | None = None, since: datetime | None = None
) -> dict[int, PoolHistory]:
    """For those BSPs, or all. A BSP without a pool has an empty history."""
    rows = versions_in_force(since)
    if bsp_ids is not None:
        rows = rows.filter(bsp_id__in=bsp_ids)
    versions = _versions(list(rows))
    exclusions = [
        Exclusion(*row) for row in Disqualification.objects.values_list("ean", "start", "end")
    ]
    found = {
        bsp_id: PoolHistory(versions[bsp_id], exclusions, GroupsOfMembers(bsp_id))
        for bsp_id in (list(versions) if bsp_ids is None else bsp_ids)
    }
    return defaultdict(PoolHistory, found)


def versions_in_force(since: datetime | None = None) -> QuerySet[PoolVersion]:
    """The versions that hold at some instant, or at some instant from `since` on."""
    later = PoolVersion.objects.filter(bsp=OuterRef("bsp"), id__gt=OuterRef("id"))
    rows = PoolVersion.objects.exclude(Exists(later.filter(start__lte=OuterRef("start"))))
    if since is not None:
        rows = rows.exclude(Exists(later.filter(start__lte=since)))
    return rows.order_by("id")


def _versions(rows: list[PoolVersion]) -> dict[int, list[Version]]:
    points: dict[int, dict[str, Point]] = defaultdict(dict)
    stored = VersionPoint.objects.filter(version_id__in=[row.pk for row in rows] or [0])
    for values in stored.order_by("id").values("version_id", *_POINT_FIELDS):
        version_id = values.pop("version_id")
        values.update(kind=Kind(values["kind"]), regime=Regime(values["regime"]))
        points[version_id][values["ean"]] = Point(**values)
    versions: dict[int, list[Version]] = defaultdict(list)
    for row in rows:
        listing = Listing(points[row.pk], row.afrr_max_up, row.afrr_max_down)
        versions[row.bsp_id].append(
            Version(row.start, row.decided_at, listing, row.cause, row.update_id)
        )
    return versions
