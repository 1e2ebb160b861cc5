from datetime import date
from decimal import Decimal

import pytest

from afrr.direction import Direction
from afrr.market_time import at
from auctions.rules.bids import AllCctuBid, SingleCctuBid, Volumes
from auctions.rules.figures import AuctionFigures
from auctions.rules.ladder import ladder_size, smallest_ladder
from auctions.rules.limits import Limit, limit_of
from auctions.rules.validation import validate
from pools.rules.history import Version
from pools.rules.points import Listing
from tests.auctions.helpers import TABLE_3

UP, DOWN = Direction


def numbered(*bids):
    return [
        AllCctuBid(up, down, int(Decimal(p) * 100), int(Decimal(q) * 100), order=number)
        for number, (up, down, p, q) in enumerate(bids, 1)
    ]


def rules(bids, up=100, down=100):
    most = {UP: up, DOWN: down}
    limits = {(cctu, side): Limit(Decimal(most[side])) for cctu in range(1, 7) for side in most}
    return {number: why.rule for number, why in validate(bids, limits, 5).items()}


def test_the_smallest_ladder_for_15_up_and_14_down_is_table_2():
    table_2 = [Volumes(up, down) for up, down, _, _ in TABLE_3]
    assert smallest_ladder(Volumes(15, 14), 5) == table_2
    assert ladder_size(Volumes(15, 14), 5) == 15


def test_in_table_3_bid_7_falls_for_its_cost_and_then_11_and_15_for_their_step():
    bids = numbered(*TABLE_3)
    assert [bid.cost for bid in bids][4:8] == [3500, 3600, 3300, 4200]
    expected = {7: "capacity-cost", 11: "capacity-step", 15: "capacity-step"}
    assert rules(bids) == rules(bids[::-1]) == expected


def test_the_report_follows_a_cascade_back_to_its_cause():
    report = validate(numbered(*TABLE_3), None, 5)
    assert "33.00 €/h in total, less than the 36.00" in report[7].message
    assert "bid of 5 MW up and 14 MW down lay between but is rejected" in report[11].message


@pytest.mark.parametrize(
    ("volumes", "rejected"),
    [
        ([(5, 5)], []),
        ([(6, 0)], [1]),
        ([(5, 0), (11, 0), (16, 0)], [2, 3]),
        ([(5, 5), (10, 10)], [2]),
        ([(5, 5), (10, 5), (5, 10), (10, 10)], []),
        ([(0, 0), (0, 5), (0, 5), (0, 10)], []),
    ],
)
def test_each_row_and_column_of_a_ladder_starts_low_and_rises_in_small_steps(volumes, rejected):
    bids = numbered(*((up, down, 1, 1) for up, down in volumes))
    assert rules(bids) == dict.fromkeys(rejected, "capacity-step")


def test_a_larger_bid_may_cost_the_same_but_not_less_than_any_smaller_one():
    assert rules(numbered((5, 0, 10, 0), (10, 0, 5, 0))) == {}
    assert rules(numbered((5, 0, 12, 0), (5, 0, 10, 0), (10, 0, 5, 0))) == {3: "capacity-cost"}


def test_too_much_in_one_cctu_rejects_every_bid_of_that_direction_and_no_other():
    bids = numbered((5, 0, 1, 0), (5, 5, 1, 1), (0, 5, 0, 1))
    bids += [SingleCctuBid(2, UP, 6, 100, order=4), SingleCctuBid(3, UP, 1, 100, order=5)]
    bids += [SingleCctuBid(2, DOWN, 5, 100, order=6)]
    assert rules(bids, up=11, down=10) == {}
    assert rules(bids, up="10.9", down=10) == dict.fromkeys([1, 2, 4, 5], "capacity-over-max")


def version(decided, start, up):
    return Version(start, at(decided, 12), Listing({}, Decimal(up), Decimal(0)))


def test_a_raised_afrr_max_counts_after_five_working_days_and_a_cut_at_once():
    old = version(date(2027, 1, 4), at(date(2027, 1, 5)), 10)
    raised = version(date(2027, 3, 1), at(date(2027, 3, 2)), 30)
    cut = version(date(2027, 3, 9), at(date(2027, 3, 10), 6), 4)

    def limit(day, cctu=1):
        return limit_of([old, raised, cut], date(2027, 3, day), cctu, UP, 0, AuctionFigures())

    assert limit(8) == Limit(Decimal(10), raised_from=date(2027, 3, 9))
    assert [limit(9).room, limit(10).room, limit(10, cctu=2).room] == [30, 30, 4]
