from datetime import date

import pytest

from afrr.market_time import QUARTER_HOUR
from afrr.models import AuditEntry
from tests.activation.sending import accepted, reading, send
from tests.support.activation import store_availability_test
from tests.support.bids import TEN, row
from tests.support.market import rules_of, utc
from tests.support.pools import ean
from tests.support.transfers import award

TRIGGER, SECOND, END = "2027-03-02T08:50:00Z", utc(TEN) + QUARTER_HOUR, "2027-03-02T09:45:00Z"


@pytest.fixture(autouse=True)
def _contracted(market, desk):
    for direction in ("up", "down"):
        award(market, desk.bsp, date(2027, 3, 2), 3, direction, 12)
        desk.accept(row(direction=direction, contracted=True, end="2027-03-02T10:00:00Z"))
    desk.accept(row("chiller", end=END))
    market.move_to(TRIGGER)


def start(market, **changes):
    body = {"bsp": "alder", "direction": "up", "groups": ["battery"], "capacity": 10}
    return market.elia.post("/availability-tests", body | changes)


def judged(market, desk, supplied, direction="up"):
    """Its baseline is 3 MW at the trigger; the 9 MW sent after that must not count."""
    test = f"/availability-tests/{accepted(start(market, direction=direction), 201)['id']}"
    market.move_to(END)
    measured = [None if mw is None else round(3 - mw, 6) for mw in supplied]
    baselines = reading(TRIGGER, baseline=[1] * 15 + [3] + [9] * 700)
    accepted(send(desk.api, baselines, reading(SECOND, measured=measured)))
    if None in supplied:
        market.elia.post(f"{test}/judge")
    market.run_jobs("deadlines-slow")
    return desk.api.get(test).json()


@pytest.mark.parametrize(
    ("short", "status", "missing"),
    [([9.999] * 15, "passed", 0), ([None] * 12 + [6, 7, 8, 9], "failed", 2)],
)
def test_it_is_judged_on_the_second_quarter_hour(market, desk, short, status, missing):
    found = judged(market, desk, short + [10] * (225 - len(short)))
    assert (found["status"], found["missing_mw"]) == (status, missing)
    assert found["short_steps"] == len(short)


def test_downward_a_step_is_short_when_it_is_higher_and_elia_can_agree_another_baseline(
    market, desk
):
    found = judged(market, desk, [-9] * 16 + [-11] * 209, "down")
    assert (found["status"], found["missing_mw"]) == ("failed", 1)
    review = f"/availability-tests/{found['id']}/review"
    stranger = market.elia.post(review, {"reason": "Asked", "baselines": {ean(2): 2}})
    assert rules_of(stranger) == ["point-not-in-pool"]
    again = market.elia.post(review, {"reason": "Asked", "baselines": {ean(1): 2}}).json()
    assert (again["status"], again["missing_mw"]) == ("passed", 0)


def test_a_baseline_that_comes_after_the_trigger_replaces_none_that_came_before(market, desk):
    accepted(send(desk.api, reading(TRIGGER, baseline=[1] * 15 + [3, 9])))
    test = f"/availability-tests/{accepted(start(market), 201)['id']}"
    accepted(send(desk.api, reading(TRIGGER, baseline=[1] * 15 + [13])))
    market.move_to(END)
    accepted(send(desk.api, reading(SECOND, measured=[3] * 225)))
    found = market.elia.post(f"{test}/judge").json()
    assert (found["status"], found["missing_mw"]) == ("failed", 10)
    assert found["baselines"] == {ean(1): 3}


def test_a_second_review_keeps_the_agreed_baseline_and_the_day_of_the_result(market, desk):
    first = judged(market, desk, [9] * 225)
    review = f"/availability-tests/{first['id']}/review"
    market.elia.post(review, {"reason": "Asked", "baselines": {ean(1): 4}})
    market.move_to("2027-04-02T08:00:00Z")
    again = market.elia.post(review, {"reason": "Later telemetry"}).json()
    assert (again["status"], again["judged_at"]) == ("passed", first["judged_at"])
    entry = AuditEntry.objects.filter(action="availability-test.passed").first()
    assert entry.after["baselines"] == {ean(1): 4}


@pytest.mark.parametrize(
    ("direction", "limits"), [("up", (10, None)), ("down", (None, -10))], ids=["up", "down"]
)
def test_supplying_more_than_the_capacity_is_permitted(market, desk, direction, limits):
    made = start(market, direction=direction).json()
    step = desk.api.get(f"/availability-tests/{made['id']}/steps?limit=226").json()["results"][225]
    assert (step["low_mw"], step["high_mw"]) == limits


def test_a_point_serves_one_test_at_a_time(market):
    made = accepted(start(market), 201)
    assert rules_of(start(market, direction="down")) == ["availability-bid"]
    market.elia.post(f"/availability-tests/{made['id']}/cancel", {"reason": "A slip"})
    accepted(start(market, direction="down"), 201)


def test_its_bids_are_unavailable_for_three_quarter_hours_unless_it_is_cancelled(market, desk):
    def unavailable():
        found = [bid for bid in desk.bids() if not bid["available"]]
        return [
            (b["group"], b["direction"], b["start"][11:16], b["unavailable_reason"]) for b in found
        ]

    made = start(market).json()
    assert unavailable() == [
        ("battery", "up", t, "availability-test") for t in ("09:00", "09:15", "09:30")
    ]
    assert desk.cover()["made_available"] == 10
    assert "10 MW up" in desk.notices("availability-test")[0].message
    assert rules_of(start(market)) == ["availability-bid"]
    market.elia.post(f"/availability-tests/{made['id']}/cancel", {"reason": "A slip"})
    assert unavailable() == []


def test_its_points_do_not_count_as_supplied_meanwhile(market, desk):
    start(market)
    market.move_to(END)
    values = {"baseline": 0, "taking_part": 1, "supplied": 0}
    send(desk.api, reading(TEN, 1, measured=-10, **values), reading(TEN, 2, measured=-2, **values))
    assert desk.api.get("/tracking", {"start": TEN}).json()["results"][0]["supplied_mw"] == 2


def test_only_contracted_capacity_in_the_coming_hour_can_be_tested(market):
    assert rules_of(start(market, groups=["chiller"])) == ["availability-bid"]
    for capacity in (10.1, 0, 0.15):
        assert rules_of(start(market, capacity=capacity)) == ["availability-capacity"]
    for time in ("08:45", "09:01", "10:00"):
        assert rules_of(start(market, start=f"2027-03-02T{time}:00Z")) == ["test-time"]


def test_no_more_than_the_obligation_can_be_tested(market, desk):
    desk.accept(row(start="2027-03-02T09:45:00Z", volume=20, contracted=True))
    later = {"start": "2027-03-02T09:30:00Z"}
    assert rules_of(start(market, capacity=12.1, **later)) == ["availability-capacity"]
    accepted(start(market, capacity=12, **later), 201)


def test_a_thirteenth_test_in_twelve_months_is_refused(market, desk):
    for day in range(1, 12):
        store_availability_test(desk.bsp, utc(f"2026-04-{day:02}T10:00"), missing_mw=1)
    store_availability_test(desk.bsp, utc("2026-03-31T10:00"), missing_mw=1)
    accepted(start(market), 201)
    assert rules_of(start(market, direction="down")) == ["availability-limit"]
    assert desk.api.get("/availability-tests/allowance").json() == {"used": 12, "limit": 12}
