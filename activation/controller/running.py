"""The controller's three loops. None waits for another, so a slow platform stops no step."""

import logging
import threading
import time
from collections.abc import Callable

from activation.controller.engine import Engine
from activation.controller.platform import Platform, Refused, Unreachable
from activation.controller.store import Store
from activation.formats.link import Briefing, write_report
from activation.rules.targets import Targets

logger = logging.getLogger(__name__)

_BATCH = 16
_BATCH_BYTES = 8 * 1024 * 1024


class Controller:
    def __init__(self, store: Store, platform: Platform, targets: Targets) -> None:
        self._store, self._platform = store, platform
        self._engine = Engine(store, targets)
        self._heard: tuple[Briefing, float] | None = None

    def listen(self) -> None:
        self._heard = self._platform.briefing(ramps=self._engine.is_new), time.time()

    def step(self) -> None:
        self._engine.advance(self._heard, time.time())

    def report(self) -> None:
        """Deliver what waits, oldest first. A report that can never be taken holds up no other."""
        most = _BATCH
        while waiting := self._store.unsent(most):
            while len(waiting) > 1 and sum(len(json) for _, json in waiting) > _BATCH_BYTES:
                waiting.pop()
            try:
                self._platform.report(write_report(json for _, json in waiting))
            except Refused as refusal:
                if len(waiting) > 1:
                    most = 1
                    continue
                logger.error("The platform refused a report, which is dropped: %s", refusal)
            self._store.forget_reports(waiting[-1][0])

    def start(self, stop: threading.Event) -> None:
        for loop in (
            (self.listen, "read the platform's orders", 1.0),
            (self.step, "take a step", 0.1),
            (self.report, "report to the platform", 0.1),
        ):
            threading.Thread(target=repeat, args=(*loop, stop), daemon=True).start()


def repeat(work: Callable[[], None], task: str, seconds: float, stop: threading.Event) -> None:
    cause, has_worked = None, False
    while not stop.is_set():
        try:
            work()
            if cause is not None:
                logger.info("Can %s now", task)
            cause, has_worked = None, True
        except Exception as error:
            if repr(error) != cause and not stop.is_set():
                _tell(task, error, has_worked)
            cause = repr(error)
        stop.wait(seconds if cause is None else 1)


def _tell(task: str, error: Exception, has_worked: bool) -> None:
    expected = isinstance(error, Unreachable)
    # The platform may well start after its controller.
    level = logging.INFO if expected and not has_worked else logging.WARNING
    logger.log(level, "Cannot %s: %s. It keeps trying.", task, error, exc_info=not expected)
