"""Sending bids over HTTP, with every rule and the audit trail, against two yardsticks."""

import subprocess
import sys
import time
from collections import defaultdict
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path
from statistics import median

import httpx
from django.db import connection
from django.test.utils import CaptureQueriesContext

from afrr_site.running.ports import free_port
from benchmarks._bidders import JSON, Bidder, Bidders, day, settle
from benchmarks._frame import Bench
from tests.support.market import Api
from tests.support.processes import environment, http_client, until


def run(bench: Bench) -> None:
    groups, rounds = (1, 2) if bench.quick else (10, 9)
    few, many = f"{groups * 192:,}", f"{groups * 1920:,}"
    with bench.platform() as platform, _yardsticks(platform.database_url) as yardsticks:
        bidders = Bidders(platform)
        small, large = bidders.add("small", groups), bidders.add("large", 10 * groups)
        eans = [ean for points in small.groups.values() for ean in points]
        until(lambda: yardsticks.post("/prepare", json=eans).raise_for_status())
        settle()
        took = _measure(small, large, yardsticks, rounds)
        queries = [_queries(bidder, rounds + 2) for bidder in (small, large)]
    for label, name in [
        (f"{few} new bids", "few"),
        (f"{few} bids by a stock ModelSerializer(many=True)", "stock"),
        (f"{many} new bids", "new"),
        (f"{many} bids with new prices", "repriced"),
        (f"{many} bids by a bare decode and COPY", "bare"),
    ]:
        bench.figure(label, took[name] * 1000, "ms")
    bench.target("faster than the stock serializer", took["stock"] / took["few"], "×", at_least=50)
    bench.target("new bids against the bare COPY", took["new"] / took["bare"], "×", at_most=5)
    bench.target(
        "new prices against the bare COPY", took["repriced"] / took["bare"], "×", at_most=5
    )
    bench.target("ten times the bids, in time", took["new"] / took["few"], "×", at_most=12)
    bench.figure(f"queries for {few} bids", queries[0])
    bench.target(f"queries for {many} bids", queries[1], at_most=queries[0])


def _measure(small: Bidder, large: Bidder, other: httpx.Client, rounds: int) -> dict[str, float]:
    """Medians. The contestants take turns, and the first round warms them up."""
    times: dict[str, list[float]] = defaultdict(list)

    def timed(name: str, send: Callable[[bytes], dict], body: bytes, counted: str = "created"):
        began = time.perf_counter()
        answer = send(body)
        times[name].append(time.perf_counter() - began)
        assert answer[counted] > 0.99 * body.count(b'"group"'), answer

    def yardstick(path: str) -> Callable[[bytes], dict]:
        return lambda body: other.post(path, content=body, headers=JSON).raise_for_status().json()

    for number in range(rounds + 1):
        timed("few", small.send, small.body(day(number)))
        timed("new", large.send, large.body(day(number)))
        timed("repriced", large.send, large.body(day(number), seed=1), "updated")
        timed("bare", yardstick("/bare"), large.body(day(number)))
        if number < 4:
            timed("stock", yardstick("/stock"), small.body(day(number)))
    return {name: median(found[1:]) for name, found in times.items()}


def _queries(bidder: Bidder, number: int) -> int:
    """Counted in this process, where they can be seen."""
    with CaptureQueriesContext(connection) as captured:
        answer = Api(bidder.secret).post(
            "/bids", bidder.body(day(number)), content_type="application/json"
        )
    assert answer.status_code == 200, answer.content
    return len(captured)


@contextmanager
def _yardsticks(database_url: str) -> Iterator[httpx.Client]:
    """Behind the same web server, on the same PostgreSQL."""
    address = f"127.0.0.1:{free_port()}"
    command = [sys.executable, "-m", "gunicorn", "benchmarks._yardsticks", "--bind", address]
    command += ["--threads=2", "--timeout=300", "--keep-alive=75", "--log-level=warning"]
    env = environment({"DATABASE_URL": database_url})
    with subprocess.Popen(command, env=env, cwd=Path(__file__).parents[1]) as server:
        try:
            with http_client(f"http://{address}") as client:
                yield client
        finally:
            server.terminate()
