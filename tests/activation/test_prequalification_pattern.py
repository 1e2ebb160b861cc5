from decimal import Decimal

import numpy as np
import pytest

from activation.rules import pattern
from activation.rules.figures import ActivationFigures
from activation.rules.trials import Delivery

VOLUME = Decimal(20)


def asked(direction):
    return pattern.requested(direction, VOLUME) / 1e6


def judge(direction, supplied):
    present = ~np.isnan(supplied)
    power = np.rint(np.nan_to_num(supplied) * 1e6).astype(np.int64)
    return pattern.judge(Delivery(power, present, present), direction, VOLUME, ActivationFigures())


def test_one_direction_takes_five_quarter_hours_and_both_take_seven():
    down, both = asked("down"), asked("both")
    assert (len(down), len(both)) == (5 * 225, 7 * 225)
    assert down[[150, 225, 449, 525, 674]].tolist() == [0, -20, -20, 0, 0]
    assert both[[150, 225, 449, 600, 675, 899, 1124]].tolist() == [0, 20, 20, 0, -20, -20, 0]
    assert max(np.abs(np.diff(each)).max() for each in (down, both)) <= 20 / 75 + 1e-6


@pytest.mark.parametrize(
    ("count", "error", "passed"),
    [
        (30, 1.501, True),
        (31, -1.501, False),
        (450, 1.5, True),
        (30, np.nan, True),
        (31, np.nan, False),
    ],
)
def test_it_fails_on_31_deviations_of_over_7_5_percent_in_the_follow_up(count, error, passed):
    supplied = asked("up")
    supplied[-count:] += error
    supplied[600:675] += 9
    assert judge("up", supplied).passed is passed


def test_the_result_leaves_out_the_two_lowest_values_and_rounds_down():
    supplied = asked("both")
    supplied[300:303] = [1, 2, 18.79]
    supplied[700:703] = [-1, -17, -2]
    assert judge("both", supplied).results == {"up": Decimal("18.7"), "down": Decimal(17)}


def test_the_result_is_no_more_than_the_ramp_of_five_minutes_or_the_volume():
    early, eager = asked("up"), asked("up")
    early[:225] = np.maximum(early[:225], 6)
    eager[:450] *= 1.2
    assert [judge("up", each).results["up"] for each in (early, eager)] == [14, 20]


def test_a_test_that_proves_nothing_fails():
    supplied = asked("up")
    supplied[:675] = 0
    assert not judge("up", supplied).passed
