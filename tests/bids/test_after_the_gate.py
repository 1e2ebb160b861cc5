"""Reductions and withholding (II.11.12, II.11.13, II.11.24), and bids that Elia locks."""

import pytest

from afrr.actors import PLATFORM
from afrr.admission import admit
from afrr.jobs import JOBS
from bids.models import ControllerLink
from bids.operations import sending
from bids.operations.holds import hold_bids, lock_for_redispatching, release_bids
from bids.queries.book import bids_by_id
from bids.rules.bid import Hold
from tests.support.bids import GATE, TEN, Desk, row
from tests.support.market import rules_of
from tests.support.pools import point
from tests.support.transfers import award

OUTAGE = {"reason": "forced-outage"}
REASONS = [
    "forced-outage",
    "redispatching",
    "self-balancing",
    "reactive-balancing",
    "intraday-trade",
]


@pytest.fixture
def firm(desk, market):
    """A contracted bid of 10 MW that covers the obligation, at its gate."""
    award(market, desk.bsp, "2027-03-02", 3, "up", 10)
    desk.accept(row(contracted=True))
    market.move_to(GATE)
    return desk.bids()[0]


def test_each_reason_fits_the_bids_that_the_contract_names(market):
    desk = Desk(market, points=[point(1), point(2, "su")], groups={"pg": [1], "su": [2]})
    kinds = [
        row(g, direction=d, contracted=d == "down") for g in ("pg", "su") for d in ("up", "down")
    ]
    desk.accept(*kinds)
    market.move_to(GATE)

    allowed = [
        [r for r in REASONS if not desk.broken(bid | {"volume": 5, "reason": r})] for bid in kinds
    ]

    assert allowed == [[REASONS[0], *REASONS[2:]], REASONS[:1], REASONS, REASONS[:1]]
    assert desk.broken(kinds[0] | {"volume": 5}) == ["reduction-reason"]


def test_a_firm_bid_can_be_lowered_and_nothing_else(desk, firm):
    assert desk.broken(row(volume=0, **OUTAGE)) == []
    assert desk.broken(row(volume=2.5, **OUTAGE)) == ["volume-step"]
    for other in (
        {"volume": 11},
        {"volume": 5, "price": "1"},
        {"contracted": False},
        {"fat_deactivation": 1},
    ):
        assert desk.broken(row(**OUTAGE) | other) == ["gate-closed"]


def test_a_reduction_is_taken_until_5_minutes_before_the_quarter_hour(desk, market, firm):
    market.move_to("2027-03-02T08:54:59.999Z")
    assert desk.broken(row(volume=5, **OUTAGE)) == []

    market.move_to("2027-03-02T08:55:00Z")
    assert desk.broken(row(volume=5, **OUTAGE)) == ["gate-closed"]


def test_a_reduction_is_pending_until_the_controller_acknowledges_it(
    desk, market, firm, controller
):
    market.run_jobs("freeze")
    assert desk.accept(row(volume=0, **OUTAGE))["updated"] == 1
    (bid,) = desk.bids()
    assert (bid["volume"], bid["reduction"]) == (10, {"volume": 0, "status": "pending", **OUTAGE})
    assert desk.cover()["made_available"] == 10

    market.run_jobs("freeze")

    assert len(controller.messages[-1]["lists"]) == 1
    assert controller.listed("volume") == [(0,)]
    (bid,) = desk.bids()
    assert (bid["volume"], bid["reduction"]["status"]) == (0, "validated")
    assert (desk.cover()["made_available"], desk.cover()["excused"]) == (0, 10)


def test_the_volumes_at_the_gate_pending_and_validated_all_count_as_unchanged(
    desk, market, firm, controller
):
    desk.accept(row(volume=7, **OUTAGE))
    market.run_jobs("freeze")
    desk.accept(row(volume=4, **OUTAGE))

    assert [desk.accept(row(volume=volume))["unchanged"] for volume in (10, 7, 4)] == [1, 1, 1]
    assert desk.broken(row(volume=8, **OUTAGE)) == ["gate-closed"]
    assert desk.bids()[0]["reduction"]["volume"] == 4


