"""What the contract's three tests have in common."""

from collections.abc import Collection, Iterator, Mapping, Sequence
from dataclasses import dataclass
from datetime import datetime

import numpy as np

from activation.rules.steps import GAP, Mask, Watts, step_index
from activation.rules.telemetry import Telemetry
from afrr.refusals import Rule, Violation
from pools.rules.points import Pool

NOT_IN_POOL = Rule("point-not-in-pool", "Annex 9.D", "delivery_points")
CONTRACT_INVALID = Rule("contract-invalid", "II.8.2")
TEST_TIME = Rule("test-time", "Annex 5.A, Annex 6.A, Annex 12.B", "start")
BASELINE_LEAD = 15
"""Steps by which a standard baseline is sent ahead (Annex 9.G)."""


def check_points(points: Collection[str], pool: Pool) -> Iterator[Violation]:
    if not points:
        yield NOT_IN_POOL.broken("Name at least one delivery point.")
    for ean in points:
        if obstacle := pool.obstacle(ean):
            yield NOT_IN_POOL.broken(obstacle)


@dataclass(frozen=True, eq=False)
class Delivery:
    """The power that the points of a test supplied, per step."""

    power: Watts
    present: Mask
    """Where any of its meters has data. The others then add nothing."""
    whole: Mask
    """Where all of them have."""

    def during(self, steps: slice) -> "Delivery":
        return Delivery(self.power[steps], self.present[steps], self.whole[steps])


def last_baselines(
    meters: Sequence[Telemetry], triggered_at: datetime, realtime: Collection[str]
) -> dict[str, int]:
    """Per meter that has one, the last baseline that was due by the trigger."""
    found = {}
    for meter in meters:
        lead = 0 if meter.point in realtime else BASELINE_LEAD
        sent = meter.baseline[: step_index(triggered_at) + lead + 1 - step_index(meter.start)]
        if len(known := sent[sent != GAP]):
            found[meter.ean] = int(known[-1])
    return found


def delivery(meters: Sequence[Telemetry], baselines: Mapping[str, int]) -> Delivery:
    """Annexes 6.C and 12.D: each meter against one baseline throughout."""
    power = np.zeros(meters[0].values.shape[1], dtype=np.int64)
    present, whole = np.zeros(len(power), dtype=bool), np.ones(len(power), dtype=bool)
    for meter in meters:
        baseline = baselines.get(meter.ean, GAP)
        usable = (meter.measured != GAP) & (baseline != GAP)
        power += (baseline - meter.measured) * usable
        present |= usable
        whole &= usable
    return Delivery(power, present, whole)
