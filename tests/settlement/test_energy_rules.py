from datetime import timedelta
from decimal import Decimal
from fractions import Fraction

import numpy as np
import pytest

from afrr.direction import Direction
from afrr.market_time import QUARTER_HOUR
from settlement.rules.baseline import baseline_sums, monthly_quality, suspends
from settlement.rules.delivery import delivery
from settlement.rules.exclusions import Exclusion, Ground, set_to_zero
from settlement.rules.prices import Prices
from settlement.rules.steps import AvailabilityCall, megawatt_hours
from tests.settlement.values import (
    FAT,
    START,
    bid,
    prices,
    quarter_hour,
    reading,
    request,
    settled,
    steps,
)


@pytest.mark.parametrize(
    ("direction", "marginal", "pay"),
    [
        ("up", prices(up=120), 120),
        ("up", prices(up=60, down=500), 80),
        ("up", prices(down=500), 80),
        ("down", prices(down=-20), 20),
        ("down", prices(down=95), -80),
        ("down", prices(up=-20), -80),
    ],
)
def test_a_bid_gets_the_better_of_its_own_price_and_a_valid_marginal_one(direction, marginal, pay):
    one_mwh = request(4 * Direction(direction).sign, bid(direction, price=80))
    assert settled(quarter_hour(one_mwh), marginal).sums.pay == pay


def test_the_largest_bid_at_the_highest_price_is_still_exact():
    held = quarter_hour(request(2000, bid(volume=2000)))
    assert settled(held, prices(up=999_999)).sums.pay == 500 * 999_999


def test_a_price_is_missing_only_where_a_step_needs_it():
    held = quarter_hour(request(np.r_[np.zeros(224), 1]))
    known = prices(up=1, down=1)
    assert settled(held, Prices(np.r_[known.up[:224], Prices().up[:1]], known.down)).lacks_prices
    assert not settled(held, Prices(np.r_[Prices().up[:224], 100], Prices().down)).lacks_prices


def test_in_a_fallback_only_the_direction_of_the_target_has_a_price():
    local = prices(up=900, down=-900).in_fallback(np.ones(225, bool), steps(5), steps(110, 100))
    assert set(local.applicable(bid("up", price=80))) == {11_000}
    assert set(local.applicable(bid("down", price=30))) == {3000}


@pytest.mark.parametrize(
    ("supplied", "discrepancy"),
    [(10, 0), (8.5, 0), (11.5, 0), (8, "0.5"), (13, "1.5"), (0, "8.5"), (-20, 10)],
)
def test_discrepancy_is_what_lies_beyond_15_percent_up_to_the_volume(supplied, discrepancy):
    held = quarter_hour(request(10), readings=[reading(-supplied)])
    assert settled(held).sums.discrepancy == Fraction(discrepancy) / 4


def test_a_bsp_has_two_steps_to_follow_also_across_quarter_hours():
    fast, asked = bid(fat=0), np.resize([10, 0, 0, 5], 225)
    earlier = [request(np.r_[np.zeros(223), 3, 7], fast)]
    held = quarter_hour(
        request(asked, fast), earlier=earlier, readings=[reading(-np.r_[3, 7, asked[:-2]])]
    )
    assert settled(held).sums.discrepancy == 0
    assert settled(held).sums.excluded_steps == 0


def test_each_direction_has_its_own_tolerance():
    asked = [request(0, bid("up", 40)), request(-10, bid("down", 10))]
    held = quarter_hour(*asked, readings=[reading(6.5)])
    assert settled(held).sums.discrepancy == Fraction(2, 4)


@pytest.mark.parametrize(
    ("more", "supplied"),
    [
        ({}, 0),
        ({"supporting": frozenset("B")}, 10),
        ({"supporting": frozenset("B"), "fcr_correction": steps(4)}, 6),
        ({"supporting": frozenset("B"), "congested": {Direction.UP: frozenset("B")}}, 0),
        ({"supporting": frozenset("B"), "congested": {Direction.DOWN: frozenset("B")}}, 10),
        ({"bids": [bid(points="B")], "congested": {Direction.UP: frozenset("B")}}, 10),
        (
            {"bids": [bid(points="B", filtered=True)], "congested": {Direction.UP: frozenset("B")}},
            0,
        ),
        ({"bids": [bid(points="B")], "tests": [AvailabilityCall(frozenset("B"), Decimal(0))]}, 0),
    ],
)
def test_a_point_supplies_only_where_it_is_offered_and_free_to(more, supplied):
    held = quarter_hour(request(10), readings=[reading(-10, ean="B")], **more)
    assert settled(held).sums.discrepancy == max(10 - supplied - Fraction("1.5"), 0) / 4


