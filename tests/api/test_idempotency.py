import time

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.http import HttpResponse
from django.test.client import encode_multipart
from django.urls import path

from afrr import audit, clock
from afrr.actors import SIGNED_IN
from afrr.api import frame
from afrr.api.base import ApiView
from afrr.api.idempotency import KeyedWrite
from afrr.models import AuditEntry, StoredAnswer, Token
from afrr.operations import tokens
from bids.models import Submission
from tests.support.bids import GATE, Desk, row
from tests.support.market import Api
from tests.support.racing import together

TOKEN = {"name": "trading", "scope": "write"}


class Echo(ApiView):
    """Records each upload, and answers it in XML."""

    allow = {"POST": SIGNED_IN}

    def post(self, request):
        content = self.upload().content
        audit.record(self.actor, "echo", content.decode(), now=clock.now())
        return HttpResponse(b"<a>" + content + b"</a>", content_type="application/xml")


urlpatterns = [path("api/v1/echo", Echo.as_view())]


def issue(client, key="k", body=TOKEN, code="alder"):
    return client.post(f"/bsps/{code}/tokens", body, headers={"Idempotency-Key": key})


def issued():
    return Token.objects.filter(name="trading").count()


def test_a_repeat_gets_the_first_answer_and_is_not_applied_again(market):
    market.bsp()
    first, again = issue(market.elia), issue(market.elia)
    assert (again.status_code, again.content) == (201, first.content)
    assert (first.get("Idempotent-Replayed"), again["Idempotent-Replayed"]) == (None, "true")
    assert issued() == 1
    assert first.json()["token"].encode() not in bytes(StoredAnswer.objects.get().sealed_body)


def test_another_body_or_route_under_the_key_is_a_conflict(market):
    market.bsp(), market.bsp("birch")
    issue(market.elia)
    assert issue(market.elia, body={**TOKEN, "scope": "read"}).status_code == 409
    assert issue(market.elia, code="birch").status_code == 409
    assert issued() == 1


def test_a_key_is_its_callers_own(market):
    market.bsp()
    answers = [issue(client).json() for client in (market.elia, market.api_of(market.staff))]
    assert answers[0]["token"] != answers[1]["token"]


@pytest.mark.parametrize("key", ["", "k" * 256])
def test_a_key_of_no_use_is_refused(market, key):
    market.bsp()
    assert (issue(market.elia, key).status_code, issued()) == (400, 0)


def test_a_crash_before_the_answer_is_stored_undoes_the_write(market, monkeypatch):
    market.bsp()
    with monkeypatch.context() as patch:
        patch.setattr(KeyedWrite, "remember", lambda *_: 1 / 0)
        with pytest.raises(ZeroDivisionError):
            issue(market.elia)
    assert issued() == 0
    assert (issue(market.elia).status_code, issued()) == (201, 1)


def test_after_the_gate_bids_get_their_first_answer_and_a_refusal_has_one_record(market):
    desk = Desk(market)

    def send(volume):
        headers = {"Idempotency-Key": f"key-{volume}"}
        answer = desk.api.post("/bids", {"bids": [row(volume=volume)]}, headers=headers)
        return answer.status_code, answer["Content-Type"], answer.json()

    first = [send(10), send(26)]
    market.move_to(GATE)
    assert [send(10), send(26)] == first
    assert ([status for status, _, _ in first], Submission.objects.count()) == ([200, 422], 2)


@pytest.mark.urls(__name__)
def test_a_file_is_the_same_under_another_boundary_and_xml_passes_through(market):
    def send(content, boundary):
        body = encode_multipart(boundary, {"file": SimpleUploadedFile("a.txt", content)})
        kind = f"multipart/form-data; boundary={boundary}"
        headers = {"Idempotency-Key": "k", "Accept": "application/xml"}
        return market.elia.post("/echo", body, content_type=kind, headers=headers)

    first, again = send(b"yes", "one"), send(b"yes", "two")
    assert first.content == again.content == b"<a>yes</a>"
    assert again["Content-Type"] == "application/xml"
    assert send(b"other", "one").status_code == 409
    assert AuditEntry.objects.filter(action="echo").count() == 1


def test_racing_repeats_all_get_the_one_answer_and_only_thanks_to_the_lock(
    racing_market, monkeypatch
):
    racing_market.bsp()
    record = tokens.record_access
    monkeypatch.setattr(tokens, "record_access", lambda *a, **k: time.sleep(0.4) or record(*a, **k))

    def race(key):
        clients = [Api(racing_market.elia.secret) for _ in range(3)]
        for client in clients:
            client.raise_request_exception = False
        return together(*(lambda client=client: issue(client, key) for client in clients))

    assert len({(answer.status_code, answer.content) for answer in race("a")}) == 1
    assert issued() == 1
    monkeypatch.setattr(frame, "lock", lambda *_: None)
    assert 500 in {answer.status_code for answer in race("b")}
    assert issued() == 2
