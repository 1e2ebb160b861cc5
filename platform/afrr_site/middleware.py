"""What surrounds every request: its id, its log line, its counts, and a database that is away."""

import logging
import re
import time
import uuid
from collections.abc import Callable

from django.db import InterfaceError, OperationalError
from django.http import HttpRequest, HttpResponse, HttpResponseBase

from afrr_site import errors, logs, metrics

logger = logging.getLogger("afrr.requests")

_FIT_ID = re.compile(r"[\w.-]{8,64}", re.ASCII)


class RequestMiddleware:
    def __init__(self, get_response: Callable[[HttpRequest], HttpResponseBase]) -> None:
        self.get_response = get_response

    def __call__(self, request: HttpRequest) -> HttpResponseBase:
        given = request.headers.get("X-Request-ID", "")
        identifier = given if _FIT_ID.fullmatch(given) else uuid.uuid4().hex
        reset = logs.request_id.set(identifier)
        began = time.perf_counter()
        try:
            response = self.get_response(request)
            response["X-Request-ID"] = identifier
            _record(request, response.status_code, time.perf_counter() - began)
        finally:
            logs.request_id.reset(reset)
        return response

    def process_exception(self, request: HttpRequest, error: Exception) -> HttpResponse | None:
        if not isinstance(error, OperationalError | InterfaceError):
            return None
        logger.error("The database did not answer: %s", error)
        return errors.unavailable(request)


def _record(request: HttpRequest, status: int, seconds: float) -> None:
    route, method = logs.route_of(request), str(request.method)
    if route == "(no route)" and request.path.startswith("/static/"):
        return
    metrics.count_request(method, route, status, seconds)
    fields = {"method": method, "route": route, "status": status, "ms": round(seconds * 1000, 1)}
    logger.info("%s %s %s", method, route, status, extra={"fields": fields})
