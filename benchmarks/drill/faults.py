"""The faults. Each begins just before a gate, and only touches processes that the drill started."""

import signal
from collections.abc import Callable, Iterator
from contextlib import AbstractContextManager, contextmanager, nullcontext, suppress
from dataclasses import dataclass
from pathlib import Path

import psutil
import psycopg
import redis

from afrr.locks import Space
from benchmarks.drill.clients import Client
from benchmarks.drill.relay import Relay
from tests.support.processes import Process
from tests.support.system import Controller, Platform


@dataclass
class Stage:
    folder: Path
    platform: Platform
    controller: Controller
    relay: Relay
    clients: list[Client]
    findings: list[str]

    def accepted(self) -> int:
        return sum(len(client.accepted) for client in self.clients)

    def family(self, role: str) -> list[psutil.Process]:
        parent = psutil.Process(self.platform.pids()[role])
        return [parent, *parent.children(recursive=True)]


@dataclass(frozen=True)
class Fault:
    during: Callable[[Stage], AbstractContextManager]
    gates: int = 1


def _signal(processes: list[psutil.Process], number: int) -> None:
    for process in processes:
        with suppress(psutil.NoSuchProcess):
            process.send_signal(number)


def _killing(role: str, first: int = 0) -> Fault:
    """`afrr serve` starts it again. With `first` 1 the parent is spared, and does that itself."""
    return Fault(lambda stage: nullcontext(_signal(stage.family(role)[first:], signal.SIGKILL)))


def _wipe_redis(stage: Stage) -> AbstractContextManager:
    with redis.Redis.from_url(stage.platform.redis_url) as client:
        return nullcontext(client.flushall())


@contextmanager
def _redis_down(stage: Stage) -> Iterator[None]:
    processes, before = stage.family("redis"), stage.accepted()
    _signal(processes, signal.SIGSTOP)
    try:
        yield
    finally:
        _signal(processes, signal.SIGKILL)
    if stage.accepted() <= before + len(stage.clients):
        stage.findings.append("Bids were not taken while Redis was down.")


def _second_scheduler(stage: Stage) -> AbstractContextManager:
    arguments = ["scheduler", "--data-dir", stage.platform.data_dir]
    return _alive(stage, Process(arguments, stage.folder / "scheduler.log", env=stage.platform.env))


@contextmanager
def _alive(stage: Stage, process: Process) -> Iterator[None]:
    with process:
        yield
        if psutil.Process(process.pid).status() == psutil.STATUS_ZOMBIE:
            stage.findings.append(f"The second scheduler did not run: {process.log()}")


@contextmanager
def _controller_killed(stage: Stage) -> Iterator[None]:
    stage.controller.kill()
    yield
    stage.controller.start()


def _relaying(gates: int, **trouble: object) -> Fault:
    @contextmanager
    def during(stage: Stage) -> Iterator[None]:
        vars(stage.relay).update(trouble)
        yield
        stage.relay.delay, stage.relay.failing = 0, False

    return Fault(during, gates)


@contextmanager
def _stalled_writers(stage: Stage) -> Iterator[None]:
    """Submissions that were in time cannot commit until well after the gate."""
    with psycopg.connect(stage.platform.database_url) as connection:
        connection.execute(f"SELECT pg_advisory_xact_lock({Space.BSP:d}, id::int) FROM afrr_bsp")
        yield


FAULTS = {
    "none": Fault(lambda stage: nullcontext()),
    "web-workers-killed": _killing("web", first=1),
    "gate-worker-killed": _killing("gate"),
    "scheduler-killed": _killing("scheduler"),
    "postgres-killed": _killing("postgres"),
    "redis-wiped": Fault(_wipe_redis),
    "redis-down": Fault(_redis_down, gates=2),
    "two-schedulers": Fault(_second_scheduler, gates=3),
    "controller-killed": Fault(_controller_killed, gates=2),
    "controller-slow": _relaying(2, delay=3),
    "controller-500": _relaying(2, failing=True),
    "stalled-writers": Fault(_stalled_writers),
}
