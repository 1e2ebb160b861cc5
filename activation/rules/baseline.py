"""The quality of a baseline (Annex 5)."""

from collections.abc import Sequence
from dataclasses import dataclass
from decimal import Decimal

import numpy as np

from activation.rules.figures import ActivationFigures
from activation.rules.steps import GAP, WATTS_PER_MW, Mask, Watts
from activation.rules.telemetry import Telemetry


def quality(baseline: Watts, measured: Watts) -> float:
    """1 - RMSE / max(mean |baseline|, 1 MW), over the steps given. There must be at least one."""
    error = np.sqrt(np.mean(np.square((baseline - measured).astype(float))))
    return float(1 - error / max(np.abs(baseline).mean(), WATTS_PER_MW))


def summed(meters: Sequence[Telemetry], steps: int) -> tuple[Watts, Watts, Mask]:
    """The summed baseline and measured power, and the steps that every meter has."""
    baseline, measured = np.zeros((2, steps), dtype=np.int64)
    present = np.full(steps, bool(meters))
    for meter in meters:
        present &= (meter.baseline != GAP) & (meter.measured != GAP)
        baseline += meter.baseline
        measured += meter.measured
    return baseline, measured, present


@dataclass(frozen=True)
class BaselineVerdict:
    passed: bool
    quality_percent: Decimal | None
    gaps: int


def judge(
    baseline: Watts, measured: Watts, present: Mask, figures: ActivationFigures
) -> BaselineVerdict:
    """Annex 5.B over the steps that have data. Too many gaps fail the test."""
    found = int(present.sum())
    if not found:
        return BaselineVerdict(False, None, len(present))
    percent = round(Decimal(quality(baseline[present], measured[present]) * 100), 9)
    covered = 100 * found >= figures.baseline_coverage_percent * len(present)
    passed = covered and percent >= figures.baseline_test_percent
    return BaselineVerdict(passed, percent, len(present) - found)
