"""A German-size day through the controller, against the plain loop of Annex 10"""

import gzip
import hmac
import random
import tempfile
import threading
import time
from datetime import UTC, datetime
from pathlib import Path

import msgspec
import numpy as np
import urllib3

from activation.controller.server import Receiver
from activation.controller.store import Store
from activation.rules.requested import Carry, Offer, Run, Series
from activation.rules.requested import run as calculate
from activation.rules.steps import step_index
from activation.rules.targets import Synthetic
from afrr.direction import Direction
from afrr.market_time import QUARTER_HOUR, STEPS_PER_QUARTER_HOUR
from afrr.money import price_text
from benchmarks._frame import Bench
from tests.activation import annex_10

START = datetime(2027, 3, 1, 23, tzinfo=UTC)
GROUPS = 600
# The target then swings by up to about 2,000 MW, the size of Germany's reserve.
SCALE = 15


def _offers(dice: random.Random) -> list[Offer]:
    return [
        Offer(
            f"{group}-{direction}",
            f"bsp-{group % 30}",
            f"group-{group}",
            direction,
            float(dice.randint(1, 12)),
            dice.randrange(-5000, 50_000, 50),
            *dice.choice([(5.0, 5.0), (5.0, 5.0), (2.5, 1.0), (0.0, 0.0)]),
        )
        for group in range(GROUPS)
        for direction in Direction
    ]


def _fast(day: list[tuple[list[Offer], Series]]) -> list[Run]:
    runs: list[Run] = []
    carry: Carry = {}
    for offers, targets in day:
        runs.append(calculate(offers, targets, carry))
        carry = runs[-1].carry
    return runs


def _plain_seconds(day: list[tuple[list[Offer], Series]], runs: list[Run]) -> tuple[float, float]:
    """Its time, and its largest difference from the fast result."""
    seconds, worst, ended = 0.0, 0.0, dict[object, float]()
    for (offers, targets), found in zip(day, runs, strict=True):
        began = time.perf_counter()
        expected, ended = annex_10.quarter_hour(offers, targets.tolist(), ended)
        seconds += time.perf_counter() - began
        rows = {offer.id: row for offer, row in zip(found.offers, found.requested, strict=True)}
        worst = max(
            worst, *(np.abs(rows.get(n, 0) - np.array(r)).max() for n, r in expected.items())
        )
    return seconds, worst


def _message(sequence: int, day: list[tuple[list[Offer], Series]]) -> bytes:
    lists = [
        {
            "start": START + place * QUARTER_HOUR,
            "direction": direction,
            "firm": not place,
            "bids": [
                {"id": o.id, "rank": 1, "bsp": o.bsp, "group": o.group, "volume": int(o.volume)}
                | {"price": price_text(o.price_cents + sequence), "contracted": False}
                | {"fat_activation": o.fat_activation, "fat_deactivation": o.fat_deactivation}
                | {"available": True, "unavailable_reason": None}
                for o in offers
                if o.direction is direction
            ],
        }
        for place, (offers, _) in enumerate(day)
        for direction in Direction
    ]
    message = {"sequence": sequence, "created_at": START, "lists": lists}
    return gzip.compress(msgspec.json.encode(message), 1)


def _acknowledgement_seconds(bench: Bench, day: list[tuple[list[Offer], Series]]) -> float:
    bodies = iter([_message(sequence, day) for sequence in range(3)])
    with tempfile.TemporaryDirectory() as folder:
        store = Store(Path(folder))
        with Receiver("127.0.0.1", 0, store, "secret") as receiver:
            threading.Thread(target=receiver.serve_forever, daemon=True).start()

            def send() -> None:
                body = next(bodies)
                headers = {"X-Signature": f"sha256={hmac.digest(b'secret', body, 'sha256').hex()}"}
                url = f"http://127.0.0.1:{receiver.server_port}/"
                answer = urllib3.request("POST", url, body=body, headers=headers, timeout=60)
                assert answer.status == 200, answer.data

            seconds = bench.seconds(send)
            receiver.shutdown()
        store.close()
    return seconds


def run(bench: Bench) -> None:
    count, dice = 6 if bench.quick else 96, random.Random(1)
    steps = step_index(START) + np.arange(count * STEPS_PER_QUARTER_HOUR)
    day = [(_offers(dice), part) for part in np.split(Synthetic(1, SCALE)(steps), count)]
    fast, runs = bench.seconds(lambda: _fast(day)), _fast(day)
    plain, worst = _plain_seconds(day, runs)
    bench.figure(f"{len(steps):,} steps of {2 * GROUPS:,} bids, NumPy", fast, "s")
    bench.figure("the same, one bid at a time", plain, "s")
    bench.figure("bids that move, a quarter-hour", sum(len(each.offers) for each in runs) // count)
    bench.target("faster than the plain loop", plain / fast, "×", at_least=30)
    bench.target("largest difference between the two", worst * 1e6, "W", at_most=0.01)
    seconds = _acknowledgement_seconds(bench, day)
    bench.figure(f"{2 * count} lists of {GROUPS} bids, stored and acknowledged", seconds, "s")
