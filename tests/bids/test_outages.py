"""A forced outage in one step."""

import pytest

from tests.support.bids import TEN, Desk, row
from tests.support.market import rules_of
from tests.support.pools import ean, point

END = "2027-03-02T09:45:00Z"


@pytest.fixture
def desk(market):
    desk = Desk(
        market, points=[point(1, max_up=20), point(2, max_up=10), point(3)], groups={"other": [3]}
    )
    desk.put_group("firm", [1, 2], "site")
    desk.put_group("free", [1, 2], "site")
    desk.accept(
        row("firm", volume=8, price="200", contracted=True, end="2027-03-02T10:00:00Z"),
        row("free", volume=22, end="2027-03-02T10:00:00Z"),
        row("other"),
    )
    return desk


def declare(desk, query="", **more):
    body = {"delivery_point": ean(1), "start": TEN, "end": END, **more}
    return desk.api.post(f"/outages?{query}", body)


def changes(rows):
    return [(bid["group"], bid["start"][11:16], bid["volume"], bid["new_volume"]) for bid in rows]


def test_what_the_other_points_can_give_goes_to_the_contracted_bid_first(desk):
    preview = declare(desk, "dry_run=true").json()
    assert changes(preview["lowered"]) == [("free", t, 22, 2) for t in ("09:00", "09:15", "09:30")]
    assert [bid["volume"] for bid in desk.bids("group=free")] == [22] * 4

    declare(desk)

    assert [bid["volume"] for bid in desk.bids("group=free")] == [2, 2, 2, 22]
    (outage,) = desk.api.get("/outages").json()["results"]
    assert (outage["start"], outage["end"]) == (TEN, END)


def test_a_point_that_keeps_part_of_its_power_lowers_less(desk):
    assert {bid["new_volume"] for bid in declare(desk, remaining_mw="5.5").json()["lowered"]} == {7}


def test_firm_bids_get_a_reduction_and_those_too_near_are_named(desk, market):
    market.move_to("2027-03-02T08:56Z")

    answer = declare(desk).json()

    assert changes(answer["out_of_reach"]) == [("free", "09:00", 22, 2)]
    assert [
        (b["volume"], b["reduction"] and b["reduction"]["volume"]) for b in desk.bids("group=free")
    ] == [
        (22, None),
        (22, 2),
        (2, None),
        (22, None),
    ]


def test_a_foreign_point_or_a_backward_period_is_refused(desk):
    assert rules_of(declare(desk, delivery_point=ean(9))) == ["point-not-in-pool"]
    assert rules_of(declare(desk, end=TEN)) == ["quarter-hour"]
