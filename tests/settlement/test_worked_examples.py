"""Every expected figure here is printed in the source that the test names."""

from datetime import date
from decimal import Decimal
from fractions import Fraction

import numpy as np
import pytest

from afrr.direction import Direction
from afrr.figures import Schedule
from afrr.market_time import at
from settlement.rules.capacity import Awarded, Block
from settlement.rules.delivery import delivery
from settlement.rules.discrepancy import control
from settlement.rules.figures import SettlementFigures
from settlement.rules.made_available import Shortfall, short_blocks
from settlement.rules.perimeters import Order, attribute, bsp_correction, source_corrections
from settlement.rules.rounding import rounded
from settlement.rules.steps import megawatt_hours
from tests.settlement.values import bid, quarter_hour, reading, request, settled

DAY = date(2027, 3, 2)
UP = Direction.UP
# The design note's third bid, and its 22.4.3 meter: four steps at the start, and ten at the end.
HEAD, TAIL = [1.88, 1.8, 1.7, 1.5], [1.7, 1.5, 1.4, 1.3, 1.2, 1.1, 1, 0.9, 0.8, 0.7]
PRINTED = np.array(HEAD + [0] * 211 + TAIL)


def mean_mw(watt_steps):
    return megawatt_hours(watt_steps) * 4


def test_table_5_of_the_contract_comes_to_25_mw_not_made_available():
    made_available = {(16, 30): 50, (16, 45): 60, (19, 0): 40, (19, 15): 30}
    shortfalls = [Shortfall(at(DAY, *time), UP, 70, mw) for time, mw in made_available.items()]
    awards = [Awarded(Block(DAY, 5, UP), 70, Decimal("10.00"))]
    (block,) = short_blocks(shortfalls, awards, {}, Schedule(SettlementFigures), DAY)
    assert (block.block.cctu, block.not_made_available, block.amount) == (5, 25, 250)


@pytest.mark.parametrize(
    ("direction", "bid_prices", "paid_by_elia", "total"),
    [
        ("up", (5, 7, 10), ("18.75", "8.75", "1.90"), "29.40"),
        # The note counts a payment by the BSP as positive for down. The contract does not.
        ("down", (2, -7, -10), ("-7.50", "8.75", "1.90"), "3.15"),
    ],
)
def test_the_pay_examples_of_design_note_12_1_2(direction, bid_prices, paid_by_elia, total):
    # Bid 3 is given the 0.19 MWh that the note multiplies by: 171 MW-steps.
    volumes = (15, 5, np.r_[np.full(90, 1.9), np.zeros(135)])
    sign = Direction(direction).sign
    requests = [
        request(sign * mw, bid(direction, 15, price, f"bid {number}"))
        for number, (mw, price) in enumerate(zip(volumes, bid_prices, strict=True))
    ]
    result = settled(quarter_hour(*requests))
    assert [str(rounded(each.pay)) for each in result.bids] == list(paid_by_elia)
    assert str(rounded(result.sums.pay)) == total


def test_the_steps_that_the_note_prints_for_bid_3_add_up_to_less_than_it_uses():
    (paid,) = settled(quarter_hour(request(PRINTED, bid("up", 2, 10)))).bids
    assert paid.energy == Fraction("18.48") / 900


def test_only_points_that_take_part_count_as_in_design_note_12_2_1():
    def meter(ean, measured, baseline, taking_part):
        padding = [0] * 218
        return reading(measured + padding, baseline, taking_part + padding, ean=ean)

    held = quarter_hour(
        bids=[bid(points=("1", "2"))],
        readings=[
            meter("1", [10, 11, 12, 13, 15, 15, 16], 15, [1, 1, 1, 1, 0, 0, 0]),
            meter("2", [25, 25, 20, 20, 19, 19, 19], 30, [1, 1, 0, 0, 0, 0, 0]),
        ],
    )
    baselines, measured = [45, 45, 15, 15, 0, 0, 0], [35, 36, 12, 13, 0, 0, 0]
    supplied = control(held, [], 15).supplied[:7] / 1e6
    assert supplied.tolist() == np.subtract(baselines, measured).tolist()


def test_a_point_delivers_only_while_it_takes_part_as_in_design_note_22_4_3():
    baseline = np.r_[np.full(4, 1.9), np.full(221, 1.8)]
    held = quarter_hour(request(2), readings=[reading(PRINTED, baseline, PRINTED > 0)])
    (point,) = delivery(held, {"A": (5_000_000, 5_000_000)}).points
    assert megawatt_hours(point.up) == Fraction("0.72") / 900 + Fraction("6.4") / 900


def test_over_delivery_is_scaled_down_as_in_the_case_study_of_design_note_25():
    delivered = {"1": 4.8, "2": 3.2, "3": 17.4, "5": 5.1}
    held = quarter_hour(
        request(25, bid(volume=25, points=tuple(delivered))),
        readings=[reading(-mw, ean=ean) for ean, mw in delivered.items()],
    )
    result = delivery(held, dict.fromkeys(delivered, (20_000_000, 0)))
    scaled = {point.ean: mean_mw(point.up) for point in result.points}
    # The note rounds what it subtracts, which moves the last digit of its first two.
    assert scaled == pytest.approx({"1": 3.94, "2": 2.63, "3": 14.26, "5": 4.18}, abs=0.008)
    assert rounded(sum(scaled.values())) == mean_mw(result.requested_up) == 25
    transferred = scaled["1"] + scaled["3"]
    assert rounded(transferred, 1) == Decimal("18.2")
    assert rounded(bsp_correction(25, transferred), 1) == -25 + Decimal("18.2")
    left_with = [
        Fraction(str(delivered[ean])) + sum(source_corrections(scaled[ean], 30)) for ean in "13"
    ]
    assert left_with == pytest.approx([0.86, 3.14], abs=0.008)


def test_a_point_in_two_orders_fills_them_in_turn_as_in_toe_annex_1():
    orders = [Order(10, frozenset("12")), Order(10, frozenset("23"))]
    first, second = attribute(orders, {"1": 9, "2": 5, "3": 4})
    assert (first, second) == ({"1": 9, "2": 1}, {"3": 4, "2": 4})
    assert bsp_correction(20, sum(first.values()) + sum(second.values())) == -2


def test_two_source_brps_share_a_correction_as_in_toe_annex_2():
    held = quarter_hour(request(-15, bid("down", 15)), readings=[reading(3, baseline=-9)])
    result = delivery(held, {"A": (10_000_000, 10_000_000)})
    (point,) = result.points
    delivered = mean_mw(point.down)
    assert delivered == -10
    assert bsp_correction(mean_mw(result.requested_down), delivered) == 5
    assert source_corrections(delivered, mean_mw(point.measured)) == (3, 7)


@pytest.mark.parametrize(
    ("delivered", "measured", "corrections"),
    [(4, 6, (-4, 0)), (-4, 6, (4, 0)), (4, -6, (0, -4)), (-4, -6, (0, 4)), (10, -3, (-7, -3))],
)
def test_the_other_cases_of_toe_12_2(delivered, measured, corrections):
    assert source_corrections(delivered, measured) == corrections
