from decimal import Decimal
from itertools import count
from random import Random

import numpy as np
import pytest

from afrr.direction import Direction
from auctions.formats.report import report_of
from auctions.rules.award import clear
from auctions.rules.bids import AllCctuBid, SingleCctuBid, Volumes
from auctions.rules.explanation import explain
from auctions.rules.figures import AuctionFigures
from auctions.rules.highs import SolverFailed
from auctions.rules.ladder import smallest_ladder
from auctions.rules.virtual import virtual_bids
from tests.auctions.helpers import PROVIDER_1, PROVIDER_2, TUESDAY

UP, DOWN = Direction
orders = count()


def blocks(bsp, *bids):
    return [SingleCctuBid(c, UP, mw, round(100 * p), bsp, next(orders)) for c, mw, p in bids]


def all_day(bsp, volume, price):
    return blocks(bsp, *((cctu, volume, price) for cctu in range(1, 7)))


def whole(bsp, up, price):
    return AllCctuBid(up, 0, round(100 * price), 0, bsp, next(orders))


def award(bids, up, down=0, seconds=60, **factors):
    figures = AuctionFigures(**{name: Decimal(value) for name, value in factors.items()})
    return clear(bids, Volumes(up, down), figures, top_up=False, seconds=seconds)


def winners(outcome):
    return {bid.bsp: bid.up for bid in outcome.final.all_cctu}


def test_the_example_of_step_1_gives_four_virtual_bids():
    bids = blocks("one", *PROVIDER_1) + blocks("two", *PROVIDER_2)
    assert [bid.price for bid in virtual_bids(bids, UP)] == [750, 833, 850, 867]


def test_a_virtual_price_rounds_half_up():
    bids = blocks("one", (1, 1, 1.03), *((cctu, 1, 1) for cctu in range(2, 7)))
    assert [bid.price for bid in virtual_bids(bids, UP)] == [101]


def test_the_example_of_step_6_is_paid_as_in_the_contract():
    lots = award(blocks("one", *PROVIDER_1) + blocks("two", *PROVIDER_2), up=2).lots()
    assert [(lot.bsp, lot.cctu, lot.volume, lot.pay(TUESDAY) / 100) for lot in lots] == [
        ("one", 1, 2, 40),
        ("one", 2, 2, 40),
        ("one", 5, 1, 20),
        ("two", 3, 2, 80),
        ("two", 4, 2, 80),
        ("two", 5, 1, 40),
        ("two", 6, 2, 80),
    ]


@pytest.mark.parametrize(("price", "virtual"), [(12, 5), (12.01, 0)])
def test_step_3_takes_virtual_bids_up_to_the_reference_cost_times_the_rc_factor(price, virtual):
    bids = [whole("plant", 5, 10), whole("plant", 10, 10), *all_day("battery", 5, price)]
    outcome = award(bids, up=10)
    assert (outcome.final.virtual.up, winners(outcome)) == (virtual, {"plant": 10 - virtual})


def test_step_5_gives_back_virtual_bids_until_the_cap_is_met():
    # Step 2 costs 100. Seven virtual MW cost 77, and with the bid of 3 MW 128; six cost 66 + 54.
    small, fitting, large = whole("plant", 3, 17), whole("plant", 4, 13.5), whole("plant", 10, 10)
    battery = all_day("battery", 7, 11)
    outcome = award(bids := [small, fitting, large, *battery], up=10)
    report, fates = report_of(outcome), explain(bids, outcome)
    costs = [report[step]["cost"] for step in ("step2", "step4", "step5")]
    assert (costs, report["cap"]) == (["100.00", "128.00", "120.00"], "120.00")
    assert report["step3"]["up"] == {
        "reference_cost": "10.0000",
        "price_limit": "12.00",
        "selected": 7,
    }
    assert (report["step5"]["removed"], winners(outcome)) == ({"up": 1, "down": 0}, {"plant": 4})
    assert "more than the cap" in fates[small.order].explanation
    assert "selected in step 2" in fates[large.order].explanation
    assert fates[battery[0].order].awarded == 6
    assert fates[battery[0].order].explanation.endswith(
        "(step 3). 1 MW lost: taken out again to meet the cost cap (step 5)."
    )


