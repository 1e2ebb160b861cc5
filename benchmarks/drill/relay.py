"""Stands between the platform and the controller, to make it slow or failing, and keeps a log."""

import gzip
import json
import threading
import time
from contextlib import suppress
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer

import httpx

from tests.support.processes import http_client


class Relay(ThreadingHTTPServer):
    def __init__(self, controller_url: str) -> None:
        super().__init__(("127.0.0.1", 0), _Handler)
        self.controller_url, self.url = controller_url, f"http://127.0.0.1:{self.server_port}"
        self.delay, self.failing = 0.0, False
        self.messages: list[tuple[int, list[dict]]] = []
        """Each sequence with its firm lists, in the order of arrival."""
        threading.Thread(target=self.serve_forever, daemon=True).start()

    def __exit__(self, *error: object) -> None:
        self.shutdown()
        self.server_close()


class _Handler(BaseHTTPRequestHandler):
    server: Relay

    def do_POST(self) -> None:
        body = self.rfile.read(int(self.headers["Content-Length"]))
        with suppress(EOFError, ConnectionError):  # The sender may be killed at any point.
            message = json.loads(gzip.decompress(body))
            firm = [each for each in message["lists"] if each["firm"]]
            self.server.messages.append((message["sequence"], firm))
            time.sleep(self.server.delay)
            self.send_response(500 if self.server.failing else self._forward(body))
            self.send_header("Content-Length", "0")
            self.end_headers()

    def _forward(self, body: bytes) -> int:
        headers = {name: self.headers[name] for name in ("X-Signature", "Content-Encoding")}
        try:
            with http_client(self.server.controller_url) as client:
                return client.post("/", content=body, headers=headers).status_code
        except httpx.TransportError:
            return 502

    def log_message(self, *args: object) -> None:
        pass
