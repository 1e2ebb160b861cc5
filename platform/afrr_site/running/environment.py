"""The environment that a data folder stands for. It must be set before Django is set up."""

import os
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from pathlib import Path

from django.core.management import CommandError

from afrr_site.running.embedded import start_postgres, start_redis
from afrr_site.running.folder import DataFolder, InUse
from afrr_site.running.supervisor import Supervisor, stop_on_signals

_KEY_FILE = "secret-key"


def provide_services(supervisor: Supervisor, *, with_redis: bool = True) -> None:
    """Start the embedded services for which the environment names no outside one."""
    embedded = {}
    if not os.environ.get("DATABASE_URL"):
        embedded["DATABASE_URL"] = start_postgres(supervisor)
    if with_redis and not os.environ.get("REDIS_URL"):
        embedded["REDIS_URL"] = start_redis(supervisor)
    os.environ.update(embedded)
    _provide_secret_key(supervisor.folder)
    if with_redis:
        supervisor.folder.note("services", embedded)


@contextmanager
def reaching(folder: DataFolder, *, create: bool) -> Iterator[None]:
    """For one command: the services of the `afrr serve` that runs there, or else its own."""
    if not create and not folder.is_ours:
        raise CommandError(f"{folder.path} is no data folder. `afrr serve` makes one.")
    with ExitStack() as stack:
        try:
            stack.enter_context(folder.claim())
        except InUse:
            if (services := folder.noted("services")) is None:
                raise
            os.environ.update(services)
            _provide_secret_key(folder)
        else:
            stop_on_signals()
            provide_services(stack.enter_context(Supervisor(folder)), with_redis=False)
        if not os.environ.get("DATABASE_URL"):
            raise CommandError(f"{folder.path} runs on an outside database. Set DATABASE_URL.")
        os.environ["AFRR_DATA_DIR"] = str(folder.path)
        yield


def own_key_file() -> Path | None:
    """The data folder's file with the secret key, where that is the key in use."""
    if not (folder := os.environ.get("AFRR_DATA_DIR")):
        return None
    file = Path(folder, _KEY_FILE)
    in_use = file.exists() and file.read_text().strip() == os.environ["AFRR_SECRET_KEY"]
    return file if in_use else None


def _provide_secret_key(folder: DataFolder) -> None:
    if not os.environ.get("AFRR_SECRET_KEY"):
        os.environ["AFRR_SECRET_KEY"] = folder.secret(_KEY_FILE)
