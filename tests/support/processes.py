"""`afrr` commands as real processes."""

import os
import signal
import subprocess
import sys
import time
from pathlib import Path

import httpx

AFRR = [sys.executable, str(Path(__file__).resolve().parents[2] / "manage.py")]
START_SECONDS = 180


def until(condition, seconds=30):
    """The first true value of `condition`. A server that does not answer counts as not yet."""
    deadline = time.monotonic() + seconds
    while True:
        try:
            if value := condition():
                return value
        except httpx.TransportError as error:
            value = error
        if time.monotonic() > deadline:
            raise AssertionError(f"Still {value!r} after {seconds} s")
        time.sleep(0.1)


def environment(extra=None):
    """That of a newcomer, who has set nothing but `extra`."""
    ours = ("AFRR_", "DJANGO_", "DATABASE_URL", "REDIS_URL")
    clean = {name: value for name, value in os.environ.items() if not name.startswith(ours)}
    return clean | (extra or {})


def afrr(*arguments, env=None):
    command = [*AFRR, *map(str, arguments)]
    return subprocess.run(
        command, env=environment(env), capture_output=True, text=True, timeout=START_SECONDS
    )


def http_client(base_url, **options):
    # Loading the certificates is slow, and nothing here speaks TLS.
    return httpx.Client(base_url=base_url, timeout=120, trust_env=False, verify=False, **options)


def _is_silent(url):
    with http_client(url) as client:
        try:
            client.get("/healthz")
        except httpx.ConnectError:
            return True
    return False


class Process:
    """A command that runs until it is stopped. With a `url`, starting waits for its /healthz."""

    def __init__(self, arguments, log_file, *, env=None, url=None):
        self.arguments = [str(argument) for argument in arguments]
        self.log_file, self.env, self.url = log_file, env or {}, url
        self._process = None

    def __enter__(self):
        try:
            return self.start()
        except BaseException:
            self.__exit__()
            raise

    def __exit__(self, *error):
        self.stop()

    @property
    def pid(self):
        return self._process.pid

    def start(self, *more_arguments):
        self.log_file.parent.mkdir(parents=True, exist_ok=True)
        with self.log_file.open("a") as log:
            self._process = subprocess.Popen(
                [*AFRR, *self.arguments, *map(str, more_arguments)],
                env=environment(self.env),
                stdin=subprocess.DEVNULL,
                stdout=log,
                stderr=log,
            )
        if self.url:
            with http_client(self.url) as client:
                until(lambda: self._answers(client), START_SECONDS)
        return self

    def stop(self, number=signal.SIGTERM):
        """Its exit status."""
        if self._process is None:
            return None
        self._process.send_signal(number)
        try:
            return self._process.wait(90)
        finally:
            self._process.kill()

    def kill(self):
        self.stop(signal.SIGKILL)
        # Its children follow a moment later, and must not be taken for the next start.
        until(lambda: not self.url or _is_silent(self.url))

    def log(self):
        return self.log_file.read_text()

    def _answers(self, client):
        assert self._process.poll() is None, f"afrr {self.arguments[0]} ended:\n{self.log()}"
        return client.get("/healthz").is_success
