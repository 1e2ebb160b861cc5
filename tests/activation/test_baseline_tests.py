from datetime import date

import pytest

from afrr.market_time import DAY, TIME_STEP, day_period
from afrr.models import Deadline, Suspension
from tests.activation.sending import accepted, reading, send
from tests.support.bids import Desk
from tests.support.market import Market, rules_of
from tests.support.pools import ean

START, END = day_period(date(2027, 3, 2))
STEPS = 21_600


@pytest.fixture
def desk(market):
    return Desk(market, groups={})


def scheduled(market, desk, *numbers, day="2027-03-02"):
    body = {"delivery_points": [ean(number) for number in numbers]}
    test = f"/baseline-tests/{accepted(desk.api.post('/baseline-tests', body), 201)['id']}"
    accepted(market.elia.post(f"{test}/schedule", {"day": day}))
    return test


def result(market, test):
    market.run_jobs("deadlines-slow")
    return market.elia.get(test).json()


def test_a_quality_just_under_95_percent_fails_and_never_reads_as_95(market, desk):
    test = scheduled(market, desk, 1)
    market.move_to(END)
    send(desk.api, reading(START, baseline=-10, measured=[-10.5001, -9.4999] * (STEPS // 2)))
    found = result(market, test)
    assert (found["status"], found["quality_percent"]) == ("failed", 94.999)
    assert "failed: its quality is 94.99%" in desk.notices("baseline-test")[-1].message


def test_points_are_judged_by_their_sum_once_the_last_has_sent(market, desk):
    test = scheduled(market, desk, 1, 2)
    market.move_to(END)
    send(desk.api, reading(START, 1, baseline=5, measured=[8] * STEPS))
    assert result(market, test)["status"] == "scheduled"
    send(desk.api, reading(START, 2, baseline=5, measured=[2] * STEPS))
    assert result(market, test)["quality_percent"] == 100


def test_a_batch_that_is_still_being_stored_at_the_end_gets_the_test_judged(market, desk):
    test = scheduled(market, desk, 1)
    market.move_to(END - TIME_STEP)
    send(desk.api, reading(START, baseline=5, measured=[5] * STEPS))
    # The judgement at the end ran before that batch was committed, and saw nothing of it.
    Deadline.objects.filter(key=f"baseline {test.split('/')[-1]}", due_at=END).delete()
    assert result(market, test)["status"] == "scheduled"
    market.move_to(END)
    assert result(market, test)["status"] == "passed"


def test_after_a_day_of_waiting_gaps_are_left_out(market, desk):
    test, gaps = scheduled(market, desk, 1), 216
    market.move_to(END)
    send(desk.api, reading(START, baseline=10, measured=[None] * gaps + [10] * (STEPS - gaps)))
    assert result(market, test)["status"] == "scheduled"
    market.move_to(END + DAY)
    found = result(market, test)
    assert (found["status"], found["gaps"], found["quality_percent"]) == ("passed", gaps, 100)


def test_the_day_that_the_clocks_go_forward_has_23_hours_and_a_pass_ends_a_suspension(db):
    market = Market("2027-03-27T20:00:00Z")
    desk = Desk(market, groups={})
    start, end = day_period(date(2027, 3, 28))
    suspension = Suspension.objects.create(bsp=desk.bsp, auctions_only=True, start=START, reason="")
    test = scheduled(market, desk, 1, day="2027-03-28")
    market.move_to(end)
    send(desk.api, reading(start, baseline=1, measured=[1] * 20_700))
    assert result(market, test)["status"] == "passed"
    suspension.refresh_from_db()
    assert suspension.end == end


def test_a_test_needs_points_of_the_pool_a_day_to_come_and_its_end_to_be_judged(market, desk):
    stranger = desk.api.post("/baseline-tests", {"delivery_points": [ean(9)]})
    assert rules_of(stranger) == ["point-not-in-pool"]
    made = desk.api.post("/baseline-tests", {"delivery_points": [ean(1)]}).json()
    test = f"/baseline-tests/{made['id']}"
    assert made["due"] == "2027-03-15"
    assert rules_of(market.elia.post(f"{test}/schedule", {"day": "2027-03-01"})) == ["test-time"]
    market.elia.post(f"{test}/schedule", {"day": "2027-03-02"})
    assert market.elia.post(f"{test}/judge").status_code == 409
    market.move_to(END)
    assert market.elia.post(f"{test}/judge").json()["status"] == "failed"
