"""OpenID Connect, against a provider of this test's own on loopback."""

import json
import time
from base64 import urlsafe_b64encode
from hashlib import sha256
from urllib.parse import parse_qsl, urlsplit

import jwt
import pytest
from django.test import Client

from afrr.actors import Role
from afrr.models import Installation, User
from afrr_site.access_settings import single_sign_on
from tests.support.loopback import loopback_server
from tests.support.market import PASSWORD


class Provider:
    def __init__(self):
        self.url = self.claims = self.asked = None

    def answer(self, request, raw):
        if request.path.endswith("openid-configuration"):
            ends = {
                f"{n}_endpoint": f"{self.url}/{n}" for n in ("authorization", "token", "userinfo")
            }
            body = {"issuer": self.url, "jwks_uri": f"{self.url}/keys", **ends}
        elif request.path == "/token":
            body = self._tokens(dict(parse_qsl(request.body.decode())))
        else:
            body = self.claims
        return 200 if body else 400, {"Content-Type": "application/json"}, json.dumps(body).encode()

    def _tokens(self, form):
        proof = urlsafe_b64encode(sha256(form["code_verifier"].encode()).digest()).rstrip(b"=")
        if (proof.decode(), form["client_secret"]) != (self.asked["code_challenge"], "hush"):
            return None
        claims = {"iss": self.url, "aud": "afrr", "exp": time.time() + 60, **self.claims}
        return {"access_token": "a", "id_token": jwt.encode(claims, "k" * 32)}

    def sign_in(self, email, *, verified=True, state=None, **claims):
        client = Client()
        self.claims = {"sub": email, "email": email, "email_verified": verified, **claims}
        sent_to = client.post("/accounts/oidc/sso/login/")["Location"]
        self.asked = dict(parse_qsl(urlsplit(sent_to).query))
        client.get(self.asked["redirect_uri"], {"code": "c", "state": state or self.asked["state"]})
        return client


def who(client):
    return client.get("/api/v1/me").json().get("name")


@pytest.fixture
def provider(settings):
    provider = Provider()
    with loopback_server(provider.answer) as server:
        provider.url = server.url
        settings.SOCIALACCOUNT_PROVIDERS = single_sign_on(
            server.url, "Example ID", "afrr", "hush", ["trusted.example"]
        )
        yield provider


def test_an_invited_person_signs_in_keeps_their_password_and_the_bsp_is_told_once(market, provider):
    trader = market.user(market.bsp())
    assert "Continue with Example ID" in Client().get("/accounts/login/").text
    assert [who(provider.sign_in(trader.email)) for _ in range(2)] == [trader.email] * 2
    assert Client().login(username=trader.email, password=PASSWORD)
    assert len(market.notices(trader.bsp, "access-changed")) == 1


def test_nobody_else_gets_in(market, provider):
    email = market.staff.email
    assert who(provider.sign_in("stranger@operator.example")) is None
    assert who(provider.sign_in(email, verified=False)) is None
    assert who(provider.sign_in(email, state="forged")) is None
    assert who(provider.sign_in(email, aud="another-client")) is None
    assert who(provider.sign_in(email)) == email
    User.objects.update(is_active=False)
    assert who(provider.sign_in(email)) is None
    assert User.objects.count() == 1


def test_staff_without_a_password_are_led_to_their_second_factor_in_a_real_market(db, provider):
    Installation.objects.create(sandbox=False, began_at="2026-01-01T00:00Z")
    email = "auditor@trusted.example"
    User.objects.create_user(email, email, None, roles=[Role.AUDITOR])
    page = provider.sign_in(email, verified=False).get("/notices", follow=True)
    assert (page.status_code, page.redirect_chain[-1][0]) == (200, "/accounts/2fa/totp/activate/")
