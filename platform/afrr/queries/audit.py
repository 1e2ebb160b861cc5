"""Searching the audit trail."""

import operator
from datetime import datetime
from functools import reduce

from django.db.models import Q, QuerySet

from afrr.actors import BSP_ADMINISTRATORS, ELIA_READERS, Actor
from afrr.models import AuditEntry
from afrr.queries import scope

_ACCESS = ("person.", "user.", "token.", "webhook.")
_ADMINISTRATION = (*_ACCESS, "bsp.", "contract.", "parameter.", "clock.")
_SEARCHED = ("actor", "action", "subject", "before", "after")


def audit_trail(
    actor: Actor,
    now: datetime,
    *,
    bsp: str | None = None,
    q: str = "",
    action: str = "",
    start: datetime | None = None,
    end: datetime | None = None,
) -> QuerySet[AuditEntry]:
    """The entries that the actor may see, and that hold every word of `q`."""
    entries = _readable(scope.visible(AuditEntry.objects.all(), actor, bsp), actor, now)
    for word in q.split():
        entries = entries.filter(_any([Q(**{f"{name}__icontains": word}) for name in _SEARCHED]))
    if action:
        entries = entries.filter(action__startswith=action)
    if start:
        entries = entries.filter(at__gte=start)
    if end:
        entries = entries.filter(at__lt=end)
    return entries.select_related("bsp").order_by("-pk")


def _readable(entries: QuerySet[AuditEntry], actor: Actor, now: datetime) -> QuerySet[AuditEntry]:
    if not actor.is_elia:
        return entries if actor.has(BSP_ADMINISTRATORS) else entries.exclude(_about(_ACCESS))
    entries = entries.exclude(sealed_until__gt=now)
    return entries if actor.has(ELIA_READERS) else entries.filter(_about(_ADMINISTRATION))


def _about(subjects: tuple[str, ...]) -> Q:
    return _any([Q(action__startswith=subject) for subject in subjects])


def _any(conditions: list[Q]) -> Q:
    return reduce(operator.or_, conditions)
