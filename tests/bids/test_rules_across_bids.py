"""Annexes 9.B and 9.C, judged on the book as it would stand."""

import pytest

from tests.support.bids import GATE, TEN, Desk, row
from tests.support.market import rules_of
from tests.support.pools import ean, give_pool, point

LATER = "2027-03-02T09:15:00Z"


@pytest.fixture
def desk(market):
    pg = [point(n, max_up=50, max_down=50) for n in (1, 2, 3)]
    su = [point(n, "su", 80, 80, facility=name) for n, name in ((4, "A"), (5, "A"), (6, "B"))]
    desk = Desk(market, points=pg + su, groups={})
    for name, number, providing in [
        ("a", 1, "west"),
        ("b", 2, "west"),
        ("c", 3, "east"),
        ("unit-1", 4, "plant"),
        ("unit-2", 5, "plant"),
        ("unit-3", 6, "plant"),
    ]:
        desk.put_group(name, [number], providing)
    return desk


def test_a_providing_group_offers_50_mw_of_pg_in_each_direction_and_quarter_hour(desk):
    desk.accept(row("a", volume=30))

    assert desk.broken(row("b", volume=20)) == []
    assert desk.broken(row("b", volume=21)) == ["providing-group-over-50"]
    assert desk.broken(row("b", volume=50, direction="down"), row("b", LATER, volume=50)) == []
    assert (
        desk.broken(row("c", volume=50), row("unit-1", volume=80), row("unit-2", volume=80)) == []
    )


def test_one_submission_can_move_volume_between_groups(desk):
    desk.accept(row("a", volume=30), row("b", volume=20))

    assert desk.broken(row("b", volume=45), row("a", volume=5)) == []


def test_a_point_is_in_one_providing_group_per_quarter_hour_across_both_directions(desk):
    desk.accept(row("a"))
    borrowed = {"delivery_points": [ean(1)]}

    assert desk.broken(row("b", **borrowed)) == []
    assert desk.broken(row("c", LATER, **borrowed)) == []
    assert desk.broken(row("c", direction="down", **borrowed)) == ["point-in-two-groups"]
    assert desk.broken(row("c", **borrowed), row("a", volume=0)) == []


def test_a_providing_group_holds_su_points_of_one_facility_in_all_its_open_bids(desk):
    desk.accept(row("unit-1"))

    assert desk.broken(row("unit-2")) == []
    assert desk.broken(row("unit-3")) == ["facility-mixed"]
    assert desk.broken(row("unit-1", direction="down", delivery_points=[ean(6)])) == [
        "facility-mixed"
    ]
    assert desk.broken(row("unit-1", LATER, delivery_points=[ean(6)])) == ["facility-mixed"]
    tomorrow = row("unit-3", "2027-03-03T09:00:00Z")
    assert desk.broken(tomorrow) == ["facility-mixed"]
    assert desk.broken(tomorrow, row("unit-1", volume=0)) == []


def test_a_facility_that_is_renamed_from_a_later_day_is_still_one(desk, market):
    desk.accept(row("unit-1"))
    renamed = [point(4, "su", facility="C"), point(6, "su", facility="B")]
    give_pool(market, desk.bsp, *renamed, start="2027-03-03")

    assert desk.broken(row("unit-1", "2027-03-03T09:00:00Z")) == []


def test_the_same_bid_twice_is_refused_in_both_rows_however_its_time_is_written(desk):
    response = desk.send(row("a"), row("b"), row("a", "2027-03-02T10:00:00+01:00", volume=3))

    assert [(e["rule"], e["index"]) for e in response.json()["errors"]] == [
        ("bid-duplicate", 0),
        ("bid-duplicate", 2),
    ]


def test_a_row_with_its_own_fault_is_still_told_about_the_rules_across_bids(desk):
    broken = desk.broken(row("a", volume=30, price="1.001"), row("b", volume=30))

    assert broken == ["price-decimals", "providing-group-over-50"]


def test_partial_drops_every_row_in_a_broken_rule_and_judges_the_rest_again(desk):
    desk.accept(row("a", volume=5))
    rows = [
        row("a", volume=30, delivery_points=[ean(2)]),
        row("b", volume=30),
        # Valid only while the first row takes point 1 out of providing group west.
        row("c", delivery_points=[ean(1)]),
        row("c", LATER),
    ]

    receipt = desk.accept(*rows, query="partial=true")

    assert [(e["index"], e["rule"]) for e in receipt["errors"]] == [
        (0, "providing-group-over-50"),
        (1, "providing-group-over-50"),
        (2, "point-in-two-groups"),
    ]
    assert [(b["group"], b["start"], b["volume"]) for b in desk.bids()] == [
        ("a", TEN, 5),
        ("c", LATER, 10),
    ]


def test_partial_does_not_drop_a_valid_row_for_the_sake_of_an_invalid_one(desk):
    rows = row("a", volume=30, price="1.001"), row("b", volume=30)

    assert desk.accept(*rows, query="partial=true")["created"] == 1


def test_moving_a_group_is_judged_against_its_open_bids(desk):
    desk.accept(row("a", volume=30), row("c", volume=21))

    assert rules_of(desk.put_group("c", [3], "west")) == ["providing-group-over-50"]
    assert desk.api.get("/bid-groups/c").json()["providing_group"] == "east"


def test_firm_bids_keep_the_providing_group_that_they_had(desk):
    desk.accept(row("a", volume=30), row("c", volume=21), row("c", LATER))
    desk.market.move_to(GATE)

    assert desk.put_group("c", [3], "west").status_code == 200
    assert [b["providing_group"] for b in desk.bids("group=c")] == ["east", "west"]


def test_new_default_points_leave_stored_bids_alone(desk):
    desk.accept(row("a"))

    desk.put_group("a", [2], "west")
    desk.accept(row("a", price="1"), row("a", LATER))

    assert [bid["delivery_points"] for bid in desk.bids()] == [[ean(1)], [ean(2)]]


def test_a_group_may_be_set_up_before_its_point_joins_the_pool_with_a_warning(desk):
    response = desk.put_group("next", [77])

    assert response.status_code == 201
    assert [warning["rule"] for warning in response.json()["warnings"]] == ["point-not-in-pool"]


def test_a_group_with_a_bad_name_or_ean_is_refused(desk):
    body = {"providing_group": "x", "delivery_points": ["5.41E+17"]}

    assert rules_of(desk.api.put(f"/bid-groups/{'n' * 65}", body)) == [
        "group-name",
        "point-not-in-pool",
    ]
    assert rules_of(desk.api.put("/bid-groups/a%09", body | {"delivery_points": []})) == [
        "group-name"
    ]


def test_a_group_is_removed_only_without_open_bids_and_its_firm_ones_can_still_be_lowered(desk):
    desk.accept(row("a"))
    assert desk.api.delete("/bid-groups/a").status_code == 409

    desk.market.move_to(GATE)

    assert desk.api.delete("/bid-groups/a").status_code == 204
    assert desk.broken(row("a", LATER)) == ["group-unknown"]
    assert desk.broken(row("a", volume=5, reason="forced-outage")) == []
