"""A data folder: who uses it, what an earlier run left over, and its private files."""

import fcntl
import json
import os
import secrets
import signal
import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import IO, Any, Literal, get_args

import psutil
from django.core.management import CommandError

Note = Literal["processes", "services"]

_PATIENCE_SECONDS = 5
_LONGEST_WAIT_SECONDS = 30


def write_private(path: Path, text: str) -> None:
    """Replace a file, whole and durably, with one that only its owner can read."""
    draft = path.with_name(f".{path.name}.new")
    draft.unlink(missing_ok=True)
    with open(os.open(draft, os.O_WRONLY | os.O_CREAT | os.O_EXCL, 0o600), "w") as file:
        file.write(text)
        file.flush()
        os.fsync(file.fileno())
    draft.replace(path)


class InUse(CommandError):
    pass


class DataFolder:
    def __init__(self, path: str | Path) -> None:
        self.path = Path(path).expanduser().resolve()
        self.run = self.path / "run"
        self.inherited = -1
        """A locked file that every process of this run holds open, and so can be known by."""

    @property
    def is_ours(self) -> bool:
        return (self.run / "owner.lock").exists() or (self.path / "postgres-password").exists()

    @contextmanager
    def claim(self) -> Iterator[None]:
        """Be its only user. No process of an earlier run, or of this one, outlives this."""
        try:
            self.path.mkdir(mode=0o700, parents=True, exist_ok=True)
            self.run.mkdir(mode=0o700, exist_ok=True)
            owner = (self.run / "owner.lock").open("a+")
        except OSError as error:
            raise CommandError(f"{self.path} cannot be a data folder: {error.strerror}.") from None
        with owner:
            self._own(owner)
            self._forget()
            try:
                with self._end_leftovers() as inherited:
                    self.inherited = inherited.fileno()
                    yield
            finally:
                self._forget()
                self._end_leftovers().close()

    def secret(self, name: str) -> str:
        """A random secret that is made once and then kept."""
        path = self.path / name
        if not path.exists():
            write_private(path, secrets.token_urlsafe(48))
        return path.read_text().strip()

    def note(self, name: Note, value: dict[str, Any]) -> None:
        """Tell other commands something that is true for this run only."""
        write_private(self.run / f"{name}.json", json.dumps(value, indent=2))

    def noted(self, name: Note) -> dict[str, Any] | None:
        try:
            return dict(json.loads((self.run / f"{name}.json").read_text()))
        except FileNotFoundError:
            return None

    def _forget(self) -> None:
        for name in get_args(Note):
            (self.run / f"{name}.json").unlink(missing_ok=True)

    def _own(self, owner: IO[str]) -> None:
        # Unlike flock, a POSIX lock is not inherited: it ends with this very process.
        owner.seek(0)
        try:
            fcntl.lockf(owner, fcntl.LOCK_EX | fcntl.LOCK_NB)
        except OSError:
            raise InUse(
                f"{self.path} is in use by another afrr (process {owner.read() or 'unknown'}). "
                "Stop that one, or choose another --data-dir."
            ) from None
        owner.truncate()
        owner.write(str(os.getpid()))
        owner.flush()

    def _end_leftovers(self) -> IO[str]:
        path = self.run / "children.lock"
        file = path.open("a")
        began = time.monotonic()
        while not _try_flock(file):
            waited = time.monotonic() - began
            if waited > _LONGEST_WAIT_SECONDS:
                raise CommandError(f"A process that holds {path} open does not end. Stop it.")
            for process in _holders(path):
                with suppress(psutil.Error):
                    patient = waited < _PATIENCE_SECONDS
                    process.send_signal(signal.SIGINT if patient else signal.SIGKILL)
            time.sleep(0.2)
        return file


def _try_flock(file: IO[str]) -> bool:
    try:
        fcntl.flock(file, fcntl.LOCK_EX | fcntl.LOCK_NB)
    except BlockingIOError:
        return False
    return True


def _holders(path: Path) -> Iterator[psutil.Process]:
    """Found by the open file, as a process id that was written down may since be another's."""
    for process in psutil.process_iter():
        with suppress(psutil.Error):
            if process.pid != os.getpid() and any(
                # Linux tells the mode, which sets apart a mere reader such as a backup.
                file.path == str(path) and getattr(file, "mode", "a") == "a"
                for file in process.open_files()
            ):
                yield process