def test_a_newer_request_replaces_a_pending_one_and_is_not_validated_in_its_place(
    desk, market, firm, controller, monkeypatch
):
    post, requests = sending._post, [row(volume=6, **OUTAGE)]

    def post_while_the_bsp_asks_again(message):
        while requests:
            desk.accept(requests.pop())
        return post(message)

    monkeypatch.setattr(sending, "_post", post_while_the_bsp_asks_again)
    desk.accept(row(volume=2, **OUTAGE))

    JOBS["freeze"].run()

    assert controller.listed("volume") == [(2,)]
    (bid,) = desk.bids()
    assert (bid["volume"], bid["reduction"]) == (10, {"volume": 6, "status": "pending", **OUTAGE})
    market.run_jobs("freeze")
    assert (desk.bids()[0]["volume"], controller.listed("volume")) == (6, [(6,)])


def test_a_reduction_lapses_when_its_quarter_hour_starts_first(desk, market, firm, controller):
    controller.status = 500
    desk.accept(row(volume=4, **OUTAGE))
    market.run_jobs("freeze")

    market.move_to(TEN)
    assert desk.bids()[0]["reduction"]["status"] == "lapsed"
    controller.status = 200
    ControllerLink.objects.update(retry_at=None)
    market.run_jobs("send")
    market.run_jobs("deadlines-gate", "freeze", "send")

    assert controller.listed("volume") == [(10,)]
    (bid,) = desk.bids()
    assert (bid["volume"], bid["reduction"]["status"]) == (10, "lapsed")
    (notice,) = desk.notices("reduction-lapsed")
    assert notice.data["bids"][0]["id"] == bid["id"]


def test_a_withheld_bid_stays_in_the_list_marked_and_does_not_count(desk, market, firm, controller):
    market.run_jobs("freeze")

    response = market.elia.post(f"/bids/{firm['id']}/withhold", {"reason": "A slip of the pen."})
    market.run_jobs("freeze")

    assert response.json()["justification_due"] == "2027-03-23"
    assert controller.listed("available", "unavailable_reason") == [(False, "withholding")]
    assert desk.cover()["made_available"] == 0
    assert "A slip of the pen." in desk.notices("bid-withheld")[0].message
    assert market.elia.post(f"/bids/{firm['id']}/withhold", {"reason": "Again"}).status_code == 409


def test_only_a_firm_bid_that_is_not_over_can_be_withheld(desk, market):
    desk.accept(row())
    path = f"/bids/{desk.bids()[0]['id']}/withhold"

    assert market.elia.post(path, {"reason": "x"}).status_code == 409
    market.move_to("2027-03-02T09:15Z")
    assert market.elia.post(path, {"reason": "x"}).status_code == 409


def test_elia_is_reminded_of_a_justification_until_it_gives_it(desk, market, firm):
    owed = market.elia.post(f"/bids/{firm['id']}/withhold", {"reason": "x"}).json()
    market.move_to("2027-03-18T07:00Z")
    market.run_jobs("deadlines-slow")
    assert len(market.notices(None, "justification-due")) == 1
    path, body = f"/withholdings/{owed['id']}/justify", {"justification": "Ten times its price."}

    refused = market.elia.post(path, body | {"regulator_informed": False})
    assert rules_of(refused) == ["regulator-not-informed"]
    assert len(market.elia.get("/withholdings?owed=true").json()["results"]) == 1
    market.elia.post(path, body | {"regulator_informed": True})

    assert market.elia.get("/withholdings?owed=true").json()["results"] == []
    assert "Ten times its price." in desk.notices("withholding-justified")[0].message


def test_a_bid_activated_for_redispatching_is_locked_and_its_opposite_unavailable(desk):
    desk.accept(row(contracted=True))
    bids = bids_by_id([int(desk.bids()[0]["id"])])

    lock_for_redispatching(bids, actor=PLATFORM, moment=admit(), why="Redispatching")
    desk.accept(row(contracted=True), row(direction="down"))

    assert desk.broken(row(volume=0)) == desk.broken(row(price="1")) == ["bid-locked"]
    assert [bid["unavailable_reason"] for bid in desk.bids()] == ["redispatching"] * 2


def test_a_hold_of_elia_outlasts_a_change_or_a_withdrawal_by_the_bsp(desk):
    desk.accept(row())
    bids, how = bids_by_id([int(desk.bids()[0]["id"])]), {"actor": PLATFORM, "why": "A test"}
    hold_bids(bids, Hold.AVAILABILITY_TEST, moment=admit(), **how)

    desk.accept(row(volume=0))
    desk.accept(row(price="1"))
    assert desk.bids()[0]["unavailable_reason"] == "availability-test"

    release_bids(bids, Hold.AVAILABILITY_TEST, moment=admit(), **how)
    assert desk.bids()[0]["available"] is True
