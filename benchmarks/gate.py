"""The gate: from GCT to the controller's acknowledgement, and a rush in the last seconds."""

import json
import time
from concurrent.futures import ThreadPoolExecutor
from datetime import datetime, timedelta
from math import ceil
from random import Random
from statistics import median

from afrr import clock
from afrr.market_time import QUARTER_HOUR, at, rfc3339
from benchmarks._bidders import JSON, Bidder, Bidders, day, settle
from benchmarks._frame import Bench
from bids.models import Delivery, OutboxEntry
from tests.support.system import Platform, until

LEAD = timedelta(minutes=25)
FIRST = at(day(0))


def run(bench: Bench) -> None:
    sizes = [("Belgian", 10, 9, 100, 1), ("German", 49, 12, 30, 5)]
    for name, bsps, groups, gates, target in [("small", 2, 2, 3, 1)] if bench.quick else sizes:
        lags = sorted(_lags(bench, bsps, groups, gates))
        size = f"{name} size ({2 * bsps * groups:,} bids a quarter-hour)"
        bench.figure(f"{size}, median of {gates} gates", median(lags), "s")
        bench.figure("the slowest", lags[-1], "s")
        bench.target("p99", lags[ceil(0.99 * gates) - 1], "s", at_most=target)
    _rush(bench, *((5, 2) if bench.quick else (50, 10)))


def _lags(bench: Bench, bsps: int, groups: int, gates: int) -> list[float]:
    """The clock jumps to just before each gate, and runs through it."""
    dice, lags = Random(1), []
    with bench.platform(controller=True) as platform:
        for bidder in Bidders(platform).market(bsps, groups):
            for number in range(ceil((gates + 96) / 96)):
                bidder.send(bidder.body(day(number)))
        _catch_up(platform, FIRST - LEAD - timedelta(minutes=1))
        settle()
        for number in range(gates):
            closure = FIRST - LEAD + number * QUARTER_HOUR
            platform.move_to(closure - timedelta(seconds=dice.uniform(0.5, 1)), running=True)
            delivery = until(Delivery.objects.filter(due_at=closure).first, 60)
            assert delivery.lists == 192
            lags.append((delivery.acknowledged_at - closure).total_seconds())
    return lags


def _catch_up(platform: Platform, instant: datetime) -> None:
    platform.move_to(instant)
    until(lambda: Delivery.objects.exists() and not OutboxEntry.objects.exists(), 120)


def _rush(bench: Bench, bsps: int, seconds: int) -> None:
    starts, closure = [FIRST + n * QUARTER_HOUR for n in range(96)], FIRST - LEAD
    with bench.platform(controller=True) as platform, ThreadPoolExecutor(bsps) as pool:
        market = Bidders(platform).market(bsps, 1)
        bodies = [json.dumps({"bids": bidder.rows(starts)}).encode() for bidder in market]
        _catch_up(platform, closure - timedelta(minutes=1))
        platform.move_to(closure - timedelta(seconds=seconds + 1), running=True)
        first = time.monotonic() + (closure - clock.now()).total_seconds() - seconds
        turns = [first + seconds * number / bsps for number in range(bsps)]
        answers = list(pool.map(_send_at, market, bodies, turns))
        until(Delivery.objects.filter(due_at=closure).exists)
        firm = platform.controller.held(start=rfc3339(FIRST))["lists"]
    assert [each["firm"] for each in firm] == [True, True]
    rush = f"{bsps} BSPs send 192 bids each in the last {seconds} s"
    bench.figure(f"{rush}: slowest answer", max(took for _, took in answers) * 1000, "ms")
    bench.target("refused", sum(status != 200 for status, _ in answers), at_most=0)
    missing = 2 * bsps - sum(len(each["bids"]) for each in firm)
    bench.target("missing from the firm lists", missing, at_most=0)


def _send_at(bidder: Bidder, body: bytes, turn: float) -> tuple[int, float]:
    time.sleep(max(turn - time.monotonic(), 0))
    status = bidder.client.post("/bids", content=body, headers=JSON).status_code
    return status, time.monotonic() - turn
