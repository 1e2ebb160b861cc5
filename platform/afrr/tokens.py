"""API tokens. Only a hash is stored, and they expire by the real clock."""

import hashlib
import secrets
from collections.abc import Sequence
from datetime import datetime, timedelta

from django.utils import timezone

from afrr.models import Token, User

DEFAULT_LIFE = timedelta(days=365)


def digest(secret: str) -> str:
    # The secret has 256 random bits, so a slow hash would add nothing.
    return hashlib.sha256(secret.encode(errors="replace")).hexdigest()


def mint(
    *,
    name: str,
    scope: str,
    bsp_id: int | None = None,
    user: User | None = None,
    expires_at: datetime | None = None,
    addresses: Sequence[str] = (),
    created_by: str = "",
    made_with_id: int | None = None,
) -> tuple[Token, str]:
    """A new token of a BSP or of a person, and its secret, which cannot be read again."""
    secret = f"afrr_{secrets.token_urlsafe(32)}"
    token = Token.objects.create(
        bsp_id=user.bsp_id if user else bsp_id,
        user=user,
        name=name,
        scope=scope,
        digest=digest(secret),
        addresses=list(addresses),
        created_by=created_by,
        made_with_id=made_with_id,
        expires_at=expires_at or timezone.now() + DEFAULT_LIFE,
    )
    return token, secret


def find_live(secret: str) -> Token | None:
    live = Token.objects.filter(revoked_at=None, expires_at__gt=timezone.now())
    live = live.exclude(user__is_active=False).select_related("user")
    return live.filter(digest=digest(secret)).first()
