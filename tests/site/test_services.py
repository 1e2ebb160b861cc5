"""Where a library's own default would not do."""

import ssl

import pytest
from django.core.management import CommandError
from django.db import connection
from kombu import Connection

from afrr.transport import Transport
from afrr_site import founding, wsgi
from afrr_site.celery import verifying


@pytest.mark.parametrize("query", ["", "?ssl_ca_certs=/etc/authority.pem"])
def test_the_certificate_of_redis_is_checked(query):
    url = f"rediss://:secret@redis.example/0{query}"
    assert Connection(url).ssl.get("ssl_cert_reqs") != ssl.CERT_REQUIRED
    assert Connection(verifying(url)).ssl["ssl_cert_reqs"] == ssl.CERT_REQUIRED


def test_a_postgresql_that_cannot_hold_every_constraint_is_refused(db, monkeypatch):
    founding.connect()
    monkeypatch.setattr(connection.features, "is_postgresql_15", False)
    with pytest.raises(CommandError, match="15 or later"):
        founding.connect()


def test_the_web_server_takes_no_body_that_was_cut_short():
    assert isinstance(wsgi.application, Transport)
