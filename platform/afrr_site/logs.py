"""One JSON object a line, with the request's id and without secrets."""

import json
import logging
import re
from contextvars import ContextVar
from datetime import UTC, datetime
from typing import Any

from django.http import HttpRequest
from gunicorn.glogging import Logger

request_id: ContextVar[str] = ContextVar("request_id", default="")

_SECRETS = [
    (re.compile(r"\bafrr_[\w-]{40,}"), "afrr_[hidden]"),
    (re.compile(r"(://[^/\s:@]*:)[^/\s]+@"), r"\1[hidden]@"),
    (re.compile(r"\b(password=|Bearer )\S+", re.IGNORECASE), r"\1[hidden]"),
    # PostgreSQL quotes the row that broke a constraint, which may be a sealed bid.
    (re.compile(r"^(DETAIL|CONTEXT): .*", re.MULTILINE), r"\1: [hidden]"),
]


def route_of(request: HttpRequest) -> str:
    """The route's pattern. The path itself may hold the key of an invitation or a reset."""
    match = getattr(request, "resolver_match", None)
    return f"/{match.route}" if match else "(no route)"


class JsonFormatter(logging.Formatter):
    def format(self, record: logging.LogRecord) -> str:
        request = getattr(record, "request", None)
        line: dict[str, Any] = {
            "time": datetime.fromtimestamp(record.created, UTC).isoformat(timespec="milliseconds"),
            "level": record.levelname,
            "logger": record.name,
            "process": record.process,
            "message": _without_secrets(record.getMessage(), request),
        }
        if identifier := request_id.get():
            line["request_id"] = identifier
        line.update(getattr(record, "fields", {}))
        if record.exc_info:
            line["exception"] = _without_secrets(self.formatException(record.exc_info), request)
        return json.dumps(line, default=str)


def _without_secrets(text: str, request: object) -> str:
    if isinstance(request, HttpRequest) and request.path != "/":
        text = text.replace(request.path, route_of(request))
    for pattern, replacement in _SECRETS:
        text = pattern.sub(replacement, text)
    return text


class GunicornLogger(Logger):  # type: ignore[misc]
    """Sends the web server's own messages the way of all others."""

    def setup(self, cfg: object) -> None:
        self.loglevel = logging.INFO
        self.error_log.propagate = True
