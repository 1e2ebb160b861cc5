"""What the controller holds, in one SQLite file. A write is on disk when it returns."""

import sqlite3
import threading
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from datetime import datetime, timedelta
from pathlib import Path

from activation.formats.lists import Message
from afrr.direction import Direction
from afrr.market_time import quarter_hour_at, quarter_hour_index, rfc3339
from afrr.refusals import Conflict

KEEP_PAST = timedelta(days=2)

_SCHEMA = """
    PRAGMA locking_mode = EXCLUSIVE;
    PRAGMA journal_mode = WAL;
    PRAGMA synchronous = FULL;
    CREATE TABLE IF NOT EXISTS lists (
        quarter_hour INTEGER, direction TEXT, firm INTEGER, bids INTEGER, json BLOB,
        PRIMARY KEY (quarter_hour, direction));
    CREATE TABLE IF NOT EXISTS facts (name TEXT PRIMARY KEY, value);
    CREATE TABLE IF NOT EXISTS reports (id INTEGER PRIMARY KEY AUTOINCREMENT, json BLOB);
"""
_OVERWRITE = """
    INSERT INTO lists VALUES (?, ?, ?, ?, ?) ON CONFLICT (quarter_hour, direction) DO UPDATE
    SET firm = excluded.firm, bids = excluded.bids, json = excluded.json
    WHERE json != excluded.json
"""
_REMEMBER = "INSERT OR REPLACE INTO facts VALUES (?, ?)"


@dataclass(frozen=True)
class Held:
    start: datetime
    direction: Direction
    firm: bool
    bids: int


class Store:
    def __init__(self, folder: Path) -> None:
        folder.mkdir(mode=0o700, parents=True, exist_ok=True)
        file = folder / "controller.sqlite3"
        file.touch(mode=0o600)
        self._lock = threading.RLock()
        # The exclusive locking mode keeps a second controller out of the folder.
        self._db = sqlite3.connect(file, timeout=1, check_same_thread=False)
        self._db.executescript(_SCHEMA)

    def close(self) -> None:
        with self._lock:
            self._db.close()

    @contextmanager
    def _transaction(self) -> Iterator[sqlite3.Connection]:
        with self._lock, self._db:
            yield self._db

    def _fact(self, name: str) -> object:
        with self._lock:
            row = self._db.execute("SELECT value FROM facts WHERE name = ?", [name]).fetchone()
        return row[0] if row else None

    @property
    def sequence(self) -> int | None:
        found = self._fact("sequence")
        return found if isinstance(found, int) else None

    def accept(self, message: Message) -> None:
        """Overwrite the lists that the message carries, unless a later message came first."""
        with self._transaction() as db:
            if (held := self.sequence) is not None and message.sequence < held:
                raise Conflict(f"Message {message.sequence} is older than {held}.", sequence=held)
            db.executemany(
                _OVERWRITE,
                (
                    (quarter_hour_index(one.start), one.direction, one.firm, one.bids, one.json)
                    for one in message.lists
                ),
            )
            if message.lists:
                first = min(message.created_at, *(one.start for one in message.lists))
                oldest = quarter_hour_index(first - KEEP_PAST)
                db.execute("DELETE FROM lists WHERE quarter_hour < ?", [oldest])
            db.execute(_REMEMBER, ["sequence", message.sequence])
            db.execute(_REMEMBER, ["created_at", rfc3339(message.created_at)])

    def as_json(self, start: datetime | None = None, direction: Direction | None = None) -> bytes:
        """The lists in the shape of a message, each exactly as it was sent."""
        index = quarter_hour_index(start) if start else None
        with self._lock:
            sequence, created_at = self.sequence, self._fact("created_at")
            rows = self._db.execute(
                "SELECT json FROM lists WHERE quarter_hour = coalesce(?, quarter_hour)"
                " AND direction = coalesce(?, direction) ORDER BY quarter_hour, direction DESC",
                [index, direction],
            ).fetchall()
        head = "null" if sequence is None else f'{sequence},"created_at":"{created_at}"'
        return b'{"sequence":%s,"lists":[%s]}' % (head.encode(), b",".join(row[0] for row in rows))

    def held(self) -> list[Held]:
        with self._lock:
            rows = self._db.execute(
                "SELECT quarter_hour, direction, firm, bids FROM lists"
                " ORDER BY quarter_hour, direction DESC"
            ).fetchall()
        return [Held(quarter_hour_at(q), Direction(d), bool(firm), n) for q, d, firm, n in rows]

    def latest(self, start: datetime, direction: Direction) -> bytes | None:
        """That quarter-hour's list, or the last one before it (BR 12.6)."""
        with self._lock:
            row = self._db.execute(
                "SELECT json FROM lists WHERE quarter_hour <= ? AND direction = ?"
                " ORDER BY quarter_hour DESC LIMIT 1",
                [quarter_hour_index(start), direction],
            ).fetchone()
        return row[0] if row else None

    @property
    def progress(self) -> bytes | None:
        found = self._fact("progress")
        return found if isinstance(found, bytes) else None

    def advance(self, progress: bytes, report: bytes) -> None:
        """Record how far the controller ran, together with the report of those steps."""
        with self._transaction() as db:
            db.execute(_REMEMBER, ["progress", progress])
            db.execute("INSERT INTO reports (json) VALUES (?)", [report])

    def unsent(self, limit: int) -> list[tuple[int, bytes]]:
        with self._lock:
            return self._db.execute(
                "SELECT id, json FROM reports ORDER BY id LIMIT ?", [limit]
            ).fetchall()

    def forget_reports(self, up_to: int) -> None:
        with self._transaction() as db:
            db.execute("DELETE FROM reports WHERE id <= ?", [up_to])
