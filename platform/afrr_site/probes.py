"""/healthz, /readyz and /metrics.

A middleware answers them, as their callers come by any host name and without TLS.
"""

from collections.abc import Callable
from hmac import compare_digest

import redis
from django.conf import settings
from django.db import Error
from django.http import HttpRequest, HttpResponse, HttpResponseBase, JsonResponse
from prometheus_client import CONTENT_TYPE_LATEST

from afrr.models import Installation
from afrr_site import metrics
from afrr_site.celery import broker


class ProbeMiddleware:
    def __init__(self, get_response: Callable[[HttpRequest], HttpResponseBase]) -> None:
        self.get_response = get_response

    def __call__(self, request: HttpRequest) -> HttpResponseBase:
        probe = _PROBES.get(request.path) if request.method in {"GET", "HEAD"} else None
        if probe is None or (response := probe(request)) is None:
            return self.get_response(request)
        response["Cache-Control"] = "no-store"
        response["Content-Length"] = str(len(response.content))
        return response


def _health(request: HttpRequest) -> HttpResponse:
    return JsonResponse({"status": "ok"})


def _readiness(request: HttpRequest) -> HttpResponse:
    """Ready means that bids can be taken, and that does not need Redis."""
    database, jobs = _database_answers(), _redis_answers()
    status = "unavailable" if not database else "ok" if jobs else "degraded"
    body = {"status": status, "database": database, "redis": jobs}
    return JsonResponse(body, status=200 if database else 503)


def _database_answers() -> bool:
    try:
        return Installation.objects.exists()
    except Error:
        return False


def _redis_answers() -> bool:
    try:
        with broker() as client:
            return bool(client.ping())
    except (redis.RedisError, ValueError):
        return False


def _metrics(request: HttpRequest) -> HttpResponse | None:
    if not settings.AFRR_METRICS_TOKEN:
        return None
    given = request.headers.get("Authorization", "")
    if not compare_digest(given.encode(), f"Bearer {settings.AFRR_METRICS_TOKEN}".encode()):
        return HttpResponse(status=401, headers={"WWW-Authenticate": "Bearer"})
    return HttpResponse(metrics.exposition(), content_type=CONTENT_TYPE_LATEST)


_PROBES = {"/healthz": _health, "/readyz": _readiness, "/metrics": _metrics}
