"""The running controller against the platform's own routes, with the network left out."""

import json

import msgspec
import pytest

from activation.controller.platform import Refused, Unreachable
from activation.controller.running import Controller
from activation.controller.store import Store
from activation.formats.link import Briefing, credential
from activation.formats.lists import read_message
from activation.queries.control import controls
from activation.rules.steps import step_index
from activation.rules.targets import Timetable
from afrr.market_time import QUARTER_HOUR, TIME_STEP
from tests.activation.messages import NINE, SECRET, listed, merit_order, message
from tests.activation.sending import accepted
from tests.support.bids import row
from tests.support.market import Api, rules_of, utc

START = utc(NINE)
BIDS = [listed("battery", 15, "50.00"), listed("kiln", 15, "90.00", bsp="birch", fat_activation=0)]


class Link:
    def __init__(self):
        self.api, self.up = Api(), True
        self.api.credentials(HTTP_AUTHORIZATION=f"Controller {credential(SECRET)}")

    def briefing(self, ramps):
        answer = self.api.get("/controller/orders", {"ramps": ramps})
        return msgspec.json.decode(answer.content, type=Briefing)

    def report(self, body):
        if not self.up:
            raise Unreachable
        if (
            self.api.post("/controller/reports", body, content_type="application/json").status_code
            != 204
        ):
            raise Refused


class Rig:
    """A controller that is asked for 10 MW up from 10:00 on."""

    def __init__(self, market, folder):
        self.market, self.folder, self.link = market, folder, Link()
        self.start()

    def start(self):
        self.store = Store(self.folder)
        targets = Timetable([step_index(START), step_index(START) + 9999], [10, 0])
        self.controller = Controller(self.store, self.link, targets)

    def give(self, *bids, **more):
        lists = merit_order(*bids, **more), merit_order(direction="down", **more)
        self.store.accept(read_message(json.dumps(message(1, *lists)).encode()))

    def run_to(self, step):
        self.market.move_to(START + step * TIME_STEP)
        self.controller.listen()
        self.controller.step()
        self.controller.report()

    def requested(self, code="alder"):
        query = {"bsp": code, "start": NINE, "end": "2027-03-02T10:00:00Z"}
        return [
            s["requested_mw"] for s in self.market.elia.get("/setpoints", query).json()["results"]
        ]


@pytest.fixture
def rig(market, desk, settings, tmp_path):
    settings.AFRR_CONTROLLER_SECRET = SECRET
    market.bsp("birch")
    desk.accept(row())
    rig = Rig(market, tmp_path)
    rig.give(*BIDS)
    rig.run_to(0)
    yield rig
    rig.store.close()


def test_it_takes_the_steps_that_the_market_clock_has_reached_and_no_more(rig):
    rig.run_to(2)
    rig.run_to(2)
    assert (rig.requested(), rig.requested("birch")) == ([0.2, 0.4, 0.6], [0, 0, 0])


def test_after_a_restart_it_ramps_on_and_delivers_what_it_could_not_report(rig):
    rig.link.up = False
    with pytest.raises(Unreachable):
        rig.run_to(1)
    rig.store.close()
    rig.start()
    rig.link.up = True
    rig.run_to(3)
    assert rig.requested() == [0.2, 0.4, 0.6, 0.8]


def test_a_new_controller_takes_over_where_the_last_report_ended(rig):
    rig.run_to(1)
    rig.store.close()
    rig.folder /= "another"
    rig.start()
    rig.give(*BIDS)
    rig.run_to(3)
    assert rig.requested() == [0.2, 0.4, 0.6, 0.8]


def test_a_list_that_changes_within_the_quarter_hour_counts_from_the_next_step(rig):
    rig.run_to(1)
    rig.give(BIDS[0] | {"available": False}, BIDS[1], revision=2)
    rig.run_to(3)
    assert (rig.requested(), rig.requested("birch")) == ([0.2, 0.4, 0.2, 0], [0, 0, 10, 10])


def test_without_a_list_it_runs_on_the_last_one_and_the_platform_knows(rig):
    rig.run_to(224)
    rig.run_to(225)
    assert rig.requested()[224:] == [10, 10]
    found = controls(START, START + 2 * QUARTER_HOUR)
    assert [control.stale for control in found.values()] == [False, True]


def test_a_dispatcher_begins_and_ends_a_fallback(market, rig):
    terms = {"mode": "pro-rata", "need_up": 30, "need_down": 30, "reason": "No merit order"}
    made = accepted(market.elia.post("/fallbacks", terms), 201)
    rig.run_to(2)
    accepted(market.elia.post(f"/fallbacks/{made['id']}/end"))
    rig.run_to(3)
    assert rig.requested("birch") == [0, 5, 5, 4.8]
    fallback = controls(START, START + QUARTER_HOUR)[START].fallback
    assert fallback[:4].tolist() == [False, True, True, False]


def test_under_a_cri_a_bsp_is_set_to_0_for_the_rest_of_the_quarter_hour(market, desk, rig):
    order = {"bsp": "alder", "reason": "A line tripped"}
    assert rules_of(market.elia.post("/zero-setpoints", order)) == ["zero-without-cri"]
    cri = {"zone": "North", "direction": "up", "start": NINE, "end": "2027-03-02T10:00:00Z"}
    accepted(market.elia.post("/cri", cri | {"level": "high"}), 201)
    rig.run_to(99)
    made = accepted(market.elia.post("/zero-setpoints", order), 201)
    rig.run_to(224)
    rig.run_to(225)
    assert [rig.requested()[step] for step in (99, 100, 224, 225)] == [10, 0, 0, 0.2]
    assert (rig.requested("birch")[100], made["justification_due"]) == (10, "2027-03-23")
    accepted(market.elia.post(f"/zero-setpoints/{made['id']}/justify", {"justification": "N-1"}))
    assert desk.notices("zero-setpoint")[-1].message.endswith("N-1")


def test_a_report_that_is_refused_holds_up_no_later_one(rig):
    rig.give(listed("x", 5, "1.00", bsp="nobody"))
    rig.link.up = False
    with pytest.raises(Unreachable):
        rig.run_to(1)
    rig.give(*BIDS)
    rig.link.up = True
    rig.run_to(2)
    assert rig.requested() == [0.2, 0.2]


def test_the_stream_gives_the_present_setpoint_and_then_every_step_after_the_last_id(desk, rig):
    def events(**headers):
        text = desk.api.get("/setpoints/stream", headers=headers).content.decode()
        assert text.startswith("retry: ")
        return [json.loads(line[6:]) for line in text.splitlines() if line.startswith("data: ")]

    rig.run_to(2)
    bid = {"id": "battery", "group": "battery", "direction": "up", "requested_mw": 0.6}
    assert events() == [{"time": "2027-03-02T09:00:08Z", "requested_mw": 0.6, "bids": [bid]}]
    assert [each["requested_mw"] for each in events(**{"Last-Event-ID": NINE})] == [0.4, 0.6]
    assert desk.api.get("/setpoints/stream", headers={"Last-Event-ID": "x"}).status_code == 400
