"""Background work. The database says what is due; Celery only carries the nudge."""

from collections.abc import Callable
from dataclasses import dataclass
from enum import StrEnum

from afrr.locks import sole_runner


class Queue(StrEnum):
    GATE = "gate"
    SLOW = "slow"


@dataclass(frozen=True)
class Job:
    name: str
    queue: Queue
    is_due: Callable[[], bool]
    work: Callable[[], object]
    shared: bool = False
    """Whether several workers may run it at once, each claiming its own rows."""

    def run(self) -> None:
        if self.shared:
            self.work()
            return
        with sole_runner(self.name) as alone:
            if alone:
                self.work()


JOBS: dict[str, Job] = {}


def register(job: Job) -> Job:
    JOBS[job.name] = job
    return job
