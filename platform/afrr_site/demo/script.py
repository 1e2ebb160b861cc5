"""How an app's part of the demo says what happens, and when."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from datetime import date, datetime, timedelta

from afrr.market_time import DAY, at, day_of
from afrr_site.demo.stage import Demo

Step = Callable[[Demo], object]

FIRST_ACTIVE_DAY = -2
"""Daily steps begin here, counted from today, so that yesterday was bid for."""


@dataclass(frozen=True)
class Cue:
    step: Step
    hour: int
    minute: int
    day: int | Callable[[date], date] | None
    """Counted from the day on which the demo was made, found from it, or None for every day."""

    def falls_on(self, day: date, today: date) -> bool:
        if self.day is None:
            return day >= today + FIRST_ACTIVE_DAY * DAY
        if callable(self.day):
            return day == self.day(today)
        return day == today + self.day * DAY


CUES: list[Cue] = []
AT_OPENING: list[Step] = []
LIVE: list[tuple[timedelta, Step]] = []


def daily(hour: int, minute: int = 0) -> Callable[[Step], Step]:
    """Every day at that Brussels time, in the demo's past and for as long as it runs."""
    return _cue(hour, minute, None)


def settled_day(today: date) -> date:
    """A day of last month, well before the daily steps begin, for a statement to be about."""
    return min(today.replace(day=1), today + (FIRST_ACTIVE_DAY - 1) * DAY) - DAY


def once(day: int | Callable[[date], date], hour: int, minute: int = 0) -> Callable[[Step], Step]:
    """Once: `once(-1, 14)` is yesterday at 14:00."""
    return _cue(hour, minute, day)


def at_opening(step: Step) -> Step:
    """Once, when the past has been played and the clock stands at the present."""
    AT_OPENING.append(step)
    return step


def live(*, seconds: float) -> Callable[[Step], Step]:
    """Again and again while the demo runs, that many real seconds apart."""

    def register(step: Step) -> Step:
        LIVE.append((timedelta(seconds=seconds), step))
        return step

    return register


def cues_between(after: datetime, until: datetime, today: date) -> Iterator[tuple[datetime, Step]]:
    day = day_of(after)
    while day <= day_of(until):
        for cue in sorted(CUES, key=lambda cue: (cue.hour, cue.minute)):
            instant = at(day, cue.hour, cue.minute)
            if cue.falls_on(day, today) and after < instant <= until:
                yield instant, cue.step
        day += DAY


def _cue(
    hour: int, minute: int, day: int | Callable[[date], date] | None
) -> Callable[[Step], Step]:
    def register(step: Step) -> Step:
        CUES.append(Cue(step, hour, minute, day))
        return step

    return register
