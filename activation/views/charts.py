"""Traces as charts."""

from datetime import datetime
from typing import Any

import numpy as np

from activation.rules.requested import STEPS_PER_MINUTE
from activation.rules.steps import WATTS_PER_MW, Mask, Watts
from activation.rules.tracking import Trace
from afrr.charts import Chart, Series
from afrr.market_time import TIME_STEP

_MOST_POINTS = 1600
_HEIGHT = 280


def points(start: datetime, power: Watts, present: Mask) -> list[Any]:
    """Each step, or over a long period each minute's mean. A gap stays a gap."""
    width = 1 if len(power) <= _MOST_POINTS else STEPS_PER_MINUTE
    counts = present.reshape(-1, width).sum(axis=1)
    means = (power * present).reshape(-1, width).sum(axis=1) / np.maximum(counts, 1) / WATTS_PER_MW
    return [
        (start + place * width * TIME_STEP, mean if count else None)
        for place, (mean, count) in enumerate(zip(means.tolist(), counts.tolist(), strict=True))
    ]


def chart_of(title: str, trace: Trace, names: tuple[str, str] = ("Requested", "Supplied")) -> Chart:
    series = [
        Series(names[0], points(trace.start, trace.requested, trace.asked), tone=1, dashed=True),
        Series(names[1], points(trace.start, trace.supplied, trace.present), tone=2),
    ]
    if (trace.high > trace.low).any():
        series.insert(0, Series("Permitted deviation", _band(trace), "band", tone=1))
    end = trace.start + len(trace.requested) * TIME_STEP
    return Chart(title, series, y_unit="MW", end=end, height=_HEIGHT)


def _band(trace: Trace) -> list[Any]:
    """It closes onto what was requested wherever no step is judged."""
    everywhere = np.ones_like(trace.judged)
    low, high = (
        points(trace.start, np.where(trace.judged, edge, trace.requested), everywhere)
        for edge in (trace.low, trace.high)
    )
    return [(time, least, most) for (time, least), (_, most) in zip(low, high, strict=True)]


def market_chart(start: datetime, target: Watts, requested: Watts, reported: Mask) -> Chart:
    series = [
        Series("Control target", points(start, target, reported), tone=5, dashed=True),
        Series("Requested of all BSPs", points(start, requested, reported), tone=1),
    ]
    end = start + len(target) * TIME_STEP
    return Chart("Control target and aFRR Requested", series, y_unit="MW", end=end, height=_HEIGHT)
