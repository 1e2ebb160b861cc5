"""A party's notices, and what a person has read of them."""

from django.db.models import Exists, OuterRef, Q, QuerySet

from afrr.actors import Actor
from afrr.models import Notice, User

EVERY_KIND = "*"
KINDS = {
    "access-changed",
    "bids-unavailable",
    "cri-warning",
    "obligation-status",
    "parameter-changed",
    "pool-decision",
    "reduction-lapsed",
    "standing",
    "suspension",
    "transfer-proposed",
}
"""Offered to a BSP before it has had one. Any other kind is offered once it has."""


def notices_of(bsp_id: int | None) -> QuerySet[Notice]:
    return Notice.objects.filter(bsp=bsp_id)


def is_unread_by(person: User) -> Q:
    ticked = Notice.read_by.through.objects.filter(notice=OuterRef("pk"), user=person)
    return (Q(position=None) | Q(position__gt=person.read_up_to)) & ~Q(Exists(ticked))


def unread_of(person: User) -> QuerySet[Notice]:
    return notices_of(person.bsp_id).filter(is_unread_by(person))


def unread_count(actor: Actor) -> int:
    person = User.objects.filter(pk=actor.user_id or 0).first()
    return unread_of(person).count() if person else 0


def kinds_for(bsp_id: int | None) -> list[str]:
    seen = set(notices_of(bsp_id).values_list("kind", flat=True).distinct())
    return sorted(seen if bsp_id is None else seen | KINDS)
