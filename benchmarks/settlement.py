"""A Belgian month, settled by the platform's own workers and issued."""

import time
from datetime import date
from decimal import Decimal
from itertools import product

import numpy as np
import psutil
from django.db import connection

from activation.formats.packing import pack_values
from activation.queries.control import activations
from activation.rules.records import total_requested
from activation.rules.steps import WATTS_PER_MW
from afrr import clock, deadlines
from afrr.actors import PLATFORM, TRADERS, Actor
from afrr.direction import Direction
from afrr.jobs import Queue
from afrr.market_time import CCTUS, DAY, at, quarter_hours
from afrr.models import Bsp, Deadline
from benchmarks._frame import Bench
from bids.models import ListRevision
from bids.operations.groups import put_group
from bids.operations.submit import submit
from bids.rules.drafts import Draft, Parsed
from settlement.formats.prices import pack
from settlement.models import MarginalPrices, SettledDay
from settlement.queries.market import lists_in
from settlement.rules.month import Month
from tests.support.activation import run_controller
from tests.support.pools import ean, give_pool, point
from transfers.operations.awards import record_awards
from transfers.rules.obligations import Awarded

BSPS, POINTS, GROUPS = 12, 200, 90
MONTH = "/settlement/2027-03"
_COPY_TELEMETRY = """
    COPY activation_telemetryrecord (bsp_id, ean, point, start, readings) FROM STDIN (FORMAT BINARY)
"""
_POLL_SECONDS = 0.5
_PATIENCE_SECONDS = 1800


def run(bench: Bench) -> None:
    days = Month(2027, 3).days[-4::3] if bench.quick else Month(2027, 3).days
    with bench.platform(clock="2027-02-28T22:30:00Z") as platform:
        codes = [f"bsp-{number:02}" for number in range(BSPS)]
        for code in codes:
            platform.add_bsp(code)
        market = _Market()
        for day in days:
            market.trade(day)
        # Put off, so that the month is settled once: when it is timed.
        Deadline.objects.filter(kind="settle-day", done_at=None).update(due_at=at(date(2027, 5, 1)))
        platform.move_to("2027-04-01T01:00:00Z")
        _wait_for(lambda: ListRevision.objects.filter(start__gte=at(date(2027, 4, 1))).exists())
        _wait_for(lambda: not deadlines.is_due(Queue.SLOW))
        if SettledDay.objects.exists():
            raise RuntimeError("Some days were settled before the timing began.")

        workers = _Workers(platform.pids()["slow"])
        began = time.perf_counter()
        platform.elia.post(MONTH).raise_for_status()
        _wait_for(lambda: workers.sample() and not platform.elia.get(MONTH).json()["waiting"])
        settled = time.perf_counter() - began
        for code in codes:
            platform.elia.post(f"/statements/2027-03/issue?bsp={code}", json={}).raise_for_status()
        issued = time.perf_counter() - began

        steps = sum(len(quarter_hours(day)) for day in days) * 225
        size = f"{BSPS} BSPs, {2 * GROUPS} bids, {POINTS} points, {steps:,} steps"
        bench.target(
            f"settle and issue: {size}",
            issued,
            "s",
            at_most=120,
        )
        bench.target(
            "memory of all settling workers together", workers.peak / 1e6, "MB", at_most=1000
        )
        bench.figure(
            "workers' CPU time against the time that they took", workers.cpu / settled, "×"
        )
        for label, path in {
            "one BSP's provisional statement": "/statements/2027-03?version=provisional&bsp=bsp-00",
            "its workbook": "/statements/2027-03/workbook?bsp=bsp-00",
            "the regulator's workbook": f"{MONTH}/regulator-report",
            "the perimeter corrections": f"{MONTH}/perimeters?as=csv",
            "a day's published energy bids": f"/public/energy-bids?day={days[0]}&as=csv",
        }.items():
            seconds = bench.seconds(lambda p=path: platform.elia.get(p).raise_for_status(), 1)
            bench.figure(label, seconds, "s")


def _wait_for(condition) -> None:
    ends = time.monotonic() + _PATIENCE_SECONDS
    while not condition():
        if time.monotonic() > ends:
            raise TimeoutError("The platform did not catch up.")
        time.sleep(_POLL_SECONDS)


