import hashlib
import hmac
import json
from pathlib import Path

import pytest
from django.utils import timezone

from afrr import clock
from afrr.actors import Role
from afrr.models import AuditEntry, Delivery, Webhook
from afrr.notify import notify
from tests.support.loopback import loopback_server
from tests.support.market import rules_of


def is_genuine(*arguments):
    """The check that the manual gives to integrators."""
    manual, names = (Path(__file__).parents[2] / "docs/api.md").read_text(), {}
    exec(manual.split("```python")[1].split("```")[0], names)
    return names["is_genuine"](*arguments)


class Desk:
    """A BSP with a webhook to a server of its own."""

    def __init__(self, market, server):
        self.market, self.server, self.bsp = market, server, market.bsp()
        self.api = market.api_of(market.user(self.bsp, Role.BSP_ADMINISTRATOR))
        hook = {"url": f"{server.url}/private-path", "kinds": ["cri-warning"]}
        added = self.api.post("/webhooks", hook).json()
        self.path, self.secret = f"/webhooks/{added['id']}", added["secret"]

    def tell(self, message, kind="cri-warning", bsp=None):
        notify((bsp or self.bsp).pk, kind, message, now=clock.now(), data={"zone": "North"})
        self.market.run_jobs("notices", "webhooks")

    def retry(self):
        Delivery.objects.exclude(due_at=None).update(due_at=timezone.now())
        self.market.run_jobs("webhooks")

    def answer(self, status):
        self.server.answer = lambda *_: (status, {}, b"")

    def log(self):
        log = self.api.get(f"{self.path}/deliveries").json()["results"]
        return [(each["status"], [a["outcome"] for a in each["attempts"]]) for each in log]


@pytest.fixture
def desk(market, settings):
    settings.AFRR_WEBHOOK_NETWORKS = ["127.0.0.1/32"]
    with loopback_server() as server:
        yield Desk(market, server)


def test_a_webhook_gets_its_bsps_notices_of_its_kinds_signed(desk, market):
    desk.tell("Another kind", "pool-decision")
    desk.tell("Another BSP", bsp=market.bsp("birch"))
    desk.tell("Congestion")
    (request,) = desk.server.received
    signature = hmac.new(desk.secret.encode(), request.body, hashlib.sha256).hexdigest()
    assert request.headers["X-Signature"] == f"sha256={signature}"
    assert is_genuine(request.body, request.headers["X-Signature"], desk.secret)
    assert not is_genuine(request.body + b" ", request.headers["X-Signature"], desk.secret)
    sent, listed = json.loads(request.body), desk.api.get("/notices").json()["results"][-1]
    assert all(
        sent[name] == listed[name] for name in ("id", "kind", "created_at", "message", "data")
    )


def test_neither_the_secret_nor_the_path_can_be_read_back_by_elia(desk):
    assert desk.secret not in desk.api.get(desk.path).text
    assert desk.secret.encode() not in bytes(Webhook.objects.get().sealed_secret)
    assert "private-path" not in str(list(AuditEntry.objects.values_list()))


def test_a_failed_delivery_waits_and_is_tried_again_and_logged(desk):
    desk.answer(500)
    desk.tell("Congestion")
    assert desk.log() == [("pending", ["HTTP 500"])]
    desk.answer(200)
    desk.retry()
    assert desk.log() == [("delivered", ["HTTP 500", "HTTP 200"])]
    assert len({json.loads(request.body)["id"] for request in desk.server.received}) == 1


@pytest.mark.parametrize("takes_others", [False, True])
def test_after_ten_attempts_a_webhook_that_took_nothing_else_is_switched_off(desk, takes_others):
    desk.server.answer = lambda request, _: (500 if b"Poison" in request.body else 200, {}, b"")
    desk.tell("Poison")
    if takes_others:
        desk.tell("Fine")
    for _ in range(12):
        desk.retry()
    assert desk.log()[-1] == ("failed", ["HTTP 500"] * 10)
    assert desk.api.get(desk.path).json()["active"] is takes_others
    assert len(desk.market.notices(desk.bsp, "webhook-failed")) == (0 if takes_others else 1)


def test_a_webhook_that_is_switched_off_gets_only_tests_and_those_once(desk):
    desk.api.patch(desk.path, {"active": False})
    desk.answer(404)
    assert desk.api.post(f"{desk.path}/test").status_code == 202
    desk.tell("Congestion")
    assert [json.loads(request.body)["kind"] for request in desk.server.received] == ["test"]
    assert desk.log() == [("failed", ["HTTP 404"])]


def test_loopback_is_refused_when_saved_and_when_sent_unless_the_operator_allows_it(desk, settings):
    settings.AFRR_WEBHOOK_NETWORKS = []
    assert rules_of(desk.api.post("/webhooks", {"url": desk.server.url})) == ["webhook-address"]
    assert rules_of(desk.api.patch(desk.path, {"url": desk.server.url})) == ["webhook-address"]
    desk.tell("Congestion")
    assert desk.server.received == []
    assert "public https" in desk.log()[0][1][0]


def test_a_removed_webhook_gets_nothing_more(desk):
    desk.answer(500)
    desk.tell("Congestion")
    assert desk.api.delete(desk.path).status_code == 204
    desk.retry()
    assert len(desk.server.received) == 1
