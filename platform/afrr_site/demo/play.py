"""Playing the demo: its past in seconds, then its present as time goes by."""

import logging
import time
from datetime import datetime, timedelta
from functools import cache
from importlib import import_module
from importlib.util import find_spec
from types import ModuleType
from typing import NoReturn

from django.db import close_old_connections

from afrr import clock
from afrr.actors import PLATFORM
from afrr.jobs import JOBS
from afrr.market_time import DAY, at, day_of
from afrr.operations.installation import move_clock
from afrr.refusals import Problem
from afrr_site.demo import script
from afrr_site.demo.stage import Demo

logger = logging.getLogger(__name__)

_PARTS = (
    "parties",
    "pools",
    "transfers",
    "bids",
    "auctions",
    "activation",
    "settlement",
    "access",
    "desk",
)
# A pool counts in an auction only some working days after its approval (Annex 6.A).
_PAST = 14 * DAY
_MOST_ROUNDS = 50


def beginning(now: datetime) -> datetime:
    """Where the demo's sandbox is founded."""
    today = day_of(now)
    return at(min(today - _PAST, script.settled_day(today) - DAY), 9)


def play_past(demo: Demo, now: datetime) -> None:
    """Take a new sandbox from its `beginning` to `now`, and leave its clock stopped there."""
    for part in _parts():
        if hasattr(part, "populate"):
            _perform(part.populate, demo)
    for instant, step in script.cues_between(clock.now(), now, demo.opened_on):
        _go_to(instant)
        _perform(step, demo)
    _go_to(now)
    for step in script.AT_OPENING:
        _perform(step, demo)


def play_on(demo: Demo) -> NoReturn:
    _parts()
    seen = clock.now()
    next_turns = dict.fromkeys(script.LIVE, 0.0)
    while True:
        close_old_connections()
        seen = catch_up(demo, seen)
        for (pause, step), turn in next_turns.items():
            if time.monotonic() >= turn:
                next_turns[pause, step] = time.monotonic() + pause / timedelta(seconds=1)
                _perform(step, demo, may_be_refused=True)
        time.sleep(0.5)


def catch_up(demo: Demo, seen: datetime) -> datetime:
    """Play the cues since `seen`, and after a jump of the clock only those of its last day."""
    now = clock.now()
    for _, step in script.cues_between(max(seen, now - DAY), now, demo.opened_on):
        _perform(step, demo, may_be_refused=True)
    return now


@cache
def _parts() -> list[ModuleType]:
    names = [f"{__package__}.{name}" for name in _PARTS]
    return [import_module(name) for name in names if find_spec(name)]


def _go_to(instant: datetime) -> None:
    """Move the clock, and do at once what the workers would."""
    if instant > clock.now():
        move_clock(actor=PLATFORM, to=instant, running=False)
    for _ in range(_MOST_ROUNDS):
        if not (due := [job for job in JOBS.values() if job.is_due()]):
            return
        for job in due:
            job.run()


def _perform(step: script.Step, demo: Demo, *, may_be_refused: bool = False) -> None:
    """One step that fails must not take the rest of the demo with it."""
    try:
        step(demo)
    except Problem as problem:
        # Visitors change the market, so a live step may no longer fit it.
        level = logging.INFO if may_be_refused else logging.ERROR
        reasons = [error.message for error in problem.errors[:3]]
        logger.log(level, "%s was refused: %s %s", step.__qualname__, problem.title, reasons)
    except Exception:
        logger.exception("%s failed", step.__qualname__)
