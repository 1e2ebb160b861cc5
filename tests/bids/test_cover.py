"""Obligations against contracted bids, and the notices about them (II.11.15 to II.11.19)."""

from datetime import timedelta

import pytest

from tests.support.bids import DAY, Desk, row
from tests.support.market import utc
from tests.support.transfers import award

EIGHT, NOON = "2027-03-02T07:00:00Z", "2027-03-02T11:00:00Z"


@pytest.fixture
def desk(market):
    """It owes 10 MW up from 08:00 to 12:00."""
    desk = Desk(market)
    award(market, desk.bsp, DAY, 3, "up", 10)
    return desk


def walk(market, start, end):
    for minute in range(0, int((utc(end) - utc(start)).total_seconds()) // 60 + 1, 15):
        market.move_to(utc(start) + timedelta(minutes=minute))
        market.run_jobs("deadlines-gate")


def test_made_available_is_the_lesser_of_the_obligation_and_the_contracted_bids(desk):
    def figures():
        return [desk.cover()[name] for name in ("obligation", "offered", "made_available")]

    desk.accept(row(volume=6, contracted=True), row("chiller", volume=20))
    assert figures() == [10, 6, 6]
    desk.accept(row("chiller", volume=20, contracted=True))
    assert figures() == [10, 26, 10]
    assert len(desk.api.get(f"/obligations?day={DAY}").json()["results"]) == 192


def test_at_15_00_each_bsp_with_an_obligation_is_told_where_it_stood_then(desk, market):
    covered, idle = Desk(market, "birch", first=11), Desk(market, "cedar", first=21)
    award(market, covered.bsp, DAY, 3, "up", 10)
    covered.accept(row(start=EIGHT, end=NOON, contracted=True))
    desk.accept(row(start=EIGHT, end="2027-03-02T10:00:00Z", contracted=True))
    market.move_to("2027-03-01T13:59:59Z")
    market.run_jobs("deadlines-gate")
    assert desk.notices("obligation-status") == []

    market.move_to("2027-03-01T16:00:00Z")
    desk.accept(row(start=EIGHT, end=NOON, contracted=True))
    market.run_jobs("deadlines-slow", "deadlines-gate")

    (notice,) = desk.notices("obligation-status")
    assert notice.created_at == utc("2027-03-01T14:00Z")
    assert notice.data["short"] == [
        {"start": "2027-03-02T10:00:00Z", "end": NOON, "direction": "up", "volume": 10}
    ]
    assert covered.notices("obligation-status")[0].data["covered"] is True
    assert idle.notices("obligation-status") == []


def test_a_late_15_00_notice_knows_no_award_or_transfer_from_after_that_hour(desk, market):
    taker, winner = Desk(market, "birch", first=11), Desk(market, "cedar", first=21)
    desk.accept(row(start=EIGHT, end=NOON, contracted=True))
    market.move_to("2027-03-01T16:00:00Z")
    terms = {"day": DAY, "cctu": 3, "direction": "up", "volume": 4}
    assert market.elia.post("/awards", terms | {"bsp": "cedar", "price": 1}).status_code == 201
    proposal = desk.api.post("/transfers", terms | {"giver": "alder", "taker": "birch"}).json()
    assert taker.api.post(f"/transfers/{proposal['id']}/accept").status_code == 200

    market.run_jobs("deadlines-slow", "deadlines-gate")

    (notice,) = desk.notices("obligation-status")
    assert (notice.data["short"], notice.data["over"]) == ([], [])
    assert taker.notices("obligation-status") == winner.notices("obligation-status") == []


def test_a_shortfall_is_warned_of_60_and_15_minutes_before_its_gate_once_per_run(desk, market):
    desk.accept(row(start="2027-03-02T07:45:00Z", contracted=True))

    walk(market, "2027-03-02T05:20Z", "2027-03-02T08:20Z")

    told = [
        (f"{n.created_at:%H:%M}", n.data["start"][11:16], n.data["minutes"])
        for n in desk.notices("shortfall-warning")
    ]
    assert told == [
        ("05:35", "07:00", 60),
        ("06:20", "07:00", 15),
        ("06:35", "08:00", 60),
        ("07:20", "08:00", 15),
    ]


def test_warnings_that_are_out_of_date_after_a_jump_are_skipped(desk, market):
    market.move_to("2027-03-02T12:00Z")

    market.run_jobs("deadlines-gate")

    assert desk.notices("shortfall-warning") == []


def test_an_outage_is_excused_for_4_hours_from_its_first_declaration(desk, market):
    desk.accept(row(start=EIGHT, end=NOON, contracted=True))
    market.move_to("2027-03-02T05:30Z")
    desk.accept(row(start=EIGHT, end="2027-03-02T08:00Z", volume=0, reason="forced-outage"))
    market.move_to("2027-03-02T07:00Z")

    desk.accept(row(start="2027-03-02T08:00Z", end=NOON, volume=4, reason="forced-outage"))

    starts = [f"2027-03-02T{time}:00Z" for time in ("07:00", "09:15", "09:30")]
    assert [(desk.cover(s)["shortfall"], desk.cover(s)["excused"]) for s in starts] == [
        (10, 10),
        (6, 6),
        (6, 0),
    ]
    assert len(market.notices(None, "forced-outage")) == 2


def test_only_the_mw_that_stand_lowered_for_the_outage_are_excused(desk, market):
    desk.accept(row(contracted=True))
    market.move_to("2027-03-02T07:00Z")

    desk.accept(row(volume=5, reason="forced-outage"))
    desk.accept(row(volume=3))
    assert desk.cover()["excused"] == 5
    desk.accept(row(volume=10))
    desk.accept(row(volume=0))
    assert desk.cover()["excused"] == 0
