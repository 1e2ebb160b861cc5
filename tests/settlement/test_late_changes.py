"""What Elia decides during or after a quarter-hour does not reach back to its earlier steps."""

from datetime import timedelta

import numpy as np
import pytest

from activation.operations.reports import record_stretches
from activation.rules.records import ListUsed, Setting, Stretch
from activation.rules.requested import NORMAL, Mode, Regime, run
from afrr.market_time import QUARTER_HOUR, TIME_STEP, rfc3339
from tests.settlement import scene
from tests.settlement.scene import APRIL, INSTANT, STATEMENT, TEN
from tests.support.activation import offer, run_controller, store_telemetry
from tests.support.bids import row

FIVE_MINUTES = timedelta(minutes=5)
ASKED = np.r_[0, 0, np.full(225, -10)]
"""The meter of a point that gives 10 MW two steps after it is asked."""
NOT_SUPPLIED = pytest.approx(8.5 * 223 / 900, abs=1e-6)


def set_cri(market, at, level="high"):
    market.move_to(at)
    period = {"start": rfc3339(TEN), "end": rfc3339(TEN + QUARTER_HOUR)}
    cri = {"zone": "North", "direction": "up", "level": level, **period}
    assert market.elia.post("/cri", cri).status_code == 201


def record_overload(market, at):
    market.move_to(at)
    assert market.elia.post("/overloads", {"zone": "North", "direction": "up"}).status_code == 201


def discrepancy_when_supplied_by(desk, point):
    desk.market.move_to(APRIL)
    run_controller(TEN, [offer("alder", "battery", "up", 10, 80, **INSTANT)], 10)
    store_telemetry(desk.bsp, point.ean, TEN, ASKED)
    scene.settle(desk.market)
    return desk.api.get(STATEMENT).json()["activation_control"]["discrepancy_mwh"]


@pytest.mark.parametrize(("minutes", "expected"), [(-10, NOT_SUPPLIED), (10, 0)])
def test_a_filtered_bid_bars_its_point_only_if_it_was_so_from_the_start(desk, minutes, expected):
    desk.accept(row(start=rfc3339(TEN), price="80", **INSTANT))
    set_cri(desk.market, TEN - 4 * QUARTER_HOUR)
    record_overload(desk.market, TEN + timedelta(minutes=minutes))
    assert discrepancy_when_supplied_by(desk, desk.points[0]) == expected


@pytest.mark.parametrize(
    ("levels", "expected"),
    [
        ({-30: "high"}, NOT_SUPPLIED),
        ({-30: "high", -20: "low"}, 0),
        ({-30: "high", 5: "low"}, 0),
        ({5: "high"}, 0),
        ({600: "high"}, 0),
    ],
)
def test_a_cri_bars_a_supporting_point_only_if_it_was_known_throughout(desk, levels, expected):
    desk.accept(row(start=rfc3339(TEN), price="80", **INSTANT))
    entry = {"start": rfc3339(TEN), "delivery_points": [desk.points[1].ean]}
    assert desk.api.post("/supporting-groups", {"entries": [entry]}).status_code == 200
    for minutes, level in levels.items():
        set_cri(desk.market, TEN + timedelta(minutes=minutes), level)
    assert discrepancy_when_supplied_by(desk, desk.points[1]) == expected


@pytest.mark.parametrize(
    ("firm", "regime"), [(False, NORMAL), (True, Regime(Mode.CAPPED, 100, 100))]
)
def test_a_bid_withheld_midway_counts_until_then_on_a_stale_list_and_in_a_fallback(
    market, desk, firm, regime
):
    """10 MW at 60 €/MWh for 5 minutes is 50 €, and at 300 €/MWh for 10 minutes 500 €."""
    prices = {"battery": 60, "chiller": 300}
    desk.accept(*(row(group, rfc3339(TEN), price=p, **INSTANT) for group, p in prices.items()))
    market.move_to(TEN + FIVE_MINUTES)
    (cheapest,) = desk.bids("day=2027-03-30&group=battery")
    answer = market.elia.post(f"/bids/{cheapest['id']}/withhold", {"reason": "A slip"})
    assert answer.status_code == 200
    market.move_to(APRIL)

    offers = [offer("alder", group, "up", 10, p, **INSTANT) for group, p in prices.items()]
    setting, cut = Setting(*[ListUsed(TEN, firm)] * 2, regime), FIVE_MINUTES // TIME_STEP
    parts = {0: (offers, np.full(cut, 10.0)), cut: (offers[1:], np.full(225 - cut, 10.0))}
    record_stretches(
        [Stretch(TEN, n, setting, mw, run(listed, mw)) for n, (listed, mw) in parts.items()]
    )
    scene.send_prices(market, up=None)
    scene.settle(market)
    assert desk.api.get(STATEMENT).json()["energy_pay"] == "550.00"
