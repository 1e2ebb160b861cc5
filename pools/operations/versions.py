"""The one write of a pool version."""

from dataclasses import asdict, replace

from pools.models import PoolUpdate, PoolVersion, VersionPoint
from pools.operations.zones import enter_zones
from pools.rules.history import Version


def write_version(
    bsp_id: int, version: Version, *, cause: str, update: PoolUpdate | None = None
) -> None:
    listing = version.listing
    row = PoolVersion.objects.create(
        bsp_id=bsp_id,
        start=version.start,
        decided_at=version.decided_at,
        cause=cause,
        update=update,
        afrr_max_up=listing.afrr_max_up,
        afrr_max_down=listing.afrr_max_down,
    )
    zones = enter_zones(point.zone for point in listing.points.values())
    VersionPoint.objects.bulk_create(
        VersionPoint(version=row, **asdict(replace(point, zone=zones[point.zone])))
        for point in listing.points.values()
    )
