"""A party's notices, and what a person has read of them."""

from django.db.models import Exists, OuterRef, Q, QuerySet

from afrr.actors import Actor
from afrr.models import Notice, User
from afrr.notice_kinds import FOR_BSPS, FOR_ELIA

EVERY_KIND = "*"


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
    """Those that are known to come, and any other that the party has had."""
    seen = set(notices_of(bsp_id).values_list("kind", flat=True).distinct())
    return sorted(seen | (FOR_ELIA if bsp_id is None else FOR_BSPS))
