"""Child processes: started by fork, started again when they die, and stopped in order.

Forking after Django is loaded lets every role share one import, in time and in memory.
"""

import ctypes
import logging
import os
import signal
import sys
import time
import traceback
from collections.abc import Callable
from contextlib import ExitStack, suppress
from dataclasses import dataclass
from typing import NoReturn

from afrr_site.running.folder import DataFolder

logger = logging.getLogger(__name__)

_PR_SET_PDEATHSIG = 1
_STOP_SIGNALS = {signal.SIGINT, signal.SIGTERM, signal.SIGHUP}
_STEADY_SECONDS = 5
_LONGEST_PAUSE_SECONDS = 4


class Stopped(BaseException):
    """A signal asked this process to end."""

    def __init__(self, number: int) -> None:
        self.number = number


def stop_on_signals() -> None:
    def stop(number: int, _frame: object) -> NoReturn:
        _ignore_stop_signals()
        raise Stopped(number)

    for number in _STOP_SIGNALS:
        if number != signal.SIGHUP or signal.getsignal(number) != signal.SIG_IGN:
            signal.signal(number, stop)


def end_with(parent: int, number: signal.Signals = signal.SIGKILL) -> None:
    """Have the kernel send that signal when the parent dies. Only Linux can."""
    if sys.platform == "linux":
        ctypes.CDLL(None).prctl(_PR_SET_PDEATHSIG, int(number))
    if os.getppid() != parent:
        os._exit(1)


def _ignore_stop_signals() -> None:
    for number in _STOP_SIGNALS:
        signal.signal(number, signal.SIG_IGN)


@dataclass(frozen=True)
class Account:
    uid: int
    gid: int


@dataclass
class Child:
    name: str
    main: Callable[[], object]
    stop_with: signal.Signals = signal.SIGTERM
    grace_seconds: float = 5
    orphaned_with: signal.Signals = signal.SIGKILL
    """What it gets when the supervisor is killed."""
    account: Account | None = None
    cwd: str | None = None

    pid: int = 0
    status: int | None = None
    started_at: float = 0
    pause: float = 0

    def start(self) -> None:
        sys.stdout.flush()
        sys.stderr.flush()
        parent = os.getpid()
        # Between the fork and its own handlers, the child must not run the supervisor's.
        signal.pthread_sigmask(signal.SIG_BLOCK, _STOP_SIGNALS)
        try:
            if (pid := os.fork()) == 0:
                self._live(parent)
            self.pid, self.status, self.started_at = pid, None, time.monotonic()
        finally:
            signal.pthread_sigmask(signal.SIG_UNBLOCK, _STOP_SIGNALS)

    def is_alive(self) -> bool:
        if self.pid:
            pid, status = os.waitpid(self.pid, os.WNOHANG)
            if pid:
                self._bury(status)
        return bool(self.pid)

    def wait(self) -> int | None:
        while self.is_alive():
            time.sleep(0.02)
        return self.status

    def _bury(self, status: int) -> None:
        pid, self.pid, self.status = self.pid, 0, os.waitstatus_to_exitcode(status)
        with suppress(ProcessLookupError, PermissionError):
            os.killpg(pid, signal.SIGKILL)

    def _live(self, parent: int) -> NoReturn:
        status = 1
        try:
            self._detach(parent)
            self.main()
            status = 0
        except SystemExit as end:
            status = end.code if isinstance(end.code, int) else int(end.code is not None)
        except BaseException:
            traceback.print_exc()
        finally:
            with suppress(OSError):
                sys.stdout.flush()
                sys.stderr.flush()
            # Never unwind into the supervisor's own clean-up.
            os._exit(status)

    def _detach(self, parent: int) -> None:
        # In a session of its own, Ctrl-C reaches it only through the supervisor, in order.
        os.setsid()
        for number in _STOP_SIGNALS:
            signal.signal(number, signal.SIG_DFL)
        signal.pthread_sigmask(signal.SIG_UNBLOCK, _STOP_SIGNALS)
        if self.cwd:
            os.chdir(self.cwd)
        if self.account:
            os.setgroups([])
            os.setgid(self.account.gid)
            os.setuid(self.account.uid)
        end_with(parent, self.orphaned_with)


class Supervisor:
    def __init__(self, folder: DataFolder) -> None:
        self.folder = folder
        self.afterwards = ExitStack()
        """Closed once every child has ended."""
        self._stages: list[tuple[Child, ...]] = []

    def __enter__(self) -> "Supervisor":
        return self

    def __exit__(self, *_error: object) -> None:
        handlers = {number: signal.getsignal(number) for number in _STOP_SIGNALS}
        _ignore_stop_signals()
        for stage in reversed(self._stages):
            _stop(stage)
        self.afterwards.close()
        for number, handler in handlers.items():
            signal.signal(number, handler)

    def start(self, *children: Child) -> None:
        """Start children that are later stopped together, before all that were started earlier."""
        self._stages.append(children)
        for child in children:
            child.start()
        self._note()

    def run_once(self, child: Child) -> int | None:
        child.start()
        try:
            return child.wait()
        finally:
            _stop((child,))

    def watch(self) -> NoReturn:
        while True:
            for child in self._children():
                self._revive(child)
            time.sleep(0.2)

    def _revive(self, child: Child) -> None:
        was_running = bool(child.pid)
        if child.is_alive():
            return
        now = time.monotonic()
        if was_running:
            steady = now - child.started_at > _STEADY_SECONDS
            child.pause = 0 if steady else min(2 * child.pause + 0.2, _LONGEST_PAUSE_SECONDS)
            child.started_at = now + child.pause
            logger.error("%s ended with status %s and is started again", child.name, child.status)
        if now >= child.started_at:
            child.start()
            self._note()

    def _children(self) -> list[Child]:
        return [child for stage in self._stages for child in stage]

    def _note(self) -> None:
        pids = {child.name: child.pid for child in self._children() if child.pid}
        # A full disk is no reason to stop what still runs.
        with suppress(OSError):
            self.folder.note("processes", {"serve": os.getpid(), **pids})


def _stop(children: tuple[Child, ...]) -> None:
    began = time.monotonic()
    for child in children:
        if child.is_alive():
            os.kill(child.pid, child.stop_with)
    while running := [child for child in children if child.is_alive()]:
        for child in running:
            if time.monotonic() - began > child.grace_seconds:
                os.kill(child.pid, signal.SIGKILL)
        time.sleep(0.02)
