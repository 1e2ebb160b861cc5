"""How a BSP followed its setpoint, over a period that starts and ends on quarter-hours."""

from collections import defaultdict
from datetime import datetime

import numpy as np

from activation.models import AvailabilityTest, Status
from activation.queries.control import activations, controls, redispatched
from activation.queries.telemetry import fcr_correction, telemetry
from activation.rules.figures import ToleranceFigures
from activation.rules.records import Activated, selected_volume, total_requested
from activation.rules.steps import WATTS_PER_MW, Mask, Watts
from activation.rules.telemetry import supplied
from activation.rules.tracking import DELAY, Trace, tolerance
from afrr.direction import Direction
from afrr.market_time import QUARTER_HOUR, quarter_hours_between
from afrr.market_time import STEPS_PER_QUARTER_HOUR as STEPS
from afrr.queries.parameters import load_parameters
from bids.queries.book import bids_between
from bids.queries.supporting import supporting_between


def market_trace(start: datetime, end: datetime) -> tuple[Watts, Mask]:
    """The global control target, and the steps that the controller reported."""
    starts = quarter_hours_between(start, end)
    target = np.zeros((len(starts), STEPS), dtype=np.int64)
    reported = np.zeros(target.shape, dtype=bool)
    for at, control in controls(start, end).items():
        place = (at - start) // QUARTER_HOUR
        target[place], reported[place] = control.target, control.reported
    return target.ravel(), reported.ravel()


def tracking(start: datetime, end: datetime, bsp_id: int, reported: Mask | None = None) -> Trace:
    """Redispatching is added to aFRR Requested, as in the activation control (II.19.10).

    `reported` is that of `market_trace`, from one quarter-hour before `start`.
    """
    before, starts = start - QUARTER_HOUR, quarter_hours_between(start, end)
    reported = market_trace(before, end)[1] if reported is None else reported
    bids = defaultdict(list, activations(before, end, bsp_id))
    for each in redispatched(before, end, bsp_id):
        bids[each.start].append(Activated(each.offer, True, each.requested))
    requested = np.concatenate([total_requested(bids[at]) for at in (before, *starts)])
    due = requested[STEPS - DELAY : -DELAY]

    eligible = _eligible(start, end, bsp_id)
    power, present = supplied(telemetry(start, end, bsp_id, eligible), eligible, len(due))
    power -= fcr_correction(start, end, bsp_id)

    figures = load_parameters().of(ToleranceFigures)
    shares = [figures.at(at).permitted_deviation_percent * WATTS_PER_MW // 100 for at in starts]
    volumes = np.array([[selected_volume(bids[at], d) for at in starts] for d in Direction])
    up, down = np.repeat((volumes * shares).astype(np.int64), STEPS, axis=1)
    low, high = due - tolerance(due, -1, up, down), due + tolerance(due, 1, up, down)
    selected = np.repeat(volumes > 0, STEPS, axis=1)
    asked = reported[STEPS:]
    judged = asked & reported[STEPS - DELAY : -DELAY] & selected.any(axis=0)
    counted = judged & (tolerance(due, power, *selected) > 0)
    return Trace(start, requested[STEPS:], asked, power, present, low, high, judged, counted)


def _eligible(start: datetime, end: datetime, bsp_id: int) -> dict[str, Mask]:
    """Points in a bid or the supporting group (13.C), less those that serve a test (II.14.5)."""
    count = (end - start) // QUARTER_HOUR
    found: dict[str, Mask] = defaultdict(lambda: np.zeros(count, dtype=bool))
    uses = [(bid.start, bid.points) for bid in bids_between(start, end, bsp_id)]
    uses += [(row.start, tuple(row.points)) for row in supporting_between(start, end, bsp_id)]
    for at, points in uses:
        for point in points:
            found[point][(at - start) // QUARTER_HOUR] = True
    tests = AvailabilityTest.objects.filter(bsp_id=bsp_id, start__lt=end, end__gt=start)
    for test in tests.exclude(status=Status.CANCELLED):
        first, last = (max((at - start) // QUARTER_HOUR, 0) for at in test.period)
        for point in test.points:
            found[point][first:last] = False
    return {point: np.repeat(quarters, STEPS) for point, quarters in found.items()}
