"""Prometheus metrics. Those of the market are read from the database at each scrape."""

import os
from collections.abc import Iterator
from http import HTTPMethod

import redis
from django.db import Error
from django.db.models import Min
from prometheus_client import CollectorRegistry, Histogram, generate_latest, multiprocess
from prometheus_client.core import GaugeMetricFamily, Metric
from prometheus_client.registry import Collector

from afrr.admission import observe
from afrr.jobs import Queue
from afrr.models import Deadline
from afrr_site.celery import broker
from bids.queries.link import link_state

_REQUESTS = Histogram(
    "afrr_request_seconds",
    "How long requests took",
    ["method", "route", "status"],
    buckets=(0.025, 0.1, 0.25, 1, 2.5, 10),
    registry=None,
)


def count_request(method: str, route: str, status: int, seconds: float) -> None:
    known = method if method in HTTPMethod.__members__ else "other"
    _REQUESTS.labels(known, route, status).observe(seconds)


def exposition() -> bytes:
    registry = CollectorRegistry()
    registry.register(_Platform())
    if "PROMETHEUS_MULTIPROC_DIR" in os.environ:
        multiprocess.MultiProcessCollector(registry)  # type: ignore[no-untyped-call]
    else:
        registry.register(_REQUESTS)
    return generate_latest(registry)


class _Platform(Collector):
    def collect(self) -> Iterator[Metric]:
        for service, read in {"database": _of_the_market, "redis": _of_the_queues}.items():
            try:
                found = list(read())
            except (Error, redis.RedisError, ValueError):
                found = []
            yield GaugeMetricFamily(f"afrr_{service}_up", "Whether it answers", bool(found))
            yield from found


def _of_the_market() -> Iterator[Metric]:
    moment = observe()
    now, link = moment.now, link_state(moment)
    yield GaugeMetricFamily(
        "afrr_freeze_lag_seconds",
        "How long the oldest gate that is not frozen has been closed",
        link.freeze_lag.total_seconds(),
    )
    yield GaugeMetricFamily(
        "afrr_delivery_lag_seconds",
        "How long the oldest list has waited for the controller",
        link.delivery_lag.total_seconds(),
    )
    yield GaugeMetricFamily(
        "afrr_delivery_failures", "Failed tries in a row to reach the controller", link.failures
    )
    waiting = Deadline.objects.filter(done_at=None)
    oldest = waiting.aggregate(due=Min("due_at"))["due"] or now
    yield GaugeMetricFamily(
        "afrr_deadline_lag_seconds",
        "How long the oldest deadline that is not handled has been due",
        max((now - oldest).total_seconds(), 0),
    )
    yield GaugeMetricFamily(
        "afrr_deadlines_failing",
        "Deadlines that failed and are tried again",
        waiting.filter(failures__gt=0).count(),
    )


def _of_the_queues() -> Iterator[Metric]:
    lengths = GaugeMetricFamily("afrr_queue_length", "Messages that wait", labels=["queue"])
    with broker() as client:
        for queue in Queue:
            lengths.add_metric([queue.value], client.llen(queue.value))
    yield lengths
