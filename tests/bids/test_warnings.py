"""The five warnings."""

from decimal import Decimal
from itertools import combinations

from hypothesis import given
from hypothesis import strategies as st

from bids.rules.sharing import deliverable
from tests.support.bids import DAY, TEN, row
from tests.support.transfers import award

ELEVEN = "2027-03-02T10:00:00Z"


def warned(desk, *rows):
    return [(w["rule"], w["index"]) for w in desk.accept(*rows, query="dry_run=true")["warnings"]]


def test_contracted_bids_are_compared_with_the_obligation_once_per_run(desk, market):
    award(market, desk.bsp, DAY, 3, "up", 10)

    found = [warned(desk, row(volume=v, contracted=True, end=ELEVEN)) for v in (9, 10, 11)]

    assert found == [[("obligation-short", 0)], [], [("obligation-over", 0)]]
    assert warned(desk, row(direction="down")) == []


def test_a_bid_in_a_congested_zone_is_warned_of(desk, market):
    cri = {"zone": "North", "direction": "up", "start": TEN, "end": ELEVEN, "level": "medium"}
    market.elia.post("/cri", cri)

    assert warned(desk, row(direction="down"), row(), row(start=ELEVEN)) == [("cri-zone", 1)]


def test_bids_that_share_a_point_are_warned_when_it_cannot_give_both(desk):
    desk.put_group("twin", [1], "battery")

    assert warned(desk, row(volume=15), row("twin", volume=10)) == []
    assert warned(desk, row(volume=15), row("twin", volume=11)) == [("points-oversold", 0)]


def test_a_misplaced_decimal_mark_is_warned_of(desk):
    others = row(end="2027-03-02T09:45:00Z")
    found = [
        warned(desk, others, row(start="2027-03-02T09:45:00Z", price=p))
        for p in ("855", "8.55", "300")
    ]
    assert found == [[("price-unusual", 1)], [("price-unusual", 1)], []]

    desk.accept(row())
    assert warned(desk, row(price="855")) == [("price-unusual", 0)]
    assert warned(desk, row("chiller", price="8550")) == [("price-unusual", 0)]


@given(
    st.lists(
        st.tuples(st.sets(st.sampled_from("abcd"), min_size=1), st.integers(0, 9)), max_size=5
    ),
    st.fixed_dictionaries(dict.fromkeys("abcd", st.integers(0, 9).map(Decimal))),
)
def test_what_shared_points_can_deliver_equals_the_least_cut(asked, maxima):
    bids = [(tuple(sorted(points)), volume) for points, volume in asked]

    served = deliverable(bids, maxima)

    cuts = [set(cut) for size in range(5) for cut in combinations("abcd", size)]
    for count in range(len(bids) + 1):
        least = min(
            sum(maxima[p] for p in cut)
            + sum(v for points, v in bids[:count] if not cut >= set(points))
            for cut in cuts
        )
        assert sum(served[:count]) == least
