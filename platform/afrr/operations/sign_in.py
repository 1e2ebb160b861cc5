"""What the platform records of signing in, and the way back in for who lost their second factor."""

from allauth.mfa.models import Authenticator
from django.db import transaction

from afrr import audit, clock
from afrr.actors import Actor
from afrr.models import User
from afrr.notify import notify
from afrr.operations.administration import ACCESS_NOTICE, record_access, require_administrator
from afrr.refusals import Conflict, Forbidden


def record_own(user: User, action: str, **facts: str) -> None:
    audit.record(user.as_actor(), action, user.username, now=clock.now(), after=facts or None)


@transaction.atomic
def record_single_sign_on(user: User) -> None:
    """The operator runs the provider, so a BSP is told when it first vouches for one of theirs."""
    record_own(user, "person.single-sign-on-linked")
    if user.bsp_id is not None:
        message = f"{user.username} signed in through single sign-on for the first time."
        notify(user.bsp_id, ACCESS_NOTICE, message, now=clock.now(), link="/people")


@transaction.atomic
def reset_two_factor(*, actor: Actor, user: User) -> None:
    require_administrator(actor, user.bsp_id)
    if user.pk == actor.user_id:
        raise Forbidden("Change your own second factor under Your account.")
    removed, _ = Authenticator.objects.filter(user=user).delete()
    if not removed:
        raise Conflict(f"{user.username} has no second factor.")
    deed = f"removed the second factor of {user.username}"
    record_access(actor, user.bsp_id, "person.two-factor-reset", user.email, deed, link="/people")
