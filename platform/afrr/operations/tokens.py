"""Issuing and revoking API tokens."""

from collections.abc import Sequence
from datetime import datetime

from django.db import transaction
from django.utils import timezone

from afrr import tokens
from afrr.actors import SIGNED_IN, Actor
from afrr.market_time import rfc3339
from afrr.models import Bsp, Token, User
from afrr.operations.administration import record_access, require_administrator
from afrr.refusals import Forbidden, Unreadable, unreadable


@transaction.atomic
def issue_token(
    *,
    actor: Actor,
    bsp: Bsp,
    name: str,
    scope: str,
    expires_at: datetime | None = None,
    addresses: Sequence[str] = (),
) -> tuple[Token, str]:
    """A BSP's token and its secret."""
    require_administrator(actor, bsp.pk)
    return _issue(actor, bsp.pk, None, name, scope, expires_at, addresses)


@transaction.atomic
def issue_personal_token(
    *,
    actor: Actor,
    name: str,
    scope: str,
    expires_at: datetime | None = None,
    addresses: Sequence[str] = (),
) -> tuple[Token, str]:
    """A token with the actor's own roles. One made by a token is bound as that one is."""
    actor.require(SIGNED_IN, to_write=True)
    if actor.user_id is None:
        raise Forbidden("Only a person has personal tokens.")
    if actor.token_id is not None:
        parent = Token.objects.select_for_update(no_key=True).get(pk=actor.token_id)
        if parent.revoked_at is not None:
            raise Forbidden("This token has just been revoked.")
        expires_at = min(expires_at or parent.expires_at, parent.expires_at)
        addresses = parent.addresses or addresses
    user = User.objects.get(pk=actor.user_id)
    return _issue(actor, user.bsp_id, user, name, scope, expires_at, addresses)


@transaction.atomic
def revoke_token(*, actor: Actor, token: Token) -> None:
    """With it go the personal tokens that it made, or a leaked one would live on in them."""
    if token.user_id is not None and token.user_id == actor.user_id:
        actor.require(SIGNED_IN, to_write=True)
    else:
        require_administrator(actor, token.bsp_id)
    ending = [token]
    while ending:
        each = ending.pop()
        if Token.objects.filter(pk=each.pk, revoked_at=None).update(revoked_at=timezone.now()):
            deed = f"revoked your token {each.name}"
            record_access(actor, each.bsp_id, "token.revoked", each.name, deed, link="/tokens")
            ending.extend(Token.objects.filter(made_with=each))


def _issue(
    actor: Actor,
    bsp_id: int | None,
    user: User | None,
    name: str,
    scope: str,
    expires_at: datetime | None,
    addresses: Sequence[str],
) -> tuple[Token, str]:
    if expires_at is not None and expires_at <= (now := timezone.now()):
        message = f"Tokens expire by the real clock, which shows {rfc3339(now)}. Choose later."
        raise Unreadable("The token would be expired", [unreadable(message, field="expires_at")])
    token, secret = tokens.mint(
        name=name,
        scope=scope,
        bsp_id=bsp_id,
        user=user,
        expires_at=expires_at,
        addresses=addresses,
        created_by=actor.name,
        made_with_id=actor.token_id if user else None,
    )
    after = {"scope": scope, "expires_at": token.expires_at, "addresses": token.addresses}
    deed = f"made the {scope} token {name} for you. Revoke it if you did not ask for it"
    record_access(actor, bsp_id, "token.issued", name, deed, link="/tokens", after=after)
    return token, secret
