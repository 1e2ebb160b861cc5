import gzip
import os
import subprocess
import sys
import threading
from contextlib import contextmanager
from pathlib import Path

import httpx
import pytest

from activation.controller.server import Receiver
from activation.controller.store import Store
from tests.activation.messages import NINE, SECRET, listed, merit_order, message, signed

MANAGE = Path(__file__).parents[2] / "manage.py"
BATTERY = listed("battery", 10, "85.50")


@pytest.fixture
def receiver(tmp_path):
    store = Store(tmp_path)
    with Receiver("127.0.0.1", 0, store, SECRET) as server:
        threading.Thread(target=server.serve_forever, args=[0.01], daemon=True).start()
        yield server
        server.shutdown()
    store.close()


def client_on(url):
    return httpx.Client(base_url=url, trust_env=False, verify=False)


@pytest.fixture
def controller(receiver):
    with client_on(f"http://127.0.0.1:{receiver.server_port}") as client:
        yield client


def test_a_list_is_kept_as_sent_with_fields_that_the_controller_does_not_know(controller):
    sent = merit_order(BATTERY | {"colour": "green"}, revision=2, seal="abc")
    assert controller.post("/", **signed(message(7, sent))).status_code == 200
    assert controller.get("/lists").json() == message(7, sent)


def test_a_list_overwrites_only_its_own_quarter_hour_and_direction(controller):
    down = merit_order(BATTERY, direction="down")
    controller.post("/", **signed(message(1, merit_order(BATTERY), down)))
    controller.post("/", **signed(message(2, merit_order())))
    assert controller.get("/lists").json()["lists"] == [merit_order(), down]
    chosen = controller.get("/lists", params={"start": NINE, "direction": "down"})
    assert chosen.json()["lists"] == [down]


def test_a_repeat_is_acknowledged_and_a_lower_sequence_is_told_the_present_one(controller):
    for _ in range(2):
        assert controller.post("/", **signed(message(5, merit_order(BATTERY)))).status_code == 200
    late = controller.post("/", **signed(message(4, merit_order())))
    assert (late.status_code, late.json()["sequence"]) == (409, 5)
    assert controller.get("/lists").json()["lists"] == [merit_order(BATTERY)]


def test_a_message_signed_with_another_secret_is_refused(controller):
    assert controller.post("/", **signed(message(1), "another")).status_code == 401
    assert controller.get("/lists").json() == {"sequence": None, "lists": []}


@pytest.mark.parametrize(
    ("content", "told"),
    [
        (gzip.compress(b"{}" * 100)[:-10], "cut short"),
        (b"\x1f\x8b and no more gzip", "damaged"),
        (b"[", "cannot be read"),
        (message(1, merit_order(), merit_order(start="2027-03-02T09:01:00Z")), "lists[1]"),
        (message(1, merit_order(), merit_order()), "two lists"),
        (message(1, merit_order(BATTERY, BATTERY)), "two bids"),
        (message(1, merit_order(BATTERY | {"price": "NaN"})), "price"),
        (message(1, merit_order(BATTERY | {"volume": -1})), "bids[0].volume"),
    ],
    ids=range(8),
)
def test_one_fault_refuses_the_whole_message_and_says_where(controller, content, told):
    answer = controller.post("/", **signed(content))
    assert answer.status_code == 400 and told in answer.json()["title"]
    assert controller.get("/lists").json()["lists"] == []


def test_the_page_shows_a_name_as_text(controller):
    controller.post("/", **signed(message(1, merit_order(listed("<b>one", 10, "85.50")))))
    assert "10:00 on 2027-03-02" in controller.get("/").text
    assert "&lt;b&gt;one" in controller.get("/", params={"start": NINE, "direction": "up"}).text


def test_off_loopback_the_lists_are_shown_only_with_the_secret(controller, receiver):
    receiver.local = False
    assert [controller.get(path).status_code for path in ("/", "/lists")] == [401, 401]
    assert controller.get("/lists", auth=("", "wrong")).status_code == 401
    assert controller.get("/", auth=("", SECRET)).status_code == 200
    assert controller.get("/lists", headers={"Authorization": f"Bearer {SECRET}"}).is_success


def test_on_loopback_a_foreign_host_name_needs_the_secret_too(controller):
    assert controller.get("/lists", headers={"Host": "other.example"}).status_code == 401


@contextmanager
def process_on(folder):
    bare = {
        k: v for k, v in os.environ.items() if not k.startswith(("AFRR_", "DATABASE_", "DJANGO"))
    }
    command = [sys.executable, MANAGE, "controller", "--port", "0", "--data-dir", folder]
    environment = bare | {"AFRR_CONTROLLER_SECRET": SECRET}
    with subprocess.Popen(command, env=environment, stdout=subprocess.PIPE, text=True) as process:
        try:
            with client_on(process.stdout.readline().split()[-1]) as client:
                yield client
        finally:
            process.kill()


@pytest.mark.system
def test_what_was_acknowledged_survives_a_kill(tmp_path):
    with process_on(tmp_path) as controller:
        assert controller.post("/", **signed(message(9, merit_order(BATTERY)))).is_success
    with process_on(tmp_path) as controller:
        assert controller.get("/lists").json() == message(9, merit_order(BATTERY))
        assert controller.post("/", **signed(message(8))).status_code == 409