def test_a_step_with_incomplete_telemetry_supplies_nothing():
    held = quarter_hour(request(10), readings=[reading(-10, present=np.arange(225) >= 90)])
    assert settled(held).sums.discrepancy == Fraction("8.5") * 90 / 900
    assert settled(held).lacks_telemetry


@pytest.mark.parametrize(("before", "excluded"), [(26, 0), (26.000001, 75), (4, 0), (3.999999, 75)])
def test_a_change_of_over_11_ramping_steps_is_a_jump_that_excludes_one_fat(before, excluded):
    one_mw_a_step = bid(volume=75)
    held = quarter_hour(request(15, one_mw_a_step), earlier=[request(before, one_mw_a_step)])
    result = settled(held)
    assert result.sums.excluded_steps == excluded
    assert result.sums.requested == Fraction(15 * (225 - excluded), 900)


def test_an_activated_bid_that_has_no_successor_is_a_jump():
    held = quarter_hour(request(10), earlier=[request(10), request(1, bid(group="ended"))])
    assert settled(held).grounds == (Ground.JUMP,)


def test_a_bsp_set_to_0_is_let_off_until_one_fat_into_the_second_quarter_hour_after():
    periods = [set_to_zero(START + timedelta(minutes=10), FAT)]
    excluded = [
        settled(quarter_hour(start=START + n * QUARTER_HOUR), periods=periods).sums.excluded_steps
        for n in range(-1, 4)
    ]
    assert excluded == [0, 75, 225, 75, 0]


def test_erroneous_steps_are_paid_but_not_controlled():
    periods = [Exclusion(Ground.ERRONEOUS, START, START + QUARTER_HOUR)]
    sums = settled(quarter_hour(request(4, bid(price=80))), periods=periods).sums
    assert (sums.pay, sums.requested, sums.discrepancy) == (80, 0, 0)


def test_redispatching_is_paid_apart_and_controlled_together():
    plant = bid(volume=20, price=100, group="plant", points="B")
    asked = [request(10, bid(price=80)), request(20, plant, redispatch=True)]
    sums = settled(quarter_hour(*asked, readings=[reading(-10)]), prices(up=90)).sums
    assert (sums.pay, sums.redispatch_pay) == (225, 500)
    assert (sums.requested, sums.discrepancy) == (Fraction(30, 4), Fraction("15.5") / 4)


def test_a_tested_point_delivers_to_its_test_and_the_others_to_afrr():
    held = quarter_hour(
        request(4),
        bids=[bid(points="AB")],
        readings=[reading(-5), reading(-7, taking_part=False, ean="B")],
        tests=[AvailabilityCall(frozenset("B"), Decimal(8))],
    )
    result = delivery(held, dict.fromkeys("AB", (10**7, 10**7)))
    assert megawatt_hours(result.requested_up) == 3
    assert [megawatt_hours(point.up) * 4 for point in result.points] == [4, 7]


@pytest.mark.parametrize(("baseline", "quality"), [(10, "0.97"), (-10, "0.97"), (0.5, "0.7")])
def test_baseline_quality_is_the_error_against_the_baseline_or_1_mw(baseline, quality):
    busy = np.arange(225) < 25
    measured = np.where(busy, 99, baseline + np.resize([0.3, -0.3], 225))
    sums = baseline_sums(quarter_hour(bids=[bid()], readings=[reading(measured, baseline, busy)]))
    assert (sums.steps, sums.quality) == (200, Decimal(quality))


def test_a_day_in_which_no_point_stood_idle_is_not_in_the_months_mean():
    idle, busy = (
        baseline_sums(quarter_hour(bids=[bid()], readings=[reading(9, 10, taking_part)]))
        for taking_part in (False, True)
    )
    assert monthly_quality([idle, busy]) == Decimal("0.9")
    assert monthly_quality([busy]) is None


@pytest.mark.parametrize(
    ("verdicts", "suspended"),
    [
        ([False, False], False),
        ([False, False, False], True),
        ([False, False, True, False], False),
        ([False, None, False, False], True),
    ],
)
def test_three_failed_baseline_controls_in_a_row_suspend(verdicts, suspended):
    assert suspends(verdicts, 3) is suspended
