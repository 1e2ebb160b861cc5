"""Each rule of Annex 9.A, on both sides of its edge."""

from datetime import date
from decimal import Decimal

import pytest

from afrr.models import Bsp, Contract, ParameterValue
from bids.models import PointUnderTest
from pools.models import GroupMember
from tests.support.bids import TEN, Desk, row
from tests.support.market import utc
from tests.support.pools import ean, point


@pytest.fixture
def desk(market):
    points = [
        point(1, max_up="25.5", max_down=0, injection_ean=ean(99)),
        point(2, max_up=40, max_down=40),
        point(3, "su", 80, 80, facility="Plant A"),
        point(4, "su", 80, 80, facility="Plant A"),
        point(5, "su", 80, 80, facility="Plant B"),
        point(6, "lv_group", "0.1", "0.099"),
        point(7, declaration_until=date(2027, 3, 2)),
    ]
    return Desk(market, points=points, groups={"battery": [2], "empty": []})


def on(*numbers, **more):
    return row(delivery_points=[ean(n) for n in numbers], **more)


CASES = [
    (row(start="2027-03-02T09:15:00Z"), []),
    (row(start="2027-03-02T09:10:00Z"), ["quarter-hour"]),
    (row(start="2027-03-02T09:15:00.001Z"), ["quarter-hour"]),
    (row(end=TEN), ["quarter-hour"]),
    (row(end="2027-03-02T09:20:00Z"), ["quarter-hour"]),
    (row(start="2027-03-01T06:30:00Z"), []),
    (row(start="2027-03-01T06:15:00Z"), ["gate-closed"]),
    (row(start="2027-04-01T06:00:00Z"), []),
    (row(start="2027-04-01T06:15:00Z"), ["too-far-ahead"]),
    (row(volume=1), []),
    (row(volume="10.0"), []),
    (row(volume=0.5), ["volume-step"]),
    (row(volume=1.5), ["volume-step"]),
    (row(volume=-1), ["volume-step"]),
    (on(1, volume=25), []),
    (on(1, volume=26), ["volume-over-points"]),
    (on(1, volume=1, direction="down"), ["volume-over-points"]),
    (on(1, 1, volume=26), ["volume-over-points"]),
    (on(1, 2, volume=50), []),
    (on(1, 2, volume=51), ["providing-group-over-50", "volume-over-50"]),
    (on(3, 4, volume=160), []),
    (row(price="85.55"), []),
    (row(price="85.5500"), []),
    (row(price="85.555"), ["price-decimals"]),
    (row(price="85.50000000000000000000000000000000001"), ["price-decimals"]),
    (row(price="15000"), []),
    (row(price="-15000"), []),
    (row(price="15000.01"), ["price-limit"]),
    (row(price="-15000.01"), ["price-limit"]),
    (row(price="1000", contracted=True), []),
    (row(price="1000.01", contracted=True), ["price-contracted"]),
    (row(price="-1000.01", contracted=True), []),
    (row(price="-1000", contracted=True, direction="down"), []),
    (row(price="-1000.01", contracted=True, direction="down"), ["price-contracted"]),
    (row(price="1000.01", contracted=True, direction="down"), []),
    (row("nothing"), ["group-unknown"]),
    (row("nothing", volume=0), ["group-unknown"]),
    (row("nothing", price="1.001", volume=0.5), ["group-unknown", "price-decimals", "volume-step"]),
    (row("empty"), ["point-not-in-pool"]),
    (on(), ["point-not-in-pool"]),
    (on(2, 50), ["point-not-in-pool"]),
    (on(7, start="2027-03-02T22:45:00Z"), []),
    (on(7, start="2027-03-02T23:00:00Z"), ["point-not-in-pool"]),
    (on(3, 5), ["facility-mixed"]),
    (on(3, 2), ["facility-mixed"]),
    (on(2, 6), []),
    (on(2, 6, direction="down"), ["low-voltage-size"]),
    (row(fat_activation=0, fat_deactivation=0), []),
    (row(fat_activation=4.9, fat_deactivation=0.1), []),
    (row(fat_activation=5.1), ["fat-range"]),
    (row(fat_deactivation=-0.1), ["fat-range"]),
    (row(fat_deactivation=2.25), ["fat-range"]),
    (row(reason="because"), ["reduction-reason"]),
]


def test_each_rule_holds_on_both_sides_of_its_edge(desk):
    assert [(bid, desk.broken(bid)) for bid, _ in CASES] == CASES


def test_the_seven_cases_of_table_4(desk):
    table = [
        (None, None, []),
        (5, 2, []),
        (None, 2, []),
        (2, 2, []),
        (2, 5, ["fat-order"]),
        (2, None, ["fat-order"]),
        (10, 10, ["fat-range"]),
    ]

    judged = [(a, d, desk.broken(row(fat_activation=a, fat_deactivation=d))) for a, d, _ in table]

    assert judged == table


def test_a_wrong_ean_or_group_gets_a_hint(desk):
    GroupMember.objects.create(bsp=desk.bsp, group_ean=ean(6), ean=ean(98), max_up=0, max_down=0)

    errors = desk.send(on(99), on(98, direction="down"), row("Batery")).json()["errors"]

    assert f"Use its offtake EAN, {ean(1)}" in errors[0]["message"]
    assert f"Use the group's EAN, {ean(6)}" in errors[1]["message"]
    assert "Did you mean 'battery'?" in errors[2]["message"]


def test_a_contract_covers_its_last_brussels_day_and_no_more(desk):
    Contract.objects.update(valid_until=date(2027, 3, 2))

    assert desk.broken(row(start="2027-03-02T22:45:00Z")) == []
    assert desk.broken(row(start="2027-03-02T23:00:00Z")) == ["contract-invalid"]


def test_no_bid_is_taken_before_the_communication_test(desk):
    Bsp.objects.update(communication_test_passed=False)

    assert desk.broken(row()) == ["contract-invalid"]


def test_a_point_cannot_be_bid_during_its_prequalification_test(desk):
    window = {"start": utc(TEN), "end": utc("2027-03-02T13:00Z")}
    PointUnderTest.objects.create(bsp=desk.bsp, ean=ean(2), reference="test", **window)

    times = ["08:45", "09:00", "12:45", "13:00"]
    judged = [desk.broken(row(start=f"2027-03-02T{time}Z")) for time in times]

    assert judged == [[], ["point-in-test"], ["point-in-test"], []]


def test_a_changed_price_limit_holds_from_its_day(desk):
    ParameterValue.objects.create(
        name="price_limit", valid_from=date(2027, 3, 3), value=Decimal(500)
    )

    assert desk.broken(row(start="2027-03-02T22:45:00Z", price="501")) == []
    assert desk.broken(row(start="2027-03-02T23:00:00Z", price="501")) == ["price-limit"]
