"""The supporting providing group (II.11.10, II.11.11)."""

import pytest

from afrr.models import Bsp
from bids.models import PointUnderTest
from tests.support.bids import DAY, GATE, TEN, Desk
from tests.support.market import rules_of, utc
from tests.support.pools import ean, point


@pytest.fixture
def desk(market):
    groups = [point(3, "lv_group", "0.1", "0.1"), point(4, "lv_group", 5, "0.099")]
    return Desk(market, points=[point(1), point(2), *groups])


def entry(*numbers, start=TEN, **more):
    return {"start": start, "delivery_points": [ean(n) for n in numbers], **more}


def send(desk, *entries, query=""):
    return desk.api.post(f"/supporting-groups?{query}", {"entries": list(entries)})


def stored(desk, more=""):
    rows = desk.api.get(f"/supporting-groups?day={DAY}{more}").json()["results"]
    return [row["delivery_points"] for row in rows]


def test_entries_are_made_changed_and_cleared_with_their_history(desk, market):
    assert send(desk, entry(1, end="2027-03-02T09:45:00Z")).json()["created"] == 3
    market.move_to("2027-03-01T07:00Z")

    receipt = send(desk, entry(2, 1), entry(start="2027-03-02T09:15:00Z")).json()

    assert (receipt["updated"], receipt["withdrawn"]) == (1, 1)
    assert stored(desk) == [[ean(1), ean(2)], [ean(1)]]
    assert stored(desk, "&as_of=2027-03-01T06:30:00Z") == [[ean(1)]] * 3
    history = desk.api.get(f"/supporting-groups/history?start={TEN}").json()["results"]
    assert [len(version["delivery_points"]) for version in history] == [1, 2]


def test_each_rule_refuses_the_whole_submission(desk):
    PointUnderTest.objects.create(bsp=desk.bsp, ean=ean(2), start=utc(GATE), end=utc("2027-03-03"))
    valid = entry(1, 3, start="2027-03-02T12:00:00Z")
    cases = {
        "point-not-in-pool": entry(9),
        "low-voltage-size": entry(4),
        "point-in-test": entry(2),
        "quarter-hour": entry(1, start=GATE),
        "gate-closed": entry(1, start="2027-03-01T06:15:00Z"),
    }

    assert [rules_of(send(desk, valid, bad)) for bad in cases.values()] == [[c] for c in cases]
    assert rules_of(send(desk, valid, valid)) == ["bid-duplicate"] * 2
    assert send(desk, valid, query="dry_run=true").json()["created"] == 1
    assert stored(desk) == []
    assert send(desk, valid, entry(9), query="partial=true").json()["refused"] == 1
    assert stored(desk) == [[ean(1), ean(3)]]


def test_at_the_gate_an_entry_can_be_repeated_and_no_longer_changed(desk, market):
    send(desk, entry(1))
    market.move_to(GATE)

    assert send(desk, entry(1)).json()["unchanged"] == 1
    assert rules_of(send(desk, entry())) == ["gate-closed"]


def test_a_bsp_without_standing_can_only_take_points_out(desk):
    send(desk, entry(1, 2))
    Bsp.objects.update(communication_test_passed=False)

    assert rules_of(send(desk, entry(1, 3))) == ["contract-invalid"]
    assert send(desk, entry(1)).status_code == 200
