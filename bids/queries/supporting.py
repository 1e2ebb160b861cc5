from datetime import datetime

from bids.models import SupportingVersion


def supporting_between(
    start: datetime,
    end: datetime,
    bsp_id: int | None = None,
    as_of: datetime | None = None,
    *,
    cleared: bool = False,
) -> list[SupportingVersion]:
    """Each quarter-hour's latest version, by BSP and time."""
    rows = SupportingVersion.objects.filter(start__gte=start, start__lt=end)
    if bsp_id is not None:
        rows = rows.filter(bsp_id=bsp_id)
    if as_of is not None:
        rows = rows.filter(effective_at__lte=as_of)
    latest = rows.order_by("bsp_id", "start", "-version").distinct("bsp_id", "start")
    return [row for row in latest if cleared or row.points]
