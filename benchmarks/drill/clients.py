"""Programs that bid without pause, retry until they have an answer, and keep their own log."""

import threading
import time
import uuid
from dataclasses import dataclass, field
from datetime import datetime, timedelta
from itertools import count
from random import Random

import httpx

from afrr.market_time import QUARTER_HOUR, rfc3339

PATIENCE_SECONDS = 120


@dataclass
class Timetable:
    """What the clients know: the quarter-hour whose gate is next, and the clock as last set."""

    start: datetime
    set_to: tuple[datetime, float]

    def at_least(self) -> datetime:
        """The market clock cannot be earlier than this."""
        instant, seen = self.set_to
        return instant + timedelta(seconds=time.monotonic() - seen)


@dataclass
class Entry:
    """One submission: the same new price for both directions of one quarter-hour."""

    start: datetime
    price: str
    first_sent: datetime
    key: str = field(default_factory=lambda: uuid.uuid4().hex)
    attempts: int = 0
    status: int | None = None
    answer: dict = field(default_factory=dict)


class Client(threading.Thread):
    """The only writer of one bid group, so that its log says what each bid must be."""

    def __init__(
        self, http: httpx.Client, bsp: str, group: str, timetable: Timetable, dice: Random
    ):
        super().__init__(daemon=True)
        self.http, self.bsp, self.group = http, bsp, group
        self.log: list[Entry] = []
        self.stopping = threading.Event()
        self._timetable, self._dice = timetable, dice

    @property
    def accepted(self) -> list[Entry]:
        return [entry for entry in self.log if entry.status == 200]

    def run(self) -> None:
        for cents in count(1):
            start = self._timetable.start + self._dice.choice([0, 0, 0, 1]) * QUARTER_HOUR
            entry = Entry(start, f"{cents / 100:.2f}", self._timetable.at_least())
            self.log.append(entry)
            entry.status, entry.answer = self._send(entry)
            if len(self.log) > 2 and self._dice.random() < 0.15:
                # An old request that the network delivers once more, after a newer one.
                self._send(self.log[-3])
            if self.stopping.wait(self._dice.uniform(0.05, 0.25)):
                return

    def _send(self, entry: Entry) -> tuple[int | None, dict]:
        bid = {
            "group": self.group,
            "start": rfc3339(entry.start),
            "volume": 5,
            "price": entry.price,
        }
        body = {"bids": [bid | {"direction": direction} for direction in ("up", "down")]}
        deadline = time.monotonic() + PATIENCE_SECONDS
        while time.monotonic() < deadline:
            entry.attempts += 1
            try:
                answer = self.http.post("/bids", json=body, headers={"Idempotency-Key": entry.key})
                if answer.status_code < 500 and answer.status_code != 429:
                    return answer.status_code, answer.json()
            except httpx.TransportError:
                pass
            time.sleep(0.2)
        return None, {}