class _Workers:
    def __init__(self, pid: int) -> None:
        parent = psutil.Process(pid)
        self._processes = [parent, *parent.children(recursive=True)]
        self._cpu_before = self._cpu()
        self.peak = self.cpu = 0.0

    def sample(self) -> bool:
        self.peak = max(self.peak, sum(each.memory_info().rss for each in self._processes))
        self.cpu = self._cpu() - self._cpu_before
        return True

    def _cpu(self) -> float:
        return sum(sum(each.cpu_times()[:2]) for each in self._processes)


class _Market:
    """Groups are dealt out over the BSPs, and points over the groups. Each bids both ways."""

    def __init__(self) -> None:
        self._dice = np.random.default_rng(9)
        self._noise = self._dice.normal(0, 50_000, 1_000_000).astype(np.int32)
        self._groups: dict[Bsp, dict[str, range]] = {}
        for place, bsp in enumerate(Bsp.objects.all()):
            groups = {f"g{n}": range(n, POINTS, GROUPS) for n in range(place, GROUPS, BSPS)}
            give_pool(None, bsp, *(point(n) for numbers in groups.values() for n in numbers))
            for name, numbers in groups.items():
                points = tuple(map(ean, numbers))
                put_group(actor=_trader(bsp), name=name, providing_group=name, points=points)
            self._groups[bsp] = groups

    def trade(self, day: date) -> None:
        starts = quarter_hours(day)
        for bsp in self._groups:
            self._bid(bsp, day)
        lists = lists_in(starts)
        minutes = np.arange(len(starts) * 225) / 15
        targets = 150 * np.sin(minutes / 7) + 90 * np.sin(minutes / 1.3)
        run_controller(starts[0], lambda start: lists[start][0], targets)
        cents = (targets * 100 + 8000).astype(np.int64).reshape(-1, 225)
        MarginalPrices.objects.bulk_create(
            MarginalPrices(start, pack(own), pack(own))
            for start, own in zip(starts, cents, strict=True)
        )
        for bsp in self._groups:
            self._meter(bsp, day)

    def _bid(self, bsp: Bsp, day: date) -> None:
        won = [Awarded(bsp.pk, day, n, way, 12, Decimal(15)) for n in CCTUS for way in Direction]
        record_awards(won, actor=PLATFORM, now=clock.now())
        places = [*product(enumerate(self._groups[bsp]), quarter_hours(day), Direction)]
        drawn = self._dice.integers([5, 0], [9, 20_000], (len(places), 2)).tolist()
        drafts: list[Draft] = []
        for ((place, group), start, way), (volume, cents) in zip(places, drawn, strict=True):
            terms = Decimal(volume), Decimal(cents).scaleb(-2), place < 2
            drafts.append(Draft(len(drafts), None, group, start, way, *terms))
        submit(actor=_trader(bsp), parsed=Parsed(drafts))

    def _meter(self, bsp: Bsp, day: date) -> None:
        bids, starts = activations(at(day), at(day + DAY), bsp.pk), quarter_hours(day)
        asked = np.concatenate([total_requested(bids.get(each, ())) for each in starts])
        numbers = [number for numbers in self._groups[bsp].values() for number in numbers]
        share = np.roll(asked, 2) // len(numbers)
        with connection.cursor() as cursor, cursor.copy(_COPY_TELEMETRY) as copy:
            copy.set_types(["bigint", "text", "text", "timestamptz", "bytea"])
            for code in map(ean, numbers):
                for start, values in zip(starts, self._readings(share), strict=True):
                    copy.write_row((bsp.pk, code, code, start, pack_values(values)))

    def _readings(self, share: np.ndarray) -> np.ndarray:
        """One meter with 50 kW of noise, by quarter-hour, channel and step."""
        first = self._dice.integers(len(self._noise) - len(share))
        supplied, taking_part = share + self._noise[first : first + len(share)], share != 0
        baseline = np.full(len(share), 5 * WATTS_PER_MW)
        channels = [baseline - supplied, baseline, taking_part, supplied * taking_part]
        return np.array(channels, dtype=np.int32).reshape(4, -1, 225).swapaxes(0, 1)


def _trader(bsp: Bsp) -> Actor:
    return Actor("benchmark", TRADERS, bsp.pk)
