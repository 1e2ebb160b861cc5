"""One market for the whole walk: an owner with secrets, a stranger, and those who call."""

import gzip
import io
import json
import os
import zipfile
from dataclasses import dataclass
from importlib import import_module
from pathlib import Path
from urllib.parse import unquote

from django.test import RequestFactory
from django.test.client import BOUNDARY, MULTIPART_CONTENT, ClientHandler, encode_multipart

from afrr import tokens
from afrr.actors import Role
from afrr.models import User

_HANDLER = ClientHandler(enforce_csrf_checks=False)
_ORDER = ["afrr", "pools", "transfers", "bids", "auctions", "activation", "settlement"]


ONLY = [app for app in os.environ.get("WALK", "").split(",") if app]


def chosen_apps():
    found = [file.stem.removeprefix("cases_") for file in Path(__file__).parent.glob("cases_*.py")]
    return ONLY or [app for app in _ORDER if app in found] + sorted(set(found) - set(_ORDER))


@dataclass
class Caller:
    name: str
    token: str | None = None
    session: str | None = None

    def send(self, case, url=None):
        """Not by the test client, which would spend most of the walk copying template contexts."""
        headers = {"Authorization": f"Bearer {self.token}"} if self.token else {}
        headers["Cookie"] = self.session or ""
        request = RequestFactory(headers=headers).generic(
            case.method, url or case.url, *_encoded(case)
        )
        return _HANDLER(request.META)


class World:
    def __init__(self, market, settings):
        settings.DEBUG_PROPAGATE_EXCEPTIONS = True
        self.market = market
        self.owner, self.stranger = market.bsp("alder"), market.bsp("birch")
        self.owner_admin = market.user(self.owner, Role.BSP_ADMINISTRATOR)
        self.stranger_admin = market.user(self.stranger, Role.BSP_ADMINISTRATOR)
        self.owner_api, self.stranger_api = market.api(self.owner), market.api(self.stranger)
        self.elia = market.elia
        self.secrets = set()
        self._cases = {}

    def secret(self, value):
        """Mark something of the owner's that nobody else may see, and give it back."""
        self.secrets.add(str(value))
        return value

    def need(self, app):
        """Build an app's part of the world, once, and give its cases."""
        if app not in self._cases:
            self._cases[app] = import_module(f"tests.access.cases_{app}").cases(self)
        return self._cases[app]

    def secrets_in(self, case, response):
        """Those in an answer, but for any that the request itself named."""
        content = response.getvalue()
        if content.startswith(b"\x1f\x8b"):
            content = gzip.decompress(content)
        if content.startswith(b"PK"):
            with zipfile.ZipFile(io.BytesIO(content)) as archive:
                content = b"".join(map(archive.read, archive.namelist()))
        told = content.decode(errors="replace") + str(response.headers)
        asked = unquote(case.url) + repr(case.body)
        return sorted(secret for secret in self.secrets if secret in told and secret not in asked)

    def person(self, name, user):
        """The same person by token, for the API, and by session, for pages."""
        if not isinstance(user, User):
            user = self.market.user(*user)
        cookie = self.market.signed_in(user).cookies.output(attrs=[], header="", sep=";")
        secret = tokens.mint(name="walk", scope="write", user=user)[1]
        return {True: Caller(name, token=secret), False: Caller(name, session=cookie)}


def _encoded(case):
    if case.content_type:
        return case.body, case.content_type
    if case.is_api:
        return "" if case.body is None else json.dumps(case.body), "application/json"
    for value in (case.body or {}).values():
        if hasattr(value, "seek"):
            value.seek(0)
    return encode_multipart(BOUNDARY, case.body or {}) if case.writes else "", MULTIPART_CONTENT
