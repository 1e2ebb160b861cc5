from rest_framework.authentication import BaseAuthentication, SessionAuthentication
from rest_framework.exceptions import AuthenticationFailed
from rest_framework.request import Request

from afrr import tokens
from afrr.actors import Actor
from afrr.callers import address_of
from afrr.models import User
from afrr.refusals import Forbidden
from afrr.rules.addresses import is_within


class BearerAuthentication(BaseAuthentication):
    def authenticate(self, request: Request) -> tuple[User | None, Actor] | None:
        scheme, _, secret = request.headers.get("Authorization", "").partition(" ")
        if scheme.lower() != "bearer":
            return None
        if (token := tokens.find_live(secret.strip())) is None:
            raise AuthenticationFailed("The token is unknown, expired or revoked.")
        if token.addresses and not is_within(address := address_of(request), token.addresses):
            raise Forbidden(f"This token may not be used from {address}.")
        return token.user, token.as_actor()

    def authenticate_header(self, request: Request) -> str:
        return "Bearer"


class PageAuthentication(SessionAuthentication):
    """The pages' scripts call the API with the person's session and CSRF token."""

    def authenticate(self, request: Request) -> tuple[User, Actor] | None:
        user = getattr(request._request, "user", None)
        if not isinstance(user, User) or not user.is_active:
            return None
        # The Django request, so that the check does not parse a body that the view reads raw.
        self.enforce_csrf(request._request)  # type: ignore[arg-type]
        return user, user.as_actor()
