"""A real `afrr serve` and a real `afrr controller`, on loopback, with clients for both."""

import atexit
import json
import secrets
import shutil
import tempfile
from contextlib import ExitStack
from functools import cache
from pathlib import Path

from afrr_site.running.ports import free_port
from tests.support.market import made_up_eic
from tests.support.processes import Process, afrr, http_client, until

__all__ = ["Controller", "Platform", "ok", "until"]


def ok(response):
    assert response.is_success, response.text
    return response.json()


@cache
def _migrated_folder():
    folder = Path(tempfile.mkdtemp(prefix="afrr-migrated-"))
    atexit.register(shutil.rmtree, folder, ignore_errors=True)
    done = afrr("migrate", "--skip-checks", "--data-dir", folder)
    assert done.returncode == 0, done.stderr
    return folder


def copy_migrated(data_dir):
    """Give a data folder the tables and no rows, which spares each test the migrations."""
    data_dir.mkdir(mode=0o700, parents=True)
    shutil.copytree(_migrated_folder() / "postgres", data_dir / "postgres")
    shutil.copy(_migrated_folder() / "postgres-password", data_dir)


def register(elia, code):
    """A new BSP's write token."""
    dates = {"signed_on": "2025-12-01", "valid_from": "2026-01-01", "valid_until": "2099-12-31"}
    bsp = {
        "code": code,
        "name": f"{code.title()} Example Energy",
        "eic": made_up_eic(code),
        "communication_test_passed": True,
        "contract": {"reference": f"aFRR-{code}", **dates},
    }
    elia.post("/bsps", json=bsp).raise_for_status()
    made = elia.post(f"/bsps/{code}/tokens", json={"name": "test", "scope": "write"})
    return made.raise_for_status().json()["token"]


class Controller(Process):
    def __init__(self, folder):
        port, self.secret = free_port(), secrets.token_hex(16)
        super().__init__(
            ["controller", "--port", port, "--data-dir", folder / "controller"],
            folder / "controller.log",
            env={"AFRR_CONTROLLER_SECRET": self.secret},
            url=f"http://127.0.0.1:{port}",
        )

    def held(self, **query):
        """What it holds: `{"sequence", "created_at", "lists"}`."""
        with http_client(self.url) as client:
            return client.get("/lists", params=query).raise_for_status().json()


class Platform(Process):
    """`clock=None` makes a real market. `migrated=False` starts from nothing, as a user does."""

    def __init__(
        self, folder, *, clock="2027-03-01T06:00:00Z", controller=False, env=None, migrated=True
    ):
        self.data_dir, port, env = folder / "data", free_port(), dict(env or {})
        self.controller = Controller(folder) if controller else None
        if self.controller:
            env["AFRR_CONTROLLER_URL"] = self.controller.url
            env["AFRR_CONTROLLER_SECRET"] = self.controller.secret
        if migrated and not self.data_dir.exists() and "DATABASE_URL" not in env:
            copy_migrated(self.data_dir)
        arguments = ["serve", "--data-dir", self.data_dir, "--port", port]
        arguments += ["--clock", clock] if clock else []
        super().__init__(arguments, folder / "serve.log", env=env, url=f"http://127.0.0.1:{port}")
        self._opened = ExitStack()

    def __enter__(self):
        if self.controller:
            self._opened.enter_context(self.controller)
        super().__enter__()
        if (self.data_dir / "first-admin.json").exists():
            self.admin = self._read("first-admin.json")
            self.elia = self.client(self.admin["token"])
        return self

    def __exit__(self, *error):
        with self._opened:
            self.stop()

    @property
    def database_url(self):
        return (self.env | self._read("run/services.json"))["DATABASE_URL"]

    @property
    def redis_url(self):
        return (self.env | self._read("run/services.json"))["REDIS_URL"]

    def pids(self):
        return self._read("run/processes.json")

    def client(self, token=None):
        """Paths are relative to /api/v1."""
        headers = {"Authorization": f"Bearer {token}"} if token else {}
        client = http_client(f"{self.url}/api/v1", headers=headers)
        self._opened.callback(client.close)
        return client

    def add_bsp(self, code="alder"):
        """A client with a write token of a new BSP."""
        return self.client(register(self.elia, code))

    def move_to(self, instant, running=False):
        now = instant if isinstance(instant, str) else instant.isoformat()
        self.elia.put("/clock", json={"now": now, "running": running}).raise_for_status()

    def afrr(self, *arguments):
        """Run another command on this platform's data folder."""
        return afrr(*arguments, "--data-dir", self.data_dir, env=self.env)

    def _read(self, name):
        return json.loads((self.data_dir / name).read_text())
