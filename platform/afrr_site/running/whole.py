"""The whole platform under one supervisor, as `afrr serve` and `afrr demo` run it."""

import gc
import os
import shutil
import socket
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from functools import partial
from importlib import import_module

import django
from django.conf import settings
from django.db import connections

from afrr_site.running import ports
from afrr_site.running.environment import provide_services
from afrr_site.running.folder import DataFolder
from afrr_site.running.supervisor import Child, Supervisor, stop_on_signals


@dataclass(frozen=True)
class Platform:
    supervisor: Supervisor
    listener: socket.socket

    @property
    def url(self) -> str:
        return f"http://{ports.LOOPBACK}:{self.listener.getsockname()[1]}"

    def open(self, *others: Child) -> None:
        """Start the web server, the workers and the scheduler."""
        from afrr.jobs import Queue
        from afrr_site.running import roles

        import_module(settings.ROOT_URLCONF)
        import_module("afrr_site.celery")
        connections.close_all()
        # The collector would otherwise touch, and so copy, every page that the children share.
        gc.freeze()
        self.listener.listen(2048)
        behind = [
            # A job that is cut short rolls back, and is due again at the next start.
            *(Child(queue.value, partial(roles.worker, queue), grace_seconds=1) for queue in Queue),
            Child("scheduler", roles.scheduler, grace_seconds=1),
            *others,
        ]
        for child in behind:
            child.main = partial(self._without_the_port, child.main)
        self.supervisor.start(Child("web", self._web, grace_seconds=5), *behind)

    def _without_the_port(self, main: Callable[[], object]) -> None:
        self.listener.close()
        main()

    def _web(self) -> None:
        from afrr_site.running import roles

        scratch = self.supervisor.folder.run / "metrics"
        shutil.rmtree(scratch, ignore_errors=True)
        scratch.mkdir()
        roles.web(self.listener, scratch)


@contextmanager
def prepared(folder: DataFolder, port: int) -> Iterator[Platform]:
    """The services running, Django set up and the tables migrated."""
    stop_on_signals()
    with (
        folder.claim(),
        ports.reserve(port) as listener,
        Supervisor(folder) as supervisor,
    ):
        platform = Platform(supervisor, listener)
        if not os.environ.get("AFRR_PUBLIC_URL"):
            os.environ["AFRR_PUBLIC_URL"] = platform.url
        provide_services(supervisor)
        django.setup()
        from afrr_site import founding

        founding.migrate()
        connections.close_all()
        yield platform
