from datetime import date, timedelta

import pytest

from activation.models import BaselineTest
from afrr.market_time import DAY, TIME_STEP, rfc3339
from tests.activation.sending import accepted, reading, send
from tests.support.bids import Desk, row
from tests.support.market import Market, rules_of, utc
from tests.support.pools import ean, give_pool, point

WINDOW = utc("2027-03-08T09:00")
"""A Monday, so that the bids are due on Friday."""
DUE = "2027-03-05T09:00:00Z"
NEW = {"cb_up": 0, "cb_down": 0}


@pytest.fixture
def market(db):
    return Market("2027-03-05T06:00:00Z")


@pytest.fixture
def desk(market):
    points = [point(1), point(2, **NEW), point(3, **NEW), point(4, "su", 150, 150, facility="Mill")]
    points += [point(5, max_up=120), point(6, "lv_group", 1, "0.09")]
    desk = Desk(market, points=points, groups={"chiller": [2]})
    passed = {"status": "passed", "requested_at": WINDOW, "due": WINDOW}
    BaselineTest.objects.create(bsp=desk.bsp, points=[ean(2)], **passed)
    return desk


def request(desk, numbers=(2,), volume=20, direction="up", **more):
    body = {"delivery_points": [*map(ean, numbers)], "direction": direction, "volume": volume}
    return desk.api.post("/prequalification-tests", body | more)


def scheduled(market, desk, window=WINDOW, **terms):
    test = f"/prequalification-tests/{accepted(request(desk, **terms), 201)['id']}"
    accepted(market.elia.post(f"{test}/schedule", {"start": rfc3339(window)}))
    return test


def follow(market, desk, test, window=WINDOW, number=2, held=None):
    """Start it, and supply what it asks: in the full phase no more than `held`."""
    market.move_to(window)
    accepted(send(desk.api, reading(window, number, baseline=4)))
    started = accepted(market.elia.post(f"{test}/start"))
    asked = [s["requested_mw"] for s in desk.api.get(f"{test}/steps?limit=2000").json()["results"]]
    asked[230:450] = [held or mw for mw in asked[230:450]]
    market.move_to(started["end"])
    measured = reading(started["start"], number, measured=[round(4 - mw, 6) for mw in asked])
    after_the_trigger = reading(window + TIME_STEP, number, baseline=9)
    accepted(send(desk.api, after_the_trigger, measured))
    market.run_jobs("deadlines-slow")
    return desk.api.get(test).json()


def approve(market, desk):
    update = desk.api.get("/pool-updates?status=pending").json()["results"][0]
    body = {"go_live": "2027-03-12", "evidence_checked": True}
    accepted(market.elia.post(f"/pool-updates/{update['id']}/approve", body))
    return desk.api.get("/pool?day=2027-03-12").json()["afrr_max_up"]


def test_a_passed_test_raises_afrr_max_through_an_annex_4_update(market, desk):
    before = desk.api.get("/pool").json()["afrr_max_up"]
    test = scheduled(market, desk)
    bids = accepted(desk.api.post(f"{test}/bids", {"volume": 20.5}))["bids"]
    assert len(bids) == 16 and {(bid["volume"], bid["price"]) for bid in bids} == {(20.5, "0.00")}
    found = follow(market, desk, test, held=19.25)
    assert (found["status"], found["result_up"], found["result_down"]) == ("passed", 19.2, None)
    assert desk.api.get("/pool").json()["afrr_max_up"] == before
    assert approve(market, desk) == before + 19.2


def test_only_the_best_operating_mode_of_an_su_point_counts(market, desk):
    others = desk.api.get("/pool").json()["afrr_max_up"] - 150
    modes = {"combined cycle": (WINDOW, 140), "open cycle": (WINDOW + DAY, 90)}
    tests = {}
    for mode, (window, volume) in modes.items():
        tests[window] = scheduled(market, desk, window, numbers=[4], operating_mode=mode)
        accepted(desk.api.post(f"{tests[window]}/bids", {"volume": volume}))
    for window, test in tests.items():
        assert follow(market, desk, test, window, number=4)["status"] == "passed"
    assert approve(market, desk) == others + 140


