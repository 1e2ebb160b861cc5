import json
from contextlib import closing
from unittest.mock import Mock

import numpy as np
import pytest

from activation.controller.engine import Engine
from activation.controller.platform import Unreachable
from activation.controller.running import repeat
from activation.controller.store import Store
from activation.formats.link import Briefing
from activation.formats.lists import read_message
from activation.rules.targets import Synthetic
from afrr.market_time import TIME_STEP
from tests.activation.messages import NINE, merit_order, message
from tests.support.market import utc


@pytest.fixture
def store(tmp_path):
    with closing(Store(tmp_path)) as store:
        yield store


def heard(step, *, sandbox=False, running=True):
    return Briefing(utc(NINE) + step * TIME_STEP, sandbox, running, [], []), 0.0


def steps(store):
    stretches = [json.loads(report) for _, report in store.unsent(99)]
    return [(each["first_step"], len(each["target_mw"])) for each in stretches]


def test_with_the_platform_out_of_reach_it_goes_on_by_its_own_clock_also_after_a_restart(store):
    Engine(store, Synthetic(1)).advance(heard(0), 0)
    Engine(store, Synthetic(1)).advance(None, 8.5)
    assert steps(store) == [(0, 1), (1, 2)]


def test_in_real_time_the_steps_of_an_outage_stay_unreported(store):
    engine = Engine(store, Synthetic(1))
    for step in (0, 15, 31):
        engine.advance(heard(step), 0)
    assert steps(store) == [(0, 1), (1, 15), (31, 1)]


def test_on_the_folder_of_a_platform_whose_clock_was_further_it_starts_afresh(store):
    Engine(store, Synthetic(1)).advance(heard(200), 0)
    engine = Engine(store, Synthetic(1))
    for step in (199, 3, 4):
        engine.advance(heard(step), 0)
    assert steps(store) == [(200, 1), (3, 1), (4, 1)]


def test_a_loop_tells_each_new_cause_of_failure_once(caplog):
    stop, causes = Mock(), ["it gave no answer"] * 2 + ["it refused the secret"] * 2
    stop.is_set = lambda: stop.wait.call_count == len(causes)
    caplog.set_level("INFO")
    repeat(Mock(side_effect=map(Unreachable, causes)), "read the orders", 1, stop)
    assert caplog.messages == [
        f"Cannot read the orders: {c}. It keeps trying." for c in causes[::2]
    ]


@pytest.mark.parametrize("lists_come", [True, False])
def test_after_a_sandboxes_jump_it_waits_a_moment_for_the_firm_lists(store, lists_come):
    engine = Engine(store, Synthetic(1))
    for step, real in ((-5, 0), (9, 0), (9, 4)):
        engine.advance(heard(step, sandbox=True, running=False), real)
    assert steps(store) == [(220, 1)]
    if lists_come:
        lists = message(1, merit_order(), merit_order(direction="down"))
        store.accept(read_message(json.dumps(lists).encode()))
    engine.advance(None, 4 if lists_come else 5)
    assert steps(store) == [(220, 1), (221, 4), (0, 10)]


def test_the_synthetic_target_depends_only_on_its_seed_and_the_step():
    whole = Synthetic(7)(np.arange(450_000_000, 450_002_000))
    assert Synthetic(7)(np.arange(450_000_777, 450_000_779)).tolist() == whole[777:779].tolist()
    assert Synthetic(8)(np.arange(450_000_000, 450_002_000)).tolist() != whole.tolist()
    assert whole.min() < 0 < whole.max()
