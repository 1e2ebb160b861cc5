"""Writing the audit trail, in the transaction of the change itself."""

from datetime import datetime
from typing import Any

from afrr.actors import Actor
from afrr.models import AuditEntry


def record(
    actor: Actor,
    action: str,
    subject: str,
    *,
    now: datetime,
    bsp_id: int | None = None,
    before: Any = None,
    after: Any = None,
    sealed_until: datetime | None = None,
) -> None:
    """`action` reads "pool-update.approved". `bsp_id` is whose it is, by default the actor's."""
    AuditEntry.objects.create(
        at=now,
        actor=actor.name,
        via=actor.via,
        bsp_id=bsp_id or actor.bsp_id,
        action=action,
        subject=subject,
        before=before,
        after=after,
        sealed_until=sealed_until,
    )
