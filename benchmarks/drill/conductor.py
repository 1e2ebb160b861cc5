"""Runs the market from gate to gate, and lets a fault strike at each."""

import time
from collections.abc import Iterator, Sequence
from contextlib import ExitStack, contextmanager
from datetime import datetime, timedelta
from pathlib import Path
from random import Random

import environ
from django.db import connection

from afrr.market_time import QUARTER_HOUR, rfc3339
from benchmarks._bidders import Bidders
from benchmarks.drill import proof
from benchmarks.drill.clients import PATIENCE_SECONDS, Client, Timetable
from benchmarks.drill.faults import FAULTS, Stage
from benchmarks.drill.relay import Relay
from tests.support.market import utc
from tests.support.system import Controller, Platform, until

FIRST = utc("2027-03-01T06:30Z")
BSPS, GROUPS = 3, 2
SECONDS_BEFORE, SECONDS_AFTER = 1.5, 1.5


def drill(folder: Path, faults: Sequence[str], seed: int, without: str | None) -> list[str]:
    """What went wrong. Nothing, if every guarantee held."""
    dice = Random(seed)
    timetable = Timetable(FIRST, (utc("2027-03-01T06:00Z"), time.monotonic()))
    with _stage(folder, without) as stage:
        _add_clients(stage, timetable, dice)
        starts: list[datetime] = []
        try:
            for name in faults:
                _strike(stage, name, timetable, starts, dice)
        finally:
            for client in stage.clients:
                client.stopping.set()
        for client in stage.clients:
            client.join(2 * PATIENCE_SECONDS)
        print(proof.summary(stage.clients, starts))
        return [*stage.findings, *proof.findings(stage, starts)]


@contextmanager
def _stage(folder: Path, without: str | None) -> Iterator[Stage]:
    with ExitStack() as stack:
        controller = stack.enter_context(Controller(folder))
        relay = stack.enter_context(Relay(controller.url))
        env = {"AFRR_CONTROLLER_URL": relay.url, "AFRR_CONTROLLER_SECRET": controller.secret}
        if without:
            env |= {"DJANGO_SETTINGS_MODULE": "benchmarks.drill.sabotage", "DRILL_WITHOUT": without}
        platform = stack.enter_context(Platform(folder, env=env))
        yield Stage(folder, platform, controller, relay, [], [])


def _add_clients(stage: Stage, timetable: Timetable, dice: Random) -> None:
    connection.settings_dict.update(environ.Env.db_url_config(stage.platform.database_url))
    for bidder in Bidders(stage.platform).market(BSPS, GROUPS):
        for group in bidder.groups:
            http = stage.platform.client(bidder.secret)
            stage.clients.append(
                Client(http, bidder.bsp.code, group, timetable, Random(dice.random()))
            )
    connection.close()
    for client in stage.clients:
        client.start()


def _strike(
    stage: Stage, name: str, timetable: Timetable, starts: list[datetime], dice: Random
) -> None:
    def approach_the_next_gate() -> None:
        starts.append(FIRST + len(starts) * QUARTER_HOUR)
        instant = starts[-1] - proof.LEAD - timedelta(seconds=SECONDS_BEFORE)
        move = {"now": rfc3339(instant), "running": True}
        until(lambda: stage.platform.elia.put("/clock", json=move).is_success, PATIENCE_SECONDS)
        timetable.start, timetable.set_to = starts[-1], (instant, time.monotonic())

    def pass_the_gate() -> None:
        left = starts[-1] - proof.LEAD - timetable.at_least()
        time.sleep(max(left.total_seconds(), 0) + SECONDS_AFTER)

    approach_the_next_gate()
    time.sleep(SECONDS_BEFORE - dice.uniform(0.05, 0.6) - 0.5 * (name == "stalled-writers"))
    with FAULTS[name].during(stage):
        pass_the_gate()
        for _ in range(FAULTS[name].gates - 1):
            approach_the_next_gate()
            pass_the_gate()
    began = time.monotonic()
    until(lambda: _has_caught_up(stage), PATIENCE_SECONDS)
    print(f"{name:<20} caught up {time.monotonic() - began:4.1f} s after the fault", flush=True)


def _has_caught_up(stage: Stage) -> bool:
    answer = stage.platform.elia.get("/controller-link")
    link = answer.json() if answer.is_success else None
    return bool(link) and not link["freeze_lag_seconds"] and not link["waiting"]