@pytest.mark.parametrize(
    ("bids", "expected"),
    [
        pytest.param([("a", 4, 5), ("b", 5, 4)], {"b": 5}, id="more volume"),
        pytest.param([("a", 4, 5), ("b", 3, 5), ("c", 1, 5)], {"b": 3, "c": 1}, id="more BSPs"),
        pytest.param(
            [("a", 3, 5), ("b", 1, 5), ("a", 2, 5), ("b", 2, 5)], {"a": 2, "b": 2}, id="most even"
        ),
        pytest.param([("b", 4, 5), ("a", 4, 5)], {"b": 4}, id="earliest"),
    ],
)
def test_equal_totals_are_settled_by_the_tie_breaks_in_their_order(bids, expected):
    assert winners(award([whole(*bid) for bid in bids], up=4)) == expected


def test_each_megawatt_of_a_losing_bid_is_given_its_reason():
    (wide,) = blocks("battery", (1, 7, 30))
    bids = [whole("plant", 5, 10), wide, *blocks("other", *((c, 2, 30) for c in range(2, 7)))]
    sentences = explain(bids, award(bids, up=5))[wide.order].explanation.split(". ")
    assert [sentence[:25] for sentence in sentences] == [
        "2 MW lost: its virtual bi",
        "3 MW lost: other CCTUs ha",
        "2 MW lost: cheaper or ear",
    ]


def test_a_solver_without_time_gives_no_award():
    with pytest.raises(SolverFailed, match="no optimum within"):
        award([whole("plant", 5, 10), whole("other", 3, 9)], up=4, seconds=0)


def least_cost(bids, need):
    """Over the MW still to buy, one BSP after another."""
    ups, downs = np.arange(need + 1), np.arange(need + 1)
    table = np.full((need + 1, need + 1), np.inf)
    table[0, 0] = 0
    for bsp in {bid.bsp for bid in bids}:
        before = table
        for bid in (bid for bid in bids if bid.bsp == bsp):
            rest = before[np.ix_(np.maximum(ups - bid.up, 0), np.maximum(downs - bid.down, 0))]
            table = np.minimum(table, rest + bid.cost)
    return table[need, need]


@pytest.mark.parametrize("level", [1_000, 1_400_000])
@pytest.mark.parametrize("seed", range(3))
def test_hundreds_of_bids_are_awarded_at_the_least_cost_to_the_cent(seed, level):
    random = Random(seed)
    bids = [
        AllCctuBid(rung.up, rung.down, price, price + random.randint(-40, 40), bsp, next(orders))
        for bsp in "abcdef"
        for rung in smallest_ladder(Volumes(random.randint(25, 45), random.randint(25, 45)), 5)
        for price in [level + 3000 // (rung.up + rung.down) + random.randint(0, 30)]
    ]
    outcome = award(bids, up=83, down=83)
    assert outcome.final.cost == least_cost(bids, 83)
    assert award(random.sample(bids, len(bids)), up=83, down=83).final == outcome.final


def test_twelve_equal_ladders_share_the_volume_evenly_and_the_earliest_get_the_rest():
    # 117 and 150 MW take 270 MW in steps of 5: six shares of 20 MW and six of 25.
    bids = [
        AllCctuBid(rung.up, rung.down, 1000, 1000, bsp, next(orders))
        for bsp in "abcdefghijkl"
        for rung in smallest_ladder(Volumes(60, 60), 5)
    ]
    final = award(bids, up=117, down=150).final
    assert (final.volumes, final.cost) == (Volumes(120, 150), 270_000)
    assert sorted(bid.up + bid.down for bid in final.all_cctu) == [20] * 6 + [25] * 6
    assert final.all_cctu[0].volumes == Volumes(0, 20)
