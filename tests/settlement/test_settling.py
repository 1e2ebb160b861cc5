import threading

import pytest
from django.db import connection, transaction
from django.test.utils import CaptureQueriesContext

from afrr.jobs import JOBS
from afrr.market_time import QUARTER_HOUR, TIME_STEP, rfc3339
from afrr.models import Deadline
from settlement.models import DayToSettle, SettledDay
from settlement.operations import settling
from tests.settlement import scene
from tests.settlement.scene import APRIL, INSTANT, STATEMENT, TEN
from tests.support.activation import offer, run_controller, store_telemetry
from tests.support.bids import Desk, row
from tests.support.market import Market
from tests.support.racing import in_thread


def test_a_stale_list_is_settled_from_the_bids_as_they_were_submitted(market, desk):
    other = Desk(market, "birch", first=3)
    desk.accept(row(start=rfc3339(TEN), price="100", **INSTANT))
    other.accept(row(start=rfc3339(TEN), volume=4, price="60", **INSTANT))
    market.move_to(APRIL)
    run_controller(TEN, [offer("alder", "battery", "up", 10, 50, **INSTANT)], 10, stale=True)
    store_telemetry(desk.bsp, desk.points[0].ean, TEN, -10)
    scene.send_prices(market, up=None)
    scene.settle(market)
    statements = [each.api.get(STATEMENT).json() for each in (desk, other)]
    assert [each["energy_pay"] for each in statements] == ["150.00", "60.00"]
    assert [each["activation_control"]["discrepancy_mwh"] for each in statements] == [0, 0]


def test_a_stale_list_that_was_right_excuses_nothing(market, desk):
    desk.accept(row(start=rfc3339(TEN), price="100", **INSTANT))
    market.move_to(APRIL)
    run_controller(TEN, [offer("alder", "battery", "up", 10, 100, **INSTANT)], 10, stale=True)
    scene.settle(market)
    control = desk.api.get(STATEMENT).json()["activation_control"]
    assert control["discrepancy_mwh"] == pytest.approx(8.5 * 223 / 900, abs=1e-6)


def test_telemetry_of_the_running_quarter_hour_is_settled_once_when_it_has_ended(market, desk):
    scene.place_bids(desk)
    market.move_to(TEN + 10 * TIME_STEP)
    for _ in range(3):
        store_telemetry(desk.bsp, desk.points[0].ean, TEN, 0)
    assert (DayToSettle.objects.count(), JOBS["settle"].is_due()) == (1, False)
    market.move_to(TEN + QUARTER_HOUR)
    market.run_jobs("settle")
    assert SettledDay.objects.get().until == TEN + QUARTER_HOUR


def test_a_withdrawn_period_of_erroneous_data_counts_again(market, desk):
    scene.settled_month(desk)
    period = {"start": rfc3339(TEN), "end": rfc3339(scene.NOON), "reason": "A broken link"}
    made = market.elia.post("/erroneous-data", {**period, "bsp": "alder"}).json()
    scene.settle(market)
    assert desk.api.get(STATEMENT).json()["incentives"]["discrepancy"] == "0.00"
    assert desk.api.get("/erroneous-data").json()["results"] == [made]
    assert market.elia.delete(f"/erroneous-data/{made['id']}").status_code == 204
    scene.settle(market)
    assert desk.api.get(STATEMENT).json()["incentives"]["discrepancy"] == "354.32"
    backward = market.elia.post("/erroneous-data", {**period, "end": rfc3339(scene.NINE)})
    assert backward.status_code == 422


def test_a_day_that_fails_is_shown_and_does_not_hold_up_the_others(market, desk, monkeypatch):
    desk.accept(row(start="2027-03-29T10:00:00Z"), row(start="2027-03-30T10:00:00Z"))
    market.move_to(APRIL)
    inputs = settling.DayInputs
    monkeypatch.setattr(
        settling,
        "DayInputs",
        lambda bsp, day, *more: inputs(bsp, day, *more) if day.day == 30 else 1 / 0,
    )
    scene.settle(market)
    assert desk.api.get("/settlement/2027-03").json() == {"settled": 1, "waiting": 1, "failed": 1}


def test_a_jump_of_the_clock_passes_over_the_days_without_bids(market, desk):
    desk.accept(row(start="2027-03-29T10:00:00Z"))
    entry = {"start": "2027-04-10T22:00:00Z", "delivery_points": [desk.points[0].ean]}
    assert desk.api.post("/supporting-groups", {"entries": [entry]}).status_code == 200
    market.move_to("2027-04-20T08:00:00Z")
    scene.settle(market)
    desk.accept(row(start="2027-04-20T21:45:00Z"))
    market.move_to("2027-05-10T08:00:00Z")
    scene.settle(market)
    days = SettledDay.objects.order_by("day").values_list("day", flat=True)
    assert [*map(str, days)] == ["2027-03-29", "2027-04-11", "2027-04-20"]
    assert Deadline.objects.filter(kind="settle-day", done_at__isnull=False).count() == 3


def test_a_day_takes_the_same_queries_however_many_bids_it_has(market, desk):
    desk.accept(row(start="2027-03-29T10:00:00Z"))
    scene.place_bids(desk)
    counts = []
    for day in ("30", "31"):
        market.move_to(f"2027-03-{day}T01:00:00Z")
        market.run_jobs("deadlines-slow")
        with CaptureQueriesContext(connection) as queries:
            JOBS["settle"].run()
        counts.append(len(queries))
    assert counts[0] == counts[1] > 5


def test_workers_share_the_days_and_miss_no_change_that_comes_meanwhile(
    transactional_db, monkeypatch
):
    market = Market("2027-03-26T06:00:00Z")
    desk = Desk(market)
    desk.accept(row(start="2027-03-31T10:00:00Z"))
    scene.place_bids(desk)
    market.move_to(APRIL)
    scene.activate(desk)
    market.run_jobs("deadlines-slow")
    has_read, may_store, store = threading.Event(), threading.Event(), settling._store

    def slow_store(settled):
        if not has_read.is_set():
            has_read.set()
            assert may_store.wait(30)
        store(settled)

    monkeypatch.setattr(settling, "_store", slow_store)
    first = in_thread(JOBS["settle"].run)
    assert has_read.wait(30)
    JOBS["settle"].run()
    assert [each.day.day for each in SettledDay.objects.all()] == [31]
    with transaction.atomic():
        scene.send_prices(market)
    may_store.set()
    first.result(30)
    market.run_jobs("settle")
    assert desk.api.get(STATEMENT).json()["energy_pay"] == "300.00"
