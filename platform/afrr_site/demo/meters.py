"""Simulated assets: they supply what they are asked for, and send their telemetry."""

from collections import defaultdict
from collections.abc import Iterator
from datetime import datetime, timedelta

import numpy as np
from django.db.models import Max

from activation.models import AvailabilityTest, PrequalificationTest, Status, TelemetryRecord
from activation.operations.telemetry import take_telemetry
from activation.queries.control import activations, redispatched
from activation.rules import pattern
from activation.rules.readings import Batch, Numbers
from activation.rules.requested import Series
from activation.rules.steps import WATTS_PER_MW, Mask, Watts, step_index, to_watts
from activation.rules.tracking import DELAY
from afrr.direction import Direction
from afrr.market_time import DAY, QUARTER_HOUR, floor_quarter_hour
from afrr_site.demo.cast import Asset, Company
from afrr_site.demo.stage import Demo

BADLY = "cedar"
"""It is late, gives too little, forecasts its load poorly and loses its link now and then."""


def send_telemetry(demo: Demo, company: Company, until: datetime, reach: timedelta = DAY) -> None:
    """From the last quarter-hour that it sent. The same step always gives the same values."""
    bsp_id, oldest = demo.bsp(company.code).pk, floor_quarter_hour(until) - reach
    recent = TelemetryRecord.objects.filter(bsp_id=bsp_id, start__gte=oldest)
    start = recent.aggregate(last=Max("start"))["last"] or oldest
    steps = np.arange(step_index(start), step_index(until))
    badly = company.code == BADLY
    asked: dict[str, Series] = defaultdict(lambda: np.zeros(len(steps)))
    for ean, first, power in _requests(bsp_id, company, start, until):
        within, mw = _placed(steps - DELAY - 12 * badly, first, power)
        asked[ean][within] += mw
    for ean, first, power in _tests(bsp_id):
        # A point under test serves nothing else (II.14.5).
        within, mw = _placed(steps, first, power)
        asked[ean][within] = mw
    values = np.hstack([_readings(a, steps, asked[a.ean], badly) for a in company.assets])
    eans = [asset.ean for asset in company.assets]
    meters = np.repeat(np.arange(len(eans)), len(steps))
    batch = Batch(eans, meters, np.tile(steps, len(eans)), meters, values, len(eans))
    take_telemetry(actor=demo.trader(company.code), batch=batch, partial=True)


def _placed(steps: Numbers, first: datetime, power: Watts) -> tuple[Mask, Series]:
    places = steps - step_index(first)
    within = (places >= 0) & (places < len(power))
    return within, power[places[within]] / WATTS_PER_MW


def _requests(
    bsp_id: int, company: Company, start: datetime, until: datetime
) -> Iterator[tuple[str, datetime, Watts]]:
    """A point, and a profile with its start."""
    eans = {asset.group: asset.ean for asset in company.assets}
    first, end = start - QUARTER_HOUR, floor_quarter_hour(until) + QUARTER_HOUR
    for at, bids in activations(first, end, bsp_id).items():
        yield from ((eans.get(bid.offer.group, ""), at, bid.requested) for bid in bids)
    for bid in redispatched(first, end, bsp_id):
        yield bid.points[0], bid.start, bid.requested


def _tests(bsp_id: int) -> Iterator[tuple[str, datetime, Watts]]:
    running = {"bsp_id": bsp_id, "status": Status.STARTED}
    for test in AvailabilityTest.objects.filter(**running):
        share = np.interp(np.arange(675), [100, 190, 460, 550], [0, 1.03, 1.03, 0])
        power = to_watts(share * float(test.capacity) * Direction(test.direction).sign)
        yield test.points[0], test.period[0], power
    for other in PrequalificationTest.objects.filter(**running):
        power = pattern.requested(other.direction, other.volume * 102 / 100)
        yield other.points[0], other.period[0], power


def _readings(asset: Asset, steps: Numbers, asked: Series, badly: bool) -> Series:
    noise = np.sin(steps * 0.9 + asset.number) * np.sin(steps * 0.137)
    baseline = np.full(len(steps), (asset.up + 2.0) if asset.kind == "pg" else -(asset.down + 20.0))
    measured = baseline - asked * (0.6 if badly else 1) + 0.02 * noise
    if badly:
        measured += 0.12 * baseline * np.sin(steps / 300)
    taking_part = (asked != 0).astype(float)
    columns = [measured, baseline, taking_part, (baseline - measured) * taking_part]
    values = np.round(np.vstack([*columns, np.full(len(steps), np.nan)]), 3)
    if badly:
        values[:, steps % 1700 < 40] = np.nan
    return values