def test_a_request_follows_annex_6(desk):
    for terms, codes in [
        ({"numbers": [2, 3]}, ["baseline-test-missing"]),
        ({"numbers": [1, 4]}, ["prequalification-su-alone"]),
        ({"numbers": [5], "volume": 100.1}, ["prequalification-over-100"]),
        ({"numbers": [5], "volume": 100}, []),
        ({"volume": 0.1}, []),
        ({"volume": 0.15}, ["volume-step"]),
        ({"volume": 0}, ["volume-step"]),
        ({"numbers": [5], "volume": 25.1, "direction": "both"}, ["volume-over-points"]),
        ({"numbers": [1, 6], "direction": "down"}, ["low-voltage-size"]),
        ({"numbers": [1, 9]}, ["point-not-in-pool"]),
    ]:
        answer = request(desk, **terms)
        assert (rules_of(answer) if answer.status_code != 201 else []) == codes, terms


def test_a_request_needs_the_communication_test(desk):
    desk.bsp.communication_test_passed = False
    desk.bsp.save()
    assert rules_of(request(desk)) == ["contract-invalid"]


def test_its_bids_are_free_and_due_a_working_day_before_the_window(market, desk):
    test = scheduled(market, desk)
    priced = desk.api.post(f"{test}/bids", {"volume": 20, "price": "0.01"})
    assert rules_of(priced) == ["prequalification-price"]
    market.move_to(utc(DUE) - timedelta(milliseconds=1))
    accepted(desk.api.post(f"{test}/bids", {"volume": 20}))
    market.move_to(DUE)
    assert rules_of(desk.api.post(f"{test}/bids", {"volume": 21})) == ["prequalification-bid-late"]
    assert desk.broken(row("chiller", rfc3339(WINDOW))) == ["point-in-test"]


def test_a_point_is_in_the_test_or_in_a_bid_but_never_in_both(market, desk):
    last, after = "2027-03-08T12:45:00Z", "2027-03-08T13:00:00Z"
    test, other = scheduled(market, desk), scheduled(market, desk)
    desk.accept(row("chiller", last))
    assert rules_of(desk.api.post(f"{test}/bids", {"volume": 20})) == ["point-in-use"]
    desk.accept(row("chiller", last, volume=0))
    accepted(desk.api.post(f"{test}/bids", {"volume": 20}))
    assert rules_of(desk.api.post(f"{other}/bids", {"volume": 20})) == ["point-in-use"]
    assert [desk.broken(row("chiller", start)) for start in (last, after)] == [
        ["point-in-test"],
        [],
    ]
    accepted(desk.api.post(f"{test}/cancel", {"reason": "A cooling fault"}))
    assert desk.broken(row("chiller", last)) == []


def test_it_starts_only_where_it_fits_its_window_and_lapses_otherwise(market, desk):
    test, without_bids = scheduled(market, desk), scheduled(market, desk, numbers=[1])
    desk.api.post(f"{test}/bids", {"volume": 20})
    market.move_to("2027-03-08T08:44:59Z")
    market.run_jobs("deadlines-slow")
    assert desk.api.get(without_bids).json()["status"] == "cancelled"
    assert rules_of(market.elia.post(f"{test}/start")) == ["test-time"]
    market.move_to("2027-03-08T11:45:00Z")
    assert rules_of(market.elia.post(f"{test}/start")) == ["test-time"]
    market.move_to("2027-03-08T13:00:00Z")
    market.run_jobs("deadlines-slow")
    assert desk.api.get(test).json()["status"] == "cancelled"


def test_a_bsp_is_warned_once_90_days_before_its_five_years_end_and_again_at_the_end(db):
    market = Market()
    alder = market.bsp()
    tested = {1: date(2022, 5, 31), 2: date(2022, 3, 3), 3: None}
    give_pool(market, alder, *(point(n, last_prequalification=day) for n, day in tested.items()))
    told = []
    for day in ("03-01", "03-02", "03-03", "03-04"):
        market.move_to(f"2027-{day}T08:00:00Z")
        market.run_jobs("deadlines-slow")
        told.append(len(market.notices(alder, "prequalification-expiry")))
    assert told == [1, 2, 3, 3]
    (to_elia,) = market.notices(None, "prequalification-expiry")
    assert to_elia.data == {"day": "2027-03-03", "delivery_points": [ean(2)]}
