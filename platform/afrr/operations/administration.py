"""Who may let people and programs in, and who is told when they do."""

from typing import Any

from afrr import audit, clock
from afrr.actors import BSP_ADMINISTRATORS, ELIA_ADMINISTRATORS, Actor
from afrr.notify import notify
from afrr.refusals import NotFound

ACCESS_NOTICE = "access-changed"


def require_administrator(actor: Actor, bsp_id: int | None) -> None:
    """Of that BSP or of Elia; with no BSP, of Elia."""
    actor.require(ELIA_ADMINISTRATORS if actor.is_elia else BSP_ADMINISTRATORS, to_write=True)
    if not actor.is_elia and actor.bsp_id != bsp_id:
        raise NotFound("There is no such BSP.")


def record_access(
    actor: Actor,
    bsp_id: int | None,
    action: str,
    subject: str,
    deed: str,
    *,
    link: str,
    before: Any = None,
    after: Any = None,
) -> None:
    """Audit a change of access. What Elia does at a BSP is announced there: "Elia" and the deed."""
    now = clock.now()
    audit.record(actor, action, subject, now=now, bsp_id=bsp_id, before=before, after=after)
    if actor.is_elia and bsp_id is not None:
        data = {"action": action, "subject": subject, "by": actor.name}
        message = f"Elia {deed}. Done by {actor.name}."
        notify(bsp_id, ACCESS_NOTICE, message, now=now, data=data, link=link)
