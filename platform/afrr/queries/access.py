"""People and tokens, as far as an actor may see them."""

from django.db.models import CharField, OuterRef, QuerySet, Subquery, Value
from django.db.models.functions import Concat

from afrr.actors import AUDITORS, BSP_ADMINISTRATORS, ELIA_ADMINISTRATORS, Actor, Roles
from afrr.models import Bsp, RequestCount, Token, User
from afrr.refusals import Forbidden

ADMINISTRATORS: Roles = BSP_ADMINISTRATORS | ELIA_ADMINISTRATORS
OVERSEERS: Roles = ADMINISTRATORS | AUDITORS


def person_of(actor: Actor) -> User:
    if actor.user_id is None:
        raise Forbidden("This is about a person, and a BSP's token is none. Use a personal token.")
    return User.objects.get(pk=actor.user_id)


def people_of(bsp: Bsp | None) -> QuerySet[User]:
    return User.objects.filter(bsp=bsp).select_related("bsp")


def tokens_of(bsp: Bsp | None) -> QuerySet[Token]:
    """With `last_used_at`, which is true to the minute."""
    caller = Concat(Value("token:"), OuterRef("pk"), output_field=CharField())
    last_used = RequestCount.objects.filter(caller=caller).values("since")
    found = Token.objects.filter(bsp=bsp).select_related("user")
    return found.annotate(last_used_at=Subquery(last_used))


def personal_tokens(actor: Actor) -> QuerySet[Token]:
    person = person_of(actor)
    return tokens_of(person.bsp).filter(user=person)
