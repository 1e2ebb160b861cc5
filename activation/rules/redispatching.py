"""Activation for redispatching (II.19, Annex 11)."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import datetime

import numpy as np

from activation.rules.requested import Offer
from activation.rules.steps import FAT_STEPS, Watts, to_watts
from afrr.market_time import STEPS_PER_QUARTER_HOUR


@dataclass(frozen=True, eq=False)
class Redispatched:
    """One bid of a redispatching, with its aFRR Requested RD in watts, down negative."""

    start: datetime
    offer: Offer
    points: tuple[str, ...]
    requested: Watts


def requested_rd(offers: Sequence[Offer]) -> Watts:
    """Quarter-hours by steps: 0 in the very first step and the very last (Annex 11.B)."""
    steps = np.arange(len(offers) * STEPS_PER_QUARTER_HOUR)
    share = np.minimum(np.minimum(steps, steps[::-1]) / FAT_STEPS, 1)
    volumes = np.array([offer.direction.sign * offer.volume for offer in offers])
    return to_watts(share.reshape(len(offers), -1) * volumes[:, None])
