"""Where the reference controller's global control target comes from."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from activation.rules.requested import Series

Steps = NDArray[np.int64]
Targets = Callable[[Steps], Series]
"""MW, down negative, for time steps counted from 1970."""

# Steps between random knots, and the MW that each of these layers swings by.
_LAYERS = ((15, 8.0), (110, 45.0), (450, 60.0), (2000, 40.0))


@dataclass(frozen=True)
class Timetable:
    """Each target holds from its step until the next. The last step only ends the run."""

    steps: Sequence[int]
    targets: Sequence[float]

    def __call__(self, steps: Steps) -> Series:
        padded = np.array([0.0, *self.targets[:-1], 0.0])
        return padded[np.searchsorted(self.steps, steps, side="right")]


@dataclass(frozen=True)
class Synthetic:
    """A made-up wandering target. It depends only on the seed and the step, so it can resume."""

    seed: int
    scale: float = 1.0

    def __call__(self, steps: Steps) -> Series:
        total = np.zeros(len(steps))
        for period, swing in _LAYERS:
            knots = np.arange(steps.min() // period, steps.max() // period + 2)
            total += swing * np.interp(steps, knots * period, self._chance(knots * 4099 + period))
        return np.round(total * self.scale, 1)

    def _chance(self, keys: Steps) -> list[float]:
        return [
            np.random.default_rng([abs(self.seed), key]).uniform(-1, 1) for key in keys.tolist()
        ]
