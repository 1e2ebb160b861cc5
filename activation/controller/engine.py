"""The running controller: it takes the steps that the market clock has reached."""

import logging
from collections.abc import Sequence
from datetime import datetime, timedelta
from functools import lru_cache

import msgspec

from activation.controller.store import Store
from activation.formats.link import Briefing, write_stretch
from activation.formats.lists import read_offers
from activation.rules.records import ListUsed, Setting
from activation.rules.requested import Link, Offer
from activation.rules.stepping import stretches
from activation.rules.steps import FAT_STEPS, step_index
from activation.rules.targets import Targets
from afrr.direction import Direction
from afrr.market_time import TIME_STEP, floor_quarter_hour

logger = logging.getLogger(__name__)

# A sandbox's clock jumps, and the skipped steps are run. In real time they were never requested.
SANDBOX_CATCH_UP = timedelta(days=2) // TIME_STEP
REAL_CATCH_UP = timedelta(minutes=1) // TIME_STEP
PATIENCE_SECONDS = 5


class Progress(msgspec.Struct):
    """Where the controller stands, and the last that it heard from the platform."""

    next_step: int
    carry: list[tuple[Link, float]]
    briefing: Briefing
    heard_at: float
    """In real seconds since 1970."""


def _taking_over(briefing: Briefing, heard_at: float) -> Progress:
    """A controller with no past of its own goes on from the last step that any reported."""
    carry = [((r.bsp, r.group, r.direction), abs(r.requested_mw)) for r in briefing.ramps]
    return Progress(step_index(briefing.reported_until or briefing.now), carry, briefing, heard_at)


class Engine:
    def __init__(self, store: Store, targets: Targets) -> None:
        self._store, self._targets = store, targets
        self._parsed = lru_cache(maxsize=4)(read_offers)
        self._waiting_since: float | None = None
        self._heard: tuple[Briefing, float] | None = None
        kept = store.progress
        self._progress = msgspec.json.decode(kept, type=Progress) if kept else None

    @property
    def is_new(self) -> bool:
        return self._progress is None

    def advance(self, heard: tuple[Briefing, float] | None, real: float) -> None:
        """Run up to the present step. With no news of the platform, go on from the last."""
        if heard is not None and heard != self._heard:
            # Only news is held against its past: while the platform is away, it runs ahead.
            self._heard = heard
            known = self._past(heard[0]) or _taking_over(*heard)
            self._progress = Progress(known.next_step, known.carry, *heard)
        if (progress := self._progress) is None:
            return
        briefing = progress.briefing
        now = briefing.now + timedelta(seconds=(real - progress.heard_at) * briefing.running)
        end = step_index(now) + 1
        if end <= progress.next_step or self._awaits_lists(progress, now, real):
            return
        most = SANDBOX_CATCH_UP if briefing.sandbox else REAL_CATCH_UP
        first = progress.next_step if end - progress.next_step <= most else end - 1
        if skipped := first - progress.next_step:
            logger.warning("Skipped %s time steps, which stay unreported", skipped)
        carry = dict(progress.carry) if skipped <= FAT_STEPS else {}
        steps = range(first, end)
        for stretch in stretches(steps, self._lists, self._targets, briefing.orders(), carry):
            progress.next_step = step_index(stretch.start) + stretch.steps.stop
            progress.carry = list(stretch.run.carry.items())
            self._store.advance(msgspec.json.encode(progress), write_stretch(stretch))

    def _past(self, briefing: Briefing) -> Progress | None:
        """A market clock never goes back, so one that is far behind is another platform's."""
        if self._progress and self._progress.next_step - step_index(briefing.now) > FAT_STEPS:
            logger.warning("This folder ran further than the platform's clock. Starting afresh")
            return None
        return self._progress

    def _lists(
        self, start: datetime, direction: Direction
    ) -> tuple[ListUsed | None, Sequence[Offer]]:
        return self._parsed(self._store.latest(start, direction))

    def _awaits_lists(self, progress: Progress, now: datetime, real: float) -> bool:
        """After a sandbox's jump, the platform needs a moment to freeze and send its lists."""
        start = floor_quarter_hour(now)
        entering = progress.next_step <= step_index(start)
        jumped = progress.briefing.sandbox and step_index(now) - progress.next_step > 1
        used = [self._lists(start, direction)[0] for direction in Direction]
        if not (entering and jumped) or not Setting(used[0], used[1]).is_stale(start):
            self._waiting_since = None
            return False
        if self._waiting_since is None:
            self._waiting_since = real
        return real - self._waiting_since < PATIENCE_SECONDS
