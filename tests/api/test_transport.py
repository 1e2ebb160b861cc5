"""Bodies as a web server hands them over: cut short, endless, unread and large."""

import gc
import json
import socket
import weakref
from io import BytesIO

import pytest
from django.core.handlers.wsgi import WSGIHandler
from django.db import connection
from django.test import RequestFactory

from afrr import transport
from afrr.api.frame import Frame
from tests.support.bids import Desk

TABLE = b"group,day,time,direction,volume,price\nbattery,2027-03-02,11:00,up,10,850.50"
MULTIPART = "multipart/form-data; boundary=b"


@pytest.fixture
def desk(market):
    return Desk(market)


@pytest.fixture
def post(desk, monkeypatch):
    application = transport.Transport(WSGIHandler())

    def post(stream, length, kind="text/csv", path="/api/v1/bids", **more):
        token = {"HTTP_AUTHORIZATION": f"Bearer {desk.api.secret}"}
        given = {"wsgi.input": stream, "CONTENT_LENGTH": str(length), "CONTENT_TYPE": kind}
        environ = RequestFactory().post(path).environ | token | given | more
        statuses = []
        answer = application(environ, lambda status, headers: statuses.append(int(status[:3])))
        content = b"".join(answer)
        answer.close()
        return statuses[0], content

    # Django would close a connection that is inside the test's transaction.
    monkeypatch.setattr(connection, "close_if_unusable_or_obsolete", lambda: None)
    return post


def test_a_table_cut_inside_a_price_is_refused_and_its_key_stays_free(desk, post):
    key = {"HTTP_IDEMPOTENCY_KEY": "k"}
    for headers in ({}, key):
        status, content = post(BytesIO(TABLE[:-5]), len(TABLE), **headers)
        assert (status, desk.bids()) == (400, [])
        assert f"ended before its {len(TABLE)} bytes" in json.loads(content)["title"]
    assert post(BytesIO(TABLE), len(TABLE), **key)[0] == 200
    assert [bid["price"] for bid in desk.bids()] == ["850.50"]


def test_a_form_cut_short_is_refused(post):
    form = {"kind": "application/x-www-form-urlencoded", "path": "/accounts/login/"}
    sent = f"csrfmiddlewaretoken={'c' * 32}&login=a".encode()
    cookie = {"HTTP_COOKIE": f"csrftoken={'c' * 32}"}
    assert post(BytesIO(sent), len(sent), **form, **cookie)[0] == 200
    assert post(BytesIO(sent), len(sent) + 1, **form, **cookie)[0] == 400


def test_a_streamed_body_is_read_up_to_the_limit(post, settings):
    chunked = {"HTTP_TRANSFER_ENCODING": "chunked"}
    settings.DATA_UPLOAD_MAX_MEMORY_SIZE = len(TABLE)
    assert post(BytesIO(TABLE), "", **chunked)[0] == 200
    for kind in ("text/csv", MULTIPART):
        assert post(BytesIO(TABLE + b"\n"), "", kind, **chunked)[0] == 413


def test_a_huge_multipart_file_is_refused_before_it_is_stored(post):
    stream = BytesIO(b"--b\r\n")
    assert (post(stream, 10**10, MULTIPART)[0], stream.tell()) == (413, 0)


def test_a_client_that_is_refused_early_can_finish_sending(post):
    stream, (ours, theirs) = BytesIO(bytes(300_000)), socket.socketpair()
    with ours, theirs:
        more = {"HTTP_AUTHORIZATION": "Bearer unknown", "gunicorn.socket": ours}
        assert (post(stream, 300_000, **more)[0], stream.tell()) == (401, 300_000)
        assert ours.send(b"still open") == 10


@pytest.mark.parametrize(("collect_after", "kept"), [(1000, 1), (10**9, 3)])
def test_large_requests_do_not_pile_up(post, monkeypatch, collect_after, kept):
    monkeypatch.setattr(transport, "COLLECT_AFTER_BYTES", collect_after)
    requests, initial = [], Frame.initial

    def note(view, request):
        requests.append(weakref.ref(request._request))
        initial(view, request)

    monkeypatch.setattr(Frame, "initial", note)
    table = TABLE + b"\n" * 1000
    gc.disable()
    try:
        assert {post(BytesIO(table), len(table))[0] for _ in range(3)} == {200}
        assert sum(request() is not None for request in requests) == kept
    finally:
        gc.enable()
