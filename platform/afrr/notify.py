"""Writing a notice, in the transaction of what it tells. Mail and webhooks follow from the row."""

from collections.abc import Mapping
from datetime import datetime
from typing import Any

from afrr.models import Notice

ELIA = None


def notify(
    bsp_id: int | None,
    kind: str,
    message: str,
    *,
    now: datetime,
    data: Mapping[str, Any] | None = None,
    link: str = "",
    once: str = "",
) -> None:
    """Tell a BSP, or `ELIA`. A second notice of one kind with the same `once` is dropped."""
    notice = Notice(
        bsp_id=bsp_id,
        kind=kind,
        created_at=now,
        message=message,
        data=dict(data or {}),
        link=link,
        once=once,
    )
    Notice.objects.bulk_create([notice], ignore_conflicts=True)
