from datetime import date

import pytest

from tests.activation.sending import accepted
from tests.support.activation import run_controller
from tests.support.bids import TEN, Desk, row
from tests.support.market import rules_of, utc
from tests.support.pools import ean, point
from tests.support.transfers import award

END = "2027-03-02T09:30:00Z"


@pytest.fixture
def desk(market):
    points = [point(1, "su", 80, 80, facility="Mill"), point(2)]
    desk = Desk(market, points=points, groups={"mill": [1], "battery": [2]})
    desk.accept(
        row("mill", volume=75, contracted=True, end="2027-03-02T09:45:00Z"),
        row("mill", direction="down", end=END),
        row("battery", contracted=True, end=END),
    )
    return desk


def order(market, **changes):
    body = {"bsp": "alder", "group": "mill", "direction": "up", "start": TEN, "end": END}
    return market.elia.post("/redispatchings", body | {"reason": "A line is out"} | changes)


def test_the_bids_are_locked_and_they_and_their_opposites_are_unavailable(market, desk):
    made = accepted(order(market), 201)
    assert [bid["volume"] for bid in made["bids"]] == [75, 75]
    held = {(b["direction"], b["start"][11:16]) for b in desk.bids() if not b["available"]}
    assert held == {(direction, t) for direction in ("up", "down") for t in ("09:00", "09:15")}
    assert desk.broken(row("mill", volume=0)) == ["bid-locked"]
    assert desk.broken(row("mill", END, volume=0)) == []
    assert desk.notices("redispatching")[0].data["bids"] == [bid["id"] for bid in made["bids"]]
    assert rules_of(order(market)) == ["redispatching-bid"] * 2


def test_it_counts_as_requested_but_is_no_setpoint(market, desk):
    order(market)
    market.move_to(END)
    run_controller(utc(TEN), [], [0] * 450)
    period = {"start": TEN, "end": END}
    steps = desk.api.get("/tracking", period).json()["results"]
    assert [steps[n]["requested_mw"] for n in (0, 1, 75, 374, 375, 449)] == [0, 1, 75, 75, 74, 0]
    assert (steps[100]["low_mw"], steps[100]["high_mw"]) == (63.75, 86.25)
    assert {
        each["requested_mw"] for each in desk.api.get("/setpoints", period).json()["results"]
    } == {0}


@pytest.mark.parametrize(
    ("changes", "code", "told"),
    [
        ({"group": "battery"}, "redispatching-bid", "not on su points"),
        ({"direction": "down"}, "redispatching-bid", "not contracted"),
        ({"end": "2027-03-02T10:00:00Z"}, "redispatching-bid", "At 10:45"),
        ({"end": TEN}, "redispatching-period", "at least one"),
        ({"start": "2027-03-01T06:00:00Z"}, "redispatching-period", "has begun"),
    ],
)
def test_only_an_unbroken_run_of_contracted_su_bids_can_be_activated(
    market, desk, changes, code, told
):
    first = order(market, **changes).json()["errors"][0]
    assert first["rule"] == code and told in first["message"]
    assert all(bid["available"] for bid in desk.bids())


def test_a_point_is_redispatched_or_tested_but_never_both(market, desk):
    group = {"providing_group": "mill", "delivery_points": [ean(1)]}
    accepted(desk.api.put("/bid-groups/spare", group), 201)
    award(market, desk.bsp, date(2027, 3, 2), 3, "up", 5)
    desk.accept(row("spare", volume=5, contracted=True, end=END))
    market.move_to("2027-03-02T08:50:00Z")
    test = {"bsp": "alder", "direction": "up", "groups": ["spare"], "capacity": 5}
    made = accepted(market.elia.post("/availability-tests", test), 201)
    assert rules_of(order(market)) == ["redispatching-bid"]
    market.elia.post(f"/availability-tests/{made['id']}/cancel", {"reason": "A line is out"})
    accepted(order(market), 201)
    assert rules_of(market.elia.post("/availability-tests", test)) == ["availability-bid"]
