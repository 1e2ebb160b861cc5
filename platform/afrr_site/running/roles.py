"""The three kinds of process. `afrr serve` forks them; each is also a command of its own."""

import os
import socket
import warnings
from pathlib import Path
from typing import Any

from celery.exceptions import SecurityWarning
from celery.signals import worker_process_init
from django.conf import settings
from django.core.management import CommandError
from gunicorn.app.base import BaseApplication

from afrr.jobs import JOBS, Queue
from afrr_site.running import database
from afrr_site.running.supervisor import end_with

_SLOW_NICENESS = 5


class _Gunicorn(BaseApplication):  # type: ignore[misc]
    def __init__(self, **options: Any) -> None:
        self.options = options
        super().__init__()

    def load_config(self) -> None:
        for name, value in self.options.items():
            self.cfg.set(name, value)

    def load(self) -> Any:
        from afrr_site.wsgi import application

        return application


def web(listener: socket.socket, scratch: Path) -> None:
    """`scratch` is an empty folder, where the processes keep their counts for /metrics."""
    os.environ["PROMETHEUS_MULTIPROC_DIR"] = str(scratch)
    database.keep_connections(database.WEB)
    _Gunicorn(
        bind=f"fd://{listener.detach()}",
        proc_name="afrr web",
        worker_class="gthread",
        workers=settings.AFRR_WEB_PROCESSES,
        threads=settings.AFRR_WEB_THREADS,
        preload_app=True,
        timeout=120,
        graceful_timeout=20,
        # Longer than a proxy keeps an idle connection, so that it never writes to a closed one.
        keepalive=75,
        # The settings decide whether a proxy is trusted.
        secure_scheme_headers={},
        # An orphan would go on answering /healthz for a platform that is gone.
        post_fork=lambda master, _worker: end_with(master.pid),
        control_socket_disable=True,
        logger_class="afrr_site.logs.GunicornLogger",
    ).run()


def worker(queue: Queue) -> None:
    from afrr_site.celery import app

    # Its advice for root, to pass --uid, fits no command here.
    warnings.filterwarnings("ignore", category=SecurityWarning)
    database.keep_connections(database.WORKER)
    if queue is Queue.GATE:
        # One for each job and one for the sweep: a slow controller cannot hold up a freeze.
        processes = 1 + sum(job.queue is queue for job in JOBS.values())
    else:
        processes = settings.AFRR_SLOW_PROCESSES
        os.nice(_SLOW_NICENESS)
    # Celery's own guard misses a parent that dies while the child is still starting.
    main = os.getpid()
    worker_process_init.connect(lambda **_: end_with(main), weak=False)
    running = app.Worker(
        hostname=f"{queue}@{socket.gethostname()}",
        queues=[queue.value],
        concurrency=processes,
        quiet=True,
        redirect_stdouts=False,
        without_gossip=True,
        without_mingle=True,
        without_heartbeat=True,
    )
    running.start()
    raise SystemExit(running.exitcode)


def scheduler() -> None:
    from afrr_site.celery import app

    app.Beat(quiet=True, redirect_stdouts=False).run()


def require(*variables: str) -> None:
    if missing := [name for name in variables if not os.environ.get(name)]:
        raise CommandError(f"Set {' and '.join(missing)} in the environment.")
