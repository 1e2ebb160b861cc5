import random

import numpy as np
import pytest

from activation.rules.requested import Mode, Regime, marginal_price_cents, run
from tests.activation import annex_10
from tests.support.activation import offer


def by_id(found):
    return {each.id: row for each, row in zip(found.offers, found.requested, strict=True)}


def requested(offers, targets, **more):
    found = by_id(run(offers, np.array(targets, float), **more))
    return [found.get(each.id, np.zeros(len(targets))).tolist() for each in offers]


def instant(group, direction, volume, price, bsp="alder", **more):
    return offer(bsp, group, direction, volume, price, fat_activation=0, fat_deactivation=0, **more)


def random_bids(dice):
    fats = [0, 0.1, 1, 2.5, 5, 5]
    return [
        offer(
            bsp,
            f"group-{group}",
            direction,
            dice.choice([0, 1, 3, 10, 25, 50]),
            dice.choice([-20, 0, 40, 40.01, 85, 300]),
            fat_activation=dice.choice(fats),
            fat_deactivation=dice.choice(fats),
            available=dice.random() > 0.15,
        )
        for bsp in ("alder", "birch")
        for group in range(4)
        for direction in ("up", "down")
        if dice.random() > 0.2
    ]


@pytest.mark.parametrize("seed", range(24))
def test_the_calculation_equals_the_plain_loop_on_a_random_market(seed):
    dice, carry, ended = random.Random(seed), {}, {}
    for _ in range(4):
        bids, targets = random_bids(dice), []
        while len(targets) < 225:
            level = dice.choice([0, dice.randint(-150, 150), dice.uniform(-60, 60)])
            targets += [level] * dice.choice([1, 5, 40, 90])
        mode, need = dice.choice([*Mode, Mode.MERIT_ORDER]), dice.randint(1, 90)
        found = run(bids, np.array(targets[:225], float), carry, Regime(mode, need, need))
        expected, ended = annex_10.quarter_hour(bids, targets[:225], ended, mode, need)
        carry, rows = found.carry, by_id(found)
        for name, row in expected.items():
            np.testing.assert_allclose(rows.get(name, np.zeros(225)), row, rtol=0, atol=1e-8)


def test_a_bid_reaches_its_volume_in_75_steps():
    (row,) = requested([offer("alder", "a", "up", 15, 50)], [99] * 80)
    assert [row[0], row[73], row[74], row[79]] == pytest.approx([0.2, 14.8, 15, 15])


def test_a_down_bid_leaves_by_its_activation_fat_and_returns_by_its_deactivation_fat():
    bid = offer("alder", "a", "down", 30, 5, fat_activation=2, fat_deactivation=1)
    assert requested([bid], [-30] * 3 + [0] * 3) == [[-1, -2, -3, -1, 0, 0]]


def test_equal_prices_share_pro_rata_after_the_cheaper_bid():
    bids = [instant("a", "up", 10, 60), instant("b", "up", 30, 60), instant("c", "up", 5, 59.99)]
    assert requested(bids, [25]) == [[5], [15], [5]]


def test_downward_the_highest_price_goes_first_and_an_unavailable_bid_is_passed_over():
    bids = [
        instant("a", "down", 10, -5),
        instant("b", "down", 10, 20),
        instant("c", "down", 10, 90, available=False),
    ]
    assert requested(bids, [-12]) == [[-2], [-10], [0]]


def test_a_bid_waits_until_its_groups_opposite_bid_was_0_a_step_before():
    bids = [offer("alder", "a", "up", 10, 50), instant("a", "down", 10, 5)]
    up, down = requested(bids, [10] * 75 + [-10] * 77)
    assert up[148] > 0 and up[149] == 0
    assert down[149:151] == [0, -10]


def test_a_bid_starts_where_its_group_ended_clamped_to_its_volume():
    smaller, other = offer("alder", "a", "up", 15, 50), offer("birch", "a", "up", 15, 50)
    found = requested([smaller, other], [0], carry={smaller.link: 40})
    assert found == [[pytest.approx(14.8)], [0]]


def test_the_fallbacks_stop_at_the_dimensioned_need():
    bids = [instant("a", "up", 10, 1), instant("b", "up", 40, 2), instant("c", "up", 10, 3)]
    capped, pro_rata = (Regime(mode, 40, 40) for mode in (Mode.CAPPED, Mode.PRO_RATA))
    assert requested(bids, [20, 60], regime=capped) == [[10, 10], [10, 30], [0, 0]]
    assert requested(bids, [20, 60], regime=pro_rata) == [[5, 10], [15, 30], [0, 0]]


def test_a_bsp_that_is_set_to_0_drops_at_once_and_the_next_bid_takes_over():
    bids = [offer("alder", "a", "up", 10, 1), instant("a", "up", 10, 2, bsp="birch")]
    assert requested(bids, [10], carry={bids[0].link: 10}, zeroed={"alder"}) == [[0], [10]]


def test_the_marginal_price_is_that_of_the_last_bid_that_the_merit_order_would_select():
    bids = [instant("a", "up", 10, 1), instant("b", "up", 10, 2), instant("c", "down", 10, -3)]
    targets = np.array([10, 10.5, 99, 0, -1])
    prices = marginal_price_cents(bids, targets, Regime(Mode.PRO_RATA, 50, 50))
    np.testing.assert_array_equal(prices, [100, 200, 200, np.nan, -300])
