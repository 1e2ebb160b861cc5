"""What the controller, the meters and the tests leave behind, stored without their checks."""

from decimal import Decimal

import msgspec
import numpy as np

from activation.events import data_changed
from activation.formats.packing import pack_values
from activation.models import AvailabilityTest, Redispatching, TelemetryRecord, ZeroSetpoint
from activation.operations.reports import record_stretches
from activation.queries.control import activations
from activation.rules.records import ListUsed, Setting, Stretch, carry_of
from activation.rules.requested import NORMAL, Offer, run
from activation.rules.steps import GAP
from afrr.direction import Direction
from afrr.market_time import QUARTER_HOUR, day_of, floor_quarter_hour

STEPS = 225


def offer(bsp, group, direction, volume, price, **more):
    """`bsp` is a code. `more` takes fat_activation, fat_deactivation and available."""
    cents = int(Decimal(str(price)) * 100)
    name = f"{bsp}-{group}-{direction}"
    return Offer(name, bsp, group, Direction(direction), float(volume), cents, **more)


def run_controller(start, offers, targets, *, regime=NORMAL, stale=False):
    """Run and record from `start`, going on from the recorded quarter-hour before.

    `targets` is MW: a number for one quarter-hour, or one per step for as many as it fills.
    `offers` holds for all of them, or is a function of the quarter-hour's start.
    """
    targets = np.full(STEPS, float(targets)) if np.isscalar(targets) else np.array(targets, float)
    before = start - QUARTER_HOUR
    carry = carry_of(activations(before, start).get(before, ()))
    stretches = []
    for first in range(0, len(targets), STEPS):
        at, own = start + first // STEPS * QUARTER_HOUR, targets[first : first + STEPS]
        found = run(offers(at) if callable(offers) else offers, own, carry, regime)
        used = ListUsed(at - QUARTER_HOUR if stale else at, firm=True, revision=1)
        stretches.append(Stretch(at, 0, Setting(used, used, regime), own, found))
        carry = found.carry
    record_stretches(stretches)


def store_telemetry(bsp, ean, start, measured, baseline=0, taking_part=1, *, point=None):
    """MW from a quarter-hour's start: numbers for one quarter-hour, or arrays. NaN is a gap."""
    measured, baseline = np.asarray(measured, float), np.asarray(baseline, float)
    supplied = (baseline - measured) * taking_part
    channels = [measured * 1e6, baseline * 1e6, taking_part, supplied * 1e6]
    _store(bsp, ean, point or ean, start, channels)


def store_fcr_correction(bsp, start, mw):
    _store(bsp, "", "", start, [np.nan, np.asarray(mw, float) * 1e6])


def _store(bsp, ean, point, start, channels):
    steps = max(np.size(channel) if np.ndim(channel) else 0 for channel in channels) or STEPS
    values = np.full((len(channels), -(-steps // STEPS) * STEPS), GAP, dtype=np.int32)
    for row, channel in zip(values, channels, strict=True):
        row[:steps] = np.nan_to_num(np.rint(np.asarray(channel, float)), nan=GAP)
    parts = np.split(values, values.shape[1] // STEPS, axis=1)
    TelemetryRecord.objects.bulk_create(
        [
            TelemetryRecord(
                bsp=bsp,
                ean=ean,
                point=point,
                start=start + n * QUARTER_HOUR,
                readings=pack_values(part),
            )
            for n, part in enumerate(parts)
        ],
        update_conflicts=True,
        unique_fields=["bsp", "start", "ean"],
        update_fields=["readings"],
    )
    data_changed(bsp.pk, start, start + len(parts) * QUARTER_HOUR)


def store_redispatching(bsp, start, offers, points):
    """One offer for each quarter-hour from `start`."""
    end = start + len(offers) * QUARTER_HOUR
    Redispatching.objects.create(
        bsp=bsp,
        group=offers[0].group,
        direction=offers[0].direction,
        start=start,
        end=end,
        ordered_at=start - 2 * QUARTER_HOUR,
        reason="Congestion",
        bids=msgspec.to_builtins([(each, list(points)) for each in offers]),
    )
    data_changed(bsp.pk, start, end)


def store_zero_setpoint(bsp, at):
    end = floor_quarter_hour(at) + QUARTER_HOUR
    ZeroSetpoint.objects.create(
        bsp=bsp, start=at, end=end, reason="Congestion", justification_due=day_of(at)
    )
    data_changed(bsp.pk, at, end + 2 * QUARTER_HOUR)


def store_availability_test(bsp, start, direction="up", capacity=10, missing_mw=None, points=()):
    """A judged test. It failed where `missing_mw` is given."""
    end = start + 3 * QUARTER_HOUR
    test = AvailabilityTest.objects.create(
        bsp=bsp,
        status="passed" if missing_mw is None else "failed",
        points=list(points),
        groups=[],
        direction=direction,
        capacity=Decimal(str(capacity)),
        requested_at=start,
        start=start,
        end=end,
        judged_at=end,
        gaps=0,
        short_steps=0 if missing_mw is None else STEPS,
        missing_mw=Decimal(str(missing_mw or 0)),
    )
    data_changed(bsp.pk, start, end)
    return test
