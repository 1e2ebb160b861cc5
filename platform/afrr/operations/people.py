"""People: inviting them, their roles, and shutting them out."""

import secrets
from collections.abc import Collection
from dataclasses import dataclass
from datetime import datetime, timedelta

from django.contrib.auth import SESSION_KEY
from django.contrib.sessions.models import Session
from django.db import IntegrityError, transaction
from django.utils import timezone

from afrr import audit, clock, links, tokens
from afrr.actors import BSP_READERS, ELIA_STAFF, Actor, Role
from afrr.market_time import label
from afrr.models import Bsp, Invitation, User
from afrr.operations.administration import record_access, require_administrator
from afrr.operations.mail import queue_mail
from afrr.refusals import Conflict, Forbidden, NotFound, Unreadable, unreadable

INVITATION_LIFE = timedelta(days=7)


@dataclass(frozen=True)
class Invited:
    user: User
    link: str
    expires_at: datetime


@transaction.atomic
def invite(
    *, actor: Actor, bsp: Bsp | None, email: str, roles: Collection[str], origin: str = ""
) -> Invited:
    """A new person at a BSP, or with no BSP at Elia. `origin` is where the platform was reached."""
    bsp_id = bsp.pk if bsp else None
    require_administrator(actor, bsp_id)
    email = email.lower()
    user = User(username=email, email=email, bsp=bsp, roles=_fitting(roles, bsp_id))
    user.set_unusable_password()
    try:
        with transaction.atomic():
            user.save()
    except IntegrityError:
        raise Conflict(f"{email} cannot be invited: an address has one account.") from None
    deed = f"invited {email} as your {', '.join(user.roles)}"
    after = {"roles": user.roles}
    record_access(actor, bsp_id, "person.invited", email, deed, link="/people", after=after)
    return _send_invitation(user, origin)


@transaction.atomic
def invite_again(*, actor: Actor, user: User, origin: str = "") -> Invited:
    """A new link in place of the old. Never for an account in use, which it would hand over."""
    require_administrator(actor, user.bsp_id)
    user = User.objects.select_for_update(no_key=True).get(pk=user.pk)
    if user.status != "invited":
        raise Conflict(f"{user.email} is {user.status}. Only an open invitation can be renewed.")
    deed = f"renewed the invitation of {user.email}"
    record_access(actor, user.bsp_id, "person.invited-again", user.email, deed, link="/people")
    return _send_invitation(user, origin)


def invited_by(key: str) -> User:
    """The person whose invitation has that key."""
    user = User.objects.filter(
        invitation__digest=tokens.digest(key), invitation__expires_at__gt=timezone.now()
    ).first()
    if user is None or user.status != "invited":
        raise NotFound("This link is used or has expired. Ask your administrator for a new one.")
    return user


@transaction.atomic
def accept_invitation(*, key: str, password: str) -> User:
    User.objects.select_for_update(no_key=True).get(pk=invited_by(key).pk)
    # Asked again under the lock, as a racing request may have used the link meanwhile.
    user = invited_by(key)
    user.set_password(password)
    user.save(update_fields=["password"])
    Invitation.objects.filter(user=user).delete()
    audit.record(user.as_actor(), "person.joined", user.email, now=clock.now())
    return user


@transaction.atomic
def change_person(
    *, actor: Actor, user: User, roles: Collection[str] | None = None, active: bool | None = None
) -> User:
    """Deactivating ends a person's sessions, invitation and personal tokens."""
    require_administrator(actor, user.bsp_id)
    party = User.objects.filter(bsp=user.bsp_id).order_by("pk").select_for_update(no_key=True)
    colleagues = {each.pk: each for each in party}
    user = colleagues.pop(user.pk)
    before = {"roles": user.roles, "active": user.is_active}
    new_roles = user.roles if roles is None else _fitting(roles, user.bsp_id)
    after = {"roles": new_roles, "active": user.is_active if active is None else active}
    if after == before:
        return user
    if actor.is_elia and user.pk == actor.user_id and not set(new_roles) <= set(user.roles):
        raise Forbidden("Nobody gives themselves a role. Ask another administrator.")
    was_administrator = _administers(user)
    user.roles, user.is_active = new_roles, bool(after["active"])
    orphaned = was_administrator and not any(map(_administers, [user, *colleagues.values()]))
    if orphaned and actor.bsp_id == user.bsp_id:
        raise Conflict(f"{user.email} is the last administrator. Appoint another one first.")
    user.save(update_fields=["roles", "is_active"])
    if not user.is_active:
        _shut_out(user)
    if actor.is_elia and user.bsp_id is not None and was_administrator and not _administers(user):
        _tell_of_removal(user, actor)
    state = f"your {', '.join(user.roles)}" if user.is_active else "deactivated"
    record_access(
        actor,
        user.bsp_id,
        "person.changed",
        user.email,
        f"changed {user.email}, who is now {state}",
        link="/people",
        before=before,
        after=after,
    )
    return user


def _administers(user: User) -> bool:
    administrators = {Role.BSP_ADMINISTRATOR, Role.ELIA_ADMINISTRATOR}
    return user.status == "active" and not administrators.isdisjoint(user.roles)


def _shut_out(user: User) -> None:
    user.tokens.filter(revoked_at=None).update(revoked_at=timezone.now())
    Invitation.objects.filter(user=user).delete()
    # Django only ignores an inactive person's sessions, which would all work again later.
    for session in Session.objects.filter(expire_date__gt=timezone.now()).iterator():
        if session.get_decoded().get(SESSION_KEY) == str(user.pk):
            session.delete()


def _tell_of_removal(user: User, actor: Actor) -> None:
    """Notices are mailed to those who administer, which could by now be nobody."""
    body = (
        f"You are no longer an administrator of {user.bsp} on the aFRR platform.\n\n"
        f"Done by {actor.name}, at Elia. If your company did not ask for this, tell Elia.\n"
    )
    queue_mail(user.email, "[aFRR] Elia changed your access", body)


def _fitting(roles: Collection[str], bsp_id: int | None) -> list[str]:
    offered = ELIA_STAFF if bsp_id is None else BSP_READERS
    if not roles or not offered.issuperset(roles):
        message = f"Choose among the roles {', '.join(sorted(offered))}."
        raise Unreadable("That is no role here", [unreadable(message, field="roles")])
    return sorted(set(map(str, roles)))


def _send_invitation(user: User, origin: str) -> Invited:
    key, expires_at = secrets.token_urlsafe(32), timezone.now() + INVITATION_LIFE
    Invitation.objects.update_or_create(
        user=user, defaults={"digest": tokens.digest(key), "expires_at": expires_at}
    )
    link = links.absolute(f"/invitation?key={key}", origin)
    body = (
        f"You are invited to the aFRR platform, for {user.bsp or 'Elia'}.\n\n"
        f"Set your password at this link. It works once, until {label(expires_at)}.\n\n{link}\n"
    )
    queue_mail(user.email, "Your invitation to the aFRR platform", body)
    return Invited(user, link, expires_at)
