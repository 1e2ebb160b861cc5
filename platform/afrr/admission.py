"""How a write gets its instant, so that it is on one side of every gate for good."""

from collections.abc import Collection
from dataclasses import dataclass
from datetime import datetime

from django.db import transaction

from afrr import clock
from afrr.locks import Space, lock, wait_for
from afrr.market_time import QUARTER_HOUR, floor_quarter_hour, quarter_hour_index
from afrr.queries.parameters import Parameters, load_parameters
from afrr.rules.gates import Gates


@dataclass(frozen=True)
class Moment:
    now: datetime
    parameters: Parameters
    gates: Gates

    @property
    def first_open(self) -> datetime:
        return self.gates.first_open(self.now)


def observe() -> Moment:
    """The present, for a read. It takes no lock."""
    parameters = load_parameters()
    return Moment(clock.now(), parameters, parameters.gates())


def admit(starts: Collection[datetime] | None = None) -> Moment:
    """The instant of a write to those quarter-hours, or to any. Call it before other locks.

    It holds the gate of the earliest open one, shared. Gates freeze in order, so none that this
    write is in time for can freeze before it commits, however long it takes.
    """
    now = clock.hold()
    parameters = load_parameters()
    gates = parameters.gates()
    while True:
        earliest = _earliest_open(starts, gates.first_open(now))
        with transaction.atomic():
            lock(Space.GATE, [quarter_hour_index(earliest)] if earliest else [], shared=True)
            now = clock.now()
            if earliest is None or not gates.is_closed(earliest, now):
                break
            # Let go of a gate that closed meanwhile: two that kept it would wait for each other.
            transaction.set_rollback(True)
    # A change to a firm bid must come after every write that was in time for its gate.
    wait_for(Space.GATE, _just_closed(starts, now, gates.first_open(now)))
    return Moment(now, parameters, gates)


def _earliest_open(starts: Collection[datetime] | None, first_open: datetime) -> datetime | None:
    if starts is None:
        return first_open
    return min((start for start in starts if start >= first_open), default=None)


def _just_closed(starts: Collection[datetime] | None, now: datetime, first_open: datetime) -> range:
    running = floor_quarter_hour(now)
    if starts is not None and not any(running <= start < first_open for start in starts):
        return range(0)
    return range(quarter_hour_index(running - QUARTER_HOUR), quarter_hour_index(first_open))
