"""A book of German size: one large file, and one bid among many days."""

import csv
import io
import threading
import time
from collections.abc import Callable
from statistics import median

import msgspec
import psutil
from django.db import connection

from afrr.market_time import quarter_hours
from benchmarks._bidders import Bidder, Bidders, day, settle
from benchmarks._frame import Bench
from bids.models import EnergyBid


def run(bench: Bench) -> None:
    _large_file(bench, groups=20 if bench.quick else 584)
    _one_bid(bench, *((3, 3, 20) if bench.quick else (49, 30, 200)))


def _large_file(bench: Bench, groups: int) -> None:
    with bench.platform() as platform:
        bidder = Bidders(platform).add("large", groups)
        rows = bidder.rows(quarter_hours(day(0)))
        text = io.StringIO()
        writer = csv.DictWriter(text, list(rows[0]))
        writer.writeheader()
        writer.writerows(
            row | {"delivery_points": " ".join(row["delivery_points"])} for row in rows
        )
        body, answers = text.getvalue().encode(), []
        began = time.perf_counter()
        peak = _peak_megabytes(
            psutil.Process(platform.pids()["web"]).children(),
            lambda: answers.append(bidder.send(body, {"Content-Type": "text/csv"})),
        )
        assert answers[0]["created"] == len(rows), answers
        bench.figure(f"{len(rows):,} bids in one CSV file", time.perf_counter() - began, "s")
        bench.target("peak resident memory of the web worker", peak, "MB", at_most=600)


def _peak_megabytes(processes: list[psutil.Process], work: Callable[[], object]) -> float:
    worker, peak = threading.Thread(target=work), 0
    worker.start()
    while worker.is_alive():
        peak = max(peak, *(process.memory_info().rss for process in processes))
        time.sleep(0.005)
    return peak / 1e6


def _one_bid(bench: Bench, bsps: int, days: int, count: int) -> None:
    """Two platforms take turns, so that both meet the same noise."""
    with bench.platform() as empty_platform:
        alone = Bidders(empty_platform).add("alone", 12)
        settle()
        with bench.platform() as full_platform:
            market = Bidders(full_platform).market(bsps, 12)
            for bidder in market:
                bidder.send(bidder.body(day(0)))
            _repeat_the_day(days)
            stored = EnergyBid.objects.count()
            settle()
            pairs = [(_one(alone, n), _one(market[0], n)) for n in range(count + 40)][40:]
    empty, full = (median(times) for times in zip(*pairs, strict=True))
    bench.figure("one bid on an empty database", empty * 1000, "ms")
    bench.figure(f"one bid with {stored:,} stored", full * 1000, "ms")
    bench.target("full against empty", full / empty, "×", at_most=1.5)


def _one(bidder: Bidder, number: int) -> float:
    row = bidder.rows([quarter_hours(day(0))[number % 96]], seed=number + 1)[2]
    body = msgspec.json.encode({"bids": [row]})
    began = time.perf_counter()
    bidder.send(body)
    return time.perf_counter() - began


def _repeat_the_day(days: int) -> None:
    """Copy the stored day to the days around it, half before and half after."""
    same = [f.column for f in EnergyBid._meta.fields if f.column not in ("id", "start")]
    shifts = [shift for shift in range(-days // 2, days // 2) if shift]
    with connection.cursor() as cursor:
        for table, key in (("bids_bidversion", "bid_id"), ("bids_energybid", "id")):
            cursor.execute(
                f"""INSERT INTO {table} ({key}, start, {", ".join(same)})
                    SELECT {key} + (shift * 96::bigint << 32), start + shift * interval '24 h',
                           {", ".join(same)}
                    FROM unnest(%s::int[]) AS shift, {table} ORDER BY shift""",
                [shifts],
            )
