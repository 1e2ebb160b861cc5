"""A day of telemetry for 200 points, over HTTP into a running platform"""

import threading
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from datetime import UTC, datetime, timedelta

import msgspec
import numpy as np
import psutil
from django.db import connection

from activation.models import TelemetryRecord
from afrr.market_time import TIME_STEP, rfc3339
from afrr.models import Bsp
from benchmarks._frame import Bench
from tests.support.pools import ean, give_pool, point

START = datetime(2027, 3, 1, 23, tzinfo=UTC)
EANS = [ean(number) for number in range(1, 201)]
STEPS = 900
"""Each request holds one hour of all points."""


def _columns(hour: int) -> list[list[list[float]]]:
    """Measured, baseline and supplied, by point and step, to the kilowatt."""
    dice = np.random.default_rng(hour)
    baseline = np.round(dice.uniform(-9, 9, (len(EANS), 1)) + dice.normal(0, 0.1, (1, STEPS)), 3)
    supplied = np.round(dice.normal(0, 1.5, baseline.shape), 3)
    return [column.tolist() for column in (np.round(baseline - supplied, 3), baseline, supplied)]


def _as_json(start: datetime, hour: int) -> bytes:
    readings = [
        {"ean": code, "time": start, "measured": m, "baseline": b, "taking_part": 1, "supplied": s}
        for code, m, b, s in zip(EANS, *_columns(hour), strict=True)
    ]
    return msgspec.json.encode({"readings": readings})


def _as_csv(start: datetime, hour: int) -> bytes:
    times = [rfc3339(start + step * TIME_STEP) for step in range(STEPS)]
    lines = [
        f"{time},{code},{m},{b},1,{s}"
        for code, *columns in zip(EANS, *_columns(hour), strict=True)
        for time, m, b, s in zip(times, *columns, strict=True)
    ]
    return "\n".join(["time,ean,measured,baseline,taking_part,supplied", *lines]).encode()


@contextmanager
def _watching_memory(pid: int) -> Iterator[list[int]]:
    """The most memory that any one web worker held, in bytes."""
    peak, done = [0], threading.Event()

    def watch() -> None:
        workers = psutil.Process(pid).children()
        while not done.wait(0.02):
            peak[0] = max(peak[0], *(worker.memory_info().rss for worker in workers))

    watcher = threading.Thread(target=watch)
    watcher.start()
    try:
        yield peak
    finally:
        done.set()
        watcher.join()


def _table_bytes() -> int:
    with connection.cursor() as cursor:
        cursor.execute("SELECT pg_total_relation_size(%s)", [TelemetryRecord._meta.db_table])
        return int(cursor.fetchone()[0])


def run(bench: Bench) -> None:
    hours = 1 if bench.quick else 24
    forms: dict[str, Callable[[datetime, int], bytes]] = {
        "application/json": _as_json,
        "text/csv": _as_csv,
    }
    with bench.platform(clock="2027-03-05T06:00:00Z") as platform:
        client = platform.add_bsp("alder")
        give_pool(None, Bsp.objects.get(), *(point(n) for n in range(1, len(EANS) + 1)))
        for day, (content_type, write) in enumerate(forms.items()):
            seconds, stored, before = 0.0, 0, _table_bytes()
            with _watching_memory(platform.pids()["web"]) as peak:
                for hour in range(hours):
                    body = write(START + timedelta(days=day, hours=hour), hour)
                    headers, began = {"Content-Type": content_type}, time.perf_counter()
                    answer = client.post("/telemetry", content=body, headers=headers, timeout=120)
                    seconds += time.perf_counter() - began
                    stored += answer.raise_for_status().json()["stored"]
            assert stored == hours * STEPS * len(EANS), stored
            bench.target(
                f"{stored:,} readings as {content_type}", seconds, "s", at_most=2.5 * hours
            )
            bench.target("  peak memory of a web worker", peak[0] / 1e6, "MB", at_most=500)
            bench.target(
                "  on disk", (_table_bytes() - before) / 1e6, "MB", at_most=500 / 24 * hours
            )
