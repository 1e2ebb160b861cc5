"""Which BSP's data a request is about. A BSP only ever gets its own."""

from typing import Any, TypeVar

from django.db.models import Model, QuerySet

from afrr.actors import Actor
from afrr.models import Bsp
from afrr.refusals import NotFound, Unreadable

M = TypeVar("M", bound=Model)


def chosen_bsp(actor: Actor, code: str | None) -> Bsp | None:
    """A BSP's own; for Elia the one that `code` names, or None for all of them."""
    if actor.is_elia and not code:
        return None
    found = Bsp.objects.all() if actor.is_elia else Bsp.objects.filter(pk=actor.own_bsp_id())
    bsp = None if code and "\0" in code else (found.filter(code=code) if code else found).first()
    if bsp is None:
        raise NotFound("There is no such BSP.")
    return bsp


def one_bsp(actor: Actor, code: str | None) -> Bsp:
    if (bsp := chosen_bsp(actor, code)) is None:
        raise Unreadable("Say which BSP: add ?bsp=CODE.")
    return bsp


def visible(rows: QuerySet[M], actor: Actor, code: str | None = None) -> QuerySet[M]:
    """The rows, of a table with a `bsp` column, that the actor may see and asked for."""
    bsp = chosen_bsp(actor, code)
    return rows if bsp is None else rows.filter(bsp=bsp)


def one_visible(rows: QuerySet[M], actor: Actor, **lookup: Any) -> M:
    """One row. Another BSP's is answered as one that does not exist."""
    return one(visible(rows, actor), **lookup)


def one(rows: QuerySet[M], **lookup: Any) -> M:
    if (row := rows.filter(**lookup).first()) is None:
        raise NotFound(f"There is no such {rows.model._meta.verbose_name}.")
    return row
