"""The controller's HTTP side: it takes signed lists, and shows what it holds."""

import base64
import hmac
import ipaddress
import json
import logging
import socket
from collections.abc import Callable
from datetime import datetime
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from typing import Any
from urllib.parse import parse_qsl, urlsplit

from activation.controller import page
from activation.controller.store import Store
from activation.formats.lists import read_list, read_message
from afrr.direction import Direction
from afrr.market_time import YEARS
from afrr.refusals import NotFound, Problem, TooLarge, Unreadable

logger = logging.getLogger(__name__)

MAX_BODY_BYTES = 64 * 1024 * 1024
Answer = tuple[str, bytes]
_JSON, _HTML = "application/json", "text/html; charset=utf-8"


class Unauthorized(Problem):
    status = 401


def is_loopback(host: str) -> bool:
    try:
        return host == "localhost" or ipaddress.ip_address(host).is_loopback
    except ValueError:
        return False


class Receiver(ThreadingHTTPServer):
    def __init__(self, host: str, port: int, store: Store, secret: str) -> None:
        self.address_family = socket.AF_INET6 if ":" in host else socket.AF_INET
        self.store, self.secret, self.local = store, secret.encode(), is_loopback(host)
        super().__init__((host, port), _Handler)


class _Handler(BaseHTTPRequestHandler):
    server: Receiver
    timeout = 30

    def do_POST(self) -> None:
        self._answer(self._receive)

    def do_GET(self) -> None:
        self._answer(self._show)

    def _receive(self) -> Answer:
        length = self.headers.get("Content-Length", "")
        if not (length.isascii() and length.isdigit() and len(length) < 19):
            raise Unreadable("Send a Content-Length.")
        if int(length) > MAX_BODY_BYTES:
            raise TooLarge("The message is larger than 64 MB.")
        body = self.rfile.read(int(length))
        expected = f"sha256={hmac.digest(self.server.secret, body, 'sha256').hex()}"
        sent = self.headers.get("X-Signature", "").lower()
        if not hmac.compare_digest(sent.encode(), expected.encode()):
            raise Unauthorized("X-Signature is not the HMAC of these bytes under the secret.")
        message = read_message(body)
        self.server.store.accept(message)
        logger.info("Stored message %s with %s lists", message.sequence, len(message.lists))
        return _JSON, b'{"sequence":%d}' % message.sequence

    def _show(self) -> Answer:
        address, store = urlsplit(self.path), self.server.store
        if address.path == "/healthz":
            return _JSON, b'{"status":"ok"}'
        if not self._may_read():
            raise Unauthorized("Give the controller's secret, as a bearer token or a password.")
        start, direction = _chosen(address.query)
        if address.path == "/lists":
            return _JSON, store.as_json(start, direction)
        if address.path != "/":
            raise NotFound("The controller has /, /lists and /healthz.")
        if start is None or direction is None:
            return _HTML, page.overview(store.sequence, store.held()).encode()
        if (found := store.latest(start, direction)) is None:
            raise NotFound("The controller holds no such list.")
        return _HTML, page.one_list(read_list(found)).encode()

    def _may_read(self) -> bool:
        # The Host header too, or a web page could reach loopback under a name of its own.
        host = self.headers.get("Host", "").rsplit(":", 1)[0].strip("[]")
        if self.server.local and is_loopback(host):
            return True
        scheme, _, credentials = self.headers.get("Authorization", "").partition(" ")
        given = credentials.encode()
        if scheme.lower() == "basic":
            try:
                given = base64.b64decode(given).partition(b":")[2]
            except ValueError:
                return False
        return hmac.compare_digest(given, self.server.secret)

    def _answer(self, work: Callable[[], Answer]) -> None:
        try:
            status, (content_type, body) = 200, work()
        except Problem as problem:
            logger.warning("Answered %s: %s", problem.status, problem.title)
            status, content_type = problem.status, "application/problem+json"
            body = json.dumps(problem.as_json()).encode()
        self.send_response(status)
        self.send_header("Content-Type", content_type)
        self.send_header("Content-Length", str(len(body)))
        self.send_header("Cache-Control", "no-store")
        self.send_header("Content-Security-Policy", "default-src 'none'; img-src data:")
        if status == Unauthorized.status:
            self.send_header("WWW-Authenticate", 'Basic realm="controller"')
        self.end_headers()
        self.wfile.write(body)

    def log_message(self, format: str, *args: Any) -> None:
        logger.debug(format, *args)


def _chosen(query: str) -> tuple[datetime | None, Direction | None]:
    asked = dict(parse_qsl(query))
    try:
        start = asked.get("start", "").replace(" ", "+")
        instant = datetime.fromisoformat(start) if start else None
        direction = Direction(asked["direction"]) if "direction" in asked else None
    except ValueError as error:
        raise Unreadable(f"The query cannot be read: {error}") from None
    if instant and (instant.tzinfo is None or instant.year not in YEARS):
        raise Unreadable("Write start with its offset, such as 2027-03-02T09:00:00Z.")
    return instant, direction
