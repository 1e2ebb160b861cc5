import numpy as np

from activation.queries.control import activations, controls, redispatched
from activation.queries.telemetry import fcr_correction, telemetry
from activation.rules.records import recalculate, selected_volume, total_requested
from activation.rules.requested import Mode, Regime
from afrr.direction import Direction
from afrr.market_time import QUARTER_HOUR
from tests.support.activation import (
    offer,
    run_controller,
    store_fcr_correction,
    store_redispatching,
    store_telemetry,
)
from tests.support.market import utc

NINE, QUARTER_PAST, HALF_PAST = (utc("2027-03-02T09:00") + n * QUARTER_HOUR for n in range(3))
CHEAP, DEAR = offer("alder", "a", "up", 15, 50), offer("birch", "b", "up", 30, 90)


def test_each_bsp_has_its_own_record_which_goes_on_into_the_next_quarter_hour(market):
    alder, _ = market.bsp("alder"), market.bsp("birch")
    run_controller(NINE, [CHEAP, DEAR], 20)
    run_controller(QUARTER_PAST, [CHEAP, DEAR], 0)
    own = activations(NINE, HALF_PAST, alder.pk)
    assert total_requested(own[NINE])[[0, 224]].tolist() == [200_000, 15_000_000]
    assert total_requested(own[QUARTER_PAST])[0] == 14_800_000
    assert [selected_volume(bids, Direction.UP) for bids in own.values()] == [15, 0]
    assert total_requested(activations(NINE, HALF_PAST)[NINE])[224] == 20_000_000


def test_a_stale_quarter_hour_can_be_run_again_on_the_right_bids(market):
    market.bsp("alder")
    run_controller(NINE, [CHEAP], [20] * 100, regime=Regime(Mode.CAPPED, 12), stale=True)
    control = controls(NINE, HALF_PAST)[NINE]
    assert (control.stale, control.reported.sum(), control.fallback.sum()) == (True, 100, 100)
    (again,) = recalculate(control, [DEAR], {}, {"birch": 60})
    assert again.requested[[0, 59, 60]].tolist() == [400_000, 12_000_000, 0]


def test_redispatching_ramps_for_five_minutes_at_both_ends(market):
    alder = market.bsp()
    bids = [offer("alder", "a", "down", volume, 5) for volume in (75, 150)]
    store_redispatching(alder, NINE, bids, ["1"])
    first, last = (bid.requested / 1e6 for bid in redispatched(NINE, HALF_PAST, alder.pk))
    assert first[[0, 1, 74, 75, 224]].tolist() == [0, -1, -74, -75, -75]
    assert last[[0, 149, 150, 223, 224]].tolist() == [-150, -150, -148, -2, 0]


def test_a_gap_leaves_the_point_out_and_a_groups_own_telemetry_hides_its_members(market):
    alder = market.bsp()
    store_telemetry(alder, "member", NINE, [-1, np.nan] + [-1] * 448, baseline=2, point="group")
    store_telemetry(alder, "group", QUARTER_PAST, -5)
    store_fcr_correction(alder, QUARTER_PAST, 0.5)
    group, member = telemetry(NINE, HALF_PAST, alder.pk)
    assert member.complete[[0, 1, 225]].tolist() == [True, False, False]
    assert (member.delivered + group.delivered)[[0, 225]].tolist() == [3_000_000, 5_000_000]
    assert fcr_correction(NINE, HALF_PAST, alder.pk)[[0, 225]].tolist() == [0, 500_000]
