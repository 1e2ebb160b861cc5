"""The pattern of a prequalification test (Annex 6.B), and its result (Annexes 6.C and 6.D)."""

from collections.abc import Mapping
from dataclasses import dataclass
from datetime import timedelta
from decimal import ROUND_FLOOR, Decimal

import numpy as np

from activation.rules.figures import ActivationFigures
from activation.rules.prequalification import BOTH, DIRECTIONS, SMALLEST
from activation.rules.steps import FAT_STEPS, Watts, megawatts, to_watts, watts
from activation.rules.trials import Delivery
from afrr.direction import Direction
from afrr.market_time import QUARTER_HOUR
from afrr.market_time import STEPS_PER_QUARTER_HOUR as STEPS

FOLLOW_UP = slice(-2 * STEPS, None)

# Steps into the follow-up phase, and the share of the volume there. None is steeper than the FAT.
_ONE_WAY = ((0, 0), (75, 1), (120, 1), (165, 0.4), (210, 0.4), (240, 0.8), (330, 0.8), (390, 0))
_BOTH_WAYS = (
    (0, 0),
    (60, 0.8),
    (90, 0.8),
    (210, -0.8),
    (240, -0.8),
    (330, 0.4),
    (375, 0.4),
    (405, 0),
)


def length(direction: str) -> timedelta:
    return (2 * len(DIRECTIONS[direction]) + 3) * QUARTER_HOUR


def _full_phases(direction: str) -> dict[Direction, int]:
    """The first step of each direction's quarter-hour at full power."""
    return {each: (2 * place + 1) * STEPS for place, each in enumerate(DIRECTIONS[direction])}


def requested(direction: str, volume: Decimal) -> Watts:
    steps = length(direction) // QUARTER_HOUR * STEPS
    knots: list[tuple[int, float]] = []
    for each, full in _full_phases(direction).items():
        knots += [(full - FAT_STEPS, 0), (full, each.sign), (full + STEPS, each.sign)]
        knots += [(full + STEPS + FAT_STEPS, 0)]
    sign = DIRECTIONS[direction][0].sign
    follow_up = _BOTH_WAYS if direction == BOTH else _ONE_WAY
    knots += [(steps - 2 * STEPS + step, sign * share) for step, share in follow_up]
    at, shares = np.array(knots).T
    return to_watts(np.interp(np.arange(steps), at, shares) * float(volume))


def permitted_deviation(volume: Decimal, figures: ActivationFigures) -> int:
    return watts(volume * figures.prequalification_deviation_percent / 100)


@dataclass(frozen=True)
class PrequalificationVerdict:
    passed: bool
    deviations: int
    gaps: int
    results: Mapping[Direction, Decimal]


def judge(
    supplied: Delivery, direction: str, volume: Decimal, figures: ActivationFigures
) -> PrequalificationVerdict:
    """A gap in any phase that is judged counts as a deviation, as nothing proves delivery."""
    error = np.abs(requested(direction, volume) - supplied.power)
    beyond = (error > permitted_deviation(volume, figures)) & supplied.present
    judged = np.zeros(len(error), dtype=bool)
    judged[FOLLOW_UP] = True
    results = {}
    for each, full in _full_phases(direction).items():
        judged[full - FAT_STEPS : full + STEPS] = True
        results[each] = _result(supplied, each, full, volume)
    gaps = int((judged & ~supplied.present).sum())
    deviations = int(beyond[FOLLOW_UP].sum()) + gaps
    passed = deviations <= figures.prequalification_deviations and min(results.values()) > 0
    return PrequalificationVerdict(passed, deviations, gaps, results if passed else {})


def _result(supplied: Delivery, direction: Direction, full: int, volume: Decimal) -> Decimal:
    def sizes(steps: slice) -> Watts:
        return np.sort(direction.sign * supplied.power[steps][supplied.present[steps]])

    # Five minutes lie between the first and the last of 76 readings.
    ramp, held = sizes(slice(full - FAT_STEPS, full + 1)), sizes(slice(full, full + STEPS))
    if len(held) < 3 or not len(ramp):
        return Decimal(0)
    proven = max(min(held[2], ramp[-1] - ramp[0], watts(volume)), 0)
    return megawatts(proven).quantize(SMALLEST, ROUND_FLOOR)
