"""The thresholds of the baseline and availability tests, with no database."""

from decimal import Decimal

import numpy as np
import pytest

from activation.rules import availability, baseline
from activation.rules.figures import ActivationFigures
from activation.rules.steps import to_watts
from activation.rules.trials import Delivery
from afrr.direction import Direction

FIGURES, DAY_STEPS = ActivationFigures(), 21_600


@pytest.mark.parametrize("direction", Direction)
@pytest.mark.parametrize(
    ("short", "passed", "missing"),
    [
        ([9.999] * 15, True, "0"),
        ([9.999] * 16, False, "0.001"),
        ([0, 1, 7.5, 8] + [9] * 12, False, "2.5"),
        ([None] * 15, True, "0"),
        ([None] * 12 + [6, 7, 8, 9], False, "2"),
        ([None] * 16, False, "10"),
    ],
)
def test_availability_fails_on_16_short_steps_and_misses_the_third_worst(
    direction, short, passed, missing
):
    sizes = np.array(short + [10] * (225 - len(short)), dtype=float)
    present = ~np.isnan(sizes)
    supplied = Delivery(to_watts(direction.sign * np.nan_to_num(sizes)), present, present)
    found = availability.judge(supplied, direction, Decimal(10), FIGURES)
    assert (found.passed, found.missing_mw) == (passed, Decimal(missing))
    assert found.short_steps == len(short)


@pytest.mark.parametrize(
    ("level", "measured", "gaps", "passed", "quality"),
    [
        (-10, [-10.5, -9.5], 0, True, 95),
        (-10, [-10.501, -9.499], 0, False, 94.99),
        (0.2, [0.25, 0.15], 0, True, 95),
        (0.2, [0.2, 0.3], 0, False, 100 - 10 / 2**0.5),
        (10, [10], 216, True, 100),
        (10, [10], 217, False, 100),
    ],
)
def test_a_baseline_passes_at_95_percent_of_its_mean_or_of_1_mw_on_99_percent_of_the_day(
    level, measured, gaps, passed, quality
):
    day = (to_watts(np.resize(mw, DAY_STEPS)) for mw in (level, measured))
    found = baseline.judge(*day, np.arange(DAY_STEPS) >= gaps, FIGURES)
    assert (found.passed, float(found.quality_percent)) == (passed, pytest.approx(quality))
