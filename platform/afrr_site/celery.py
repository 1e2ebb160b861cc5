"""The Celery app. Beat fires sweeps, a sweep nudges the jobs that are due, and that is all.

No message matters: whatever is lost with Redis is found due again by the next sweep.
"""

import logging
import time
from pathlib import Path
from typing import Any
from urllib.parse import parse_qsl, urlencode, urlsplit

import redis
from celery import Celery, signals
from celery.beat import ScheduleEntry, Scheduler
from celery.worker.consumer import Consumer
from celery.worker.state import maybe_shutdown
from django.conf import settings
from django.db import close_old_connections
from kombu import Connection
from kombu.exceptions import OperationalError

from afrr.jobs import Queue

logger = logging.getLogger(__name__)

SWEEP_SECONDS = {Queue.GATE: 0.25, Queue.SLOW: 0.5}
LONGEST_QUEUE = 4
"""A queue with this many messages waiting gets no further sweep."""
_RECONNECT_SECONDS = 0.5
_SOCKET_SECONDS = 3


def verifying(url: str) -> str:
    """kombu checks no certificate of a rediss:// address, unless that asks for it."""
    parts = urlsplit(url)
    if parts.scheme != "rediss":
        return url
    query = {"ssl_cert_reqs": "required", **dict(parse_qsl(parts.query))}
    return parts._replace(query=urlencode(query)).geturl()


# Celery's Django fix-up would open a new database connection for every sweep.
app = Celery("afrr", fixups=[])
app.set_default()
app.conf.update(
    broker_url=verifying(settings.CELERY_BROKER_URL),
    broker_connection_max_retries=None,
    broker_connection_retry_on_startup=True,
    broker_channel_error_retry=True,
    broker_transport_options={
        # An acknowledgement that fails keeps its prefetch slot for good. A worker that had all of
        # them fail would never read again, nor notice that its connection broke.
        "ack_emulation": False,
        "max_retries": 0,
        "socket_timeout": _SOCKET_SECONDS,
        "socket_connect_timeout": _SOCKET_SECONDS,
        "socket_keepalive": True,
    },
    task_publish_retry=False,
    task_default_queue=Queue.GATE.value,
    task_ignore_result=True,
    result_expires=None,
    worker_consumer=f"{__name__}:EagerConsumer",
    worker_prefetch_multiplier=1,
    worker_enable_prefetch_count_reduction=False,
    worker_enable_remote_control=False,
    worker_cancel_long_running_tasks_on_connection_loss=True,
    worker_proc_alive_timeout=60,
    beat_scheduler=f"{__name__}:Sweeper",
    beat_schedule={
        queue.value: {"task": "afrr.sweep", "schedule": seconds, "args": [queue.value]}
        for queue, seconds in SWEEP_SECONDS.items()
    },
)


def broker() -> redis.Redis:
    return redis.Redis.from_url(
        settings.CELERY_BROKER_URL,
        socket_timeout=_SOCKET_SECONDS,
        socket_connect_timeout=_SOCKET_SECONDS,
        retry=None,
    )


class Sweeper(Scheduler):
    """Keeps no state, so any number can run, and lets no sweeps pile up for a stopped worker."""

    # Beat's own producer waits for Redis with pauses that grow to half a minute.
    producer = None  # type: ignore[assignment]

    def setup_schedule(self) -> None:
        self.merge_inplace(self.app.conf.beat_schedule)
        self._broker = broker()
        self._reachable = True

    def adjust(self, n: float, drift: float = 0) -> float:
        """Beat would wake 10 ms early and spin, which at this pace is a twentieth of a core."""
        return n

    def apply_entry(self, entry: ScheduleEntry, producer: object = None) -> None:
        queue = str(entry.name)
        try:
            if self._broker.llen(queue) < LONGEST_QUEUE:
                self.app.send_task(str(entry.task), entry.args, queue=queue)
        except (redis.RedisError, OperationalError, OSError) as error:
            if self._reachable:
                logger.error("Redis cannot be reached, so no job starts: %s", error)
            self._reachable = False
        else:
            if not self._reachable:
                logger.warning("Redis is back")
            self._reachable = True
            _pulse()


class EagerConsumer(Consumer):
    """Tries Redis twice a second. Celery's own pauses grow to half a minute, and a gate waits."""

    def ensure_connected(self, conn: Connection) -> Connection:
        while True:
            maybe_shutdown()
            try:
                return conn.ensure_connection(max_retries=0)
            except OperationalError:
                time.sleep(_RECONNECT_SECONDS)


@signals.setup_logging.connect
def _keep_our_logging(**_: Any) -> None:
    """Celery leaves logging alone when this signal has a receiver."""


@signals.task_prerun.connect
def _drop_a_broken_connection(**_: Any) -> None:
    close_old_connections()


@signals.task_success.connect
def _pulse(**_: Any) -> None:
    """Touch the file by which a container's health check sees that work is being done."""
    if settings.AFRR_PULSE_FILE:
        Path(settings.AFRR_PULSE_FILE).touch()
