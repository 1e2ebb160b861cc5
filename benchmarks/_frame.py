"""What a benchmark measures with, and reports through."""

import statistics
import tempfile
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import environ
from django.db import connection

from afrr_site.running.embedded import start_postgres
from tests.support.services import embedded
from tests.support.system import Platform, copy_migrated


@dataclass
class Bench:
    quick: bool
    met: int = 0
    missed: int = 0

    def seconds(self, work: Callable[[], object], repeat: int = 3) -> float:
        """The median time that `work` takes."""
        times = []
        for _ in range(repeat):
            began = time.perf_counter()
            work()
            times.append(time.perf_counter() - began)
        return statistics.median(times)

    def figure(self, label: str, value: float, unit: str = "", remark: str = "") -> None:
        print(f"  {label:<62} {_number(value):>9} {unit:<4} {remark}".rstrip(), flush=True)

    def target(
        self,
        label: str,
        value: float,
        unit: str = "",
        *,
        at_most: float | None = None,
        at_least: float | None = None,
    ) -> None:
        is_met = (at_most is None or value <= at_most) and (at_least is None or value >= at_least)
        self.met += is_met
        self.missed += not is_met
        bounds = {"at least": at_least, "at most": at_most}
        wanted = ", ".join(f"{word} {n:,g}" for word, n in bounds.items() if n is not None)
        self.figure(label, value, unit, f"{'met' if is_met else 'MISSED'} ({wanted})")

    @contextmanager
    def database(self) -> Iterator[str]:
        """The ORM on a new, migrated PostgreSQL with fsync on. Gives its address."""
        with tempfile.TemporaryDirectory(prefix="afrr-benchmark-") as scratch:
            copy_migrated(folder := Path(scratch) / "data")
            with embedded(folder) as services, _orm_on(url := start_postgres(services)):
                yield url

    @contextmanager
    def platform(self, **options: Any) -> Iterator[Platform]:
        """A real `afrr serve`, with the ORM of this process on its database."""
        with (
            tempfile.TemporaryDirectory(prefix="afrr-benchmark-") as scratch,
            Platform(Path(scratch), **options) as running,
            _orm_on(running.database_url),
        ):
            yield running


@contextmanager
def _orm_on(url: str) -> Iterator[None]:
    before = dict(connection.settings_dict)
    connection.close()
    connection.settings_dict.update(environ.Env.db_url_config(url))
    try:
        yield
    finally:
        connection.close()
        connection.settings_dict.update(before)


def _number(value: float) -> str:
    return f"{value:,.0f}" if isinstance(value, int) or abs(value) >= 100 else f"{value:.3g}"
