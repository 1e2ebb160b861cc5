"""What WSGI and Django leave open about a request's body, settled once for every route."""

import gc
from collections.abc import Iterable, Iterator
from contextlib import suppress
from io import BytesIO
from socket import SHUT_RDWR
from typing import Any
from wsgiref.types import InputStream, StartResponse, WSGIApplication, WSGIEnvironment

from django.conf import settings
from django.core.exceptions import BadRequest, RequestDataTooBig

COLLECT_AFTER_BYTES = 16 * 1024 * 1024
_PIECE = 64 * 1024
_PATIENCE_SECONDS = 5


class CutShort(BadRequest):
    """Django would take what came for the whole, and a table cut inside a price still reads."""


class Transport:
    """Wraps the WSGI application: a body is whole and bounded, and then it is let go."""

    def __init__(self, application: WSGIApplication) -> None:
        self._application = application
        self._passed = 0

    def __call__(self, environ: WSGIEnvironment, start_response: StartResponse) -> Iterable[bytes]:
        if self._passed >= COLLECT_AFTER_BYTES:
            # Requests and answers lie in reference cycles, and the collector counts no bytes.
            self._passed = 0
            gc.collect()
        stream = environ["wsgi.input"]
        body = environ["wsgi.input"] = _body_of(environ)
        environ["CONTENT_LENGTH"] = str(body.length)

        def start(status: str, headers: list[tuple[str, str]], *error: Any) -> Any:
            answered = int(dict(headers).get("Content-Length", 0))
            self._passed += body.length - body.left + answered
            return start_response(status, headers, *error)

        answer = self._application(environ, start)
        return _EarlyAnswer(answer, stream, environ.get("gunicorn.socket")) if body.left else answer


def _most_bytes() -> int:
    """Django bounds no multipart file. Up to here, the route itself says what is too large."""
    return 2 * int(settings.DATA_UPLOAD_MAX_MEMORY_SIZE or 0)


class _Body:
    def __init__(self, stream: InputStream, length: int) -> None:
        self._stream = stream
        self.length = self.left = length

    def read(self, size: int) -> bytes:
        if self.length > _most_bytes():
            raise RequestDataTooBig
        size, piece = min(size, self.left), b""
        with suppress(OSError):
            piece = self._stream.read(size)
        if len(piece) < size:
            raise CutShort(f"The body ended before its {self.length} bytes; nothing was saved.")
        self.left -= size
        return piece

    def readline(self, size: int) -> bytes:
        raise NotImplementedError("Read the body whole.")


def _body_of(environ: WSGIEnvironment) -> _Body:
    stream = environ["wsgi.input"]
    if "chunked" not in environ.get("HTTP_TRANSFER_ENCODING", "").lower():
        return _Body(stream, int(environ.get("CONTENT_LENGTH") or 0))
    # Django takes a body without a length for an empty one, and many clients stream theirs.
    limit = int(settings.DATA_UPLOAD_MAX_MEMORY_SIZE or 0)
    content = stream.read(limit + 1)
    if len(content) > limit:
        return _Body(stream, _most_bytes() + 1)
    return _Body(BytesIO(content), len(content))


class _EarlyAnswer:
    """An answer given before the body was read, such as a 401 or a 413. It then drops the rest.

    The web server would hang up on a client that is still sending, which never sees the answer.
    """

    def __init__(self, answer: Iterable[bytes], stream: InputStream, socket: Any) -> None:
        self._answer, self._stream, self._socket = answer, stream, socket

    def __iter__(self) -> Iterator[bytes]:
        return iter(self._answer)

    def close(self) -> None:
        if hasattr(self._answer, "close"):
            self._answer.close()
        if self._socket is None:
            return
        self._socket.settimeout(_PATIENCE_SECONDS)
        with suppress(OSError):
            if any(not self._stream.read(_PIECE) for _ in range(_most_bytes() // _PIECE)):
                self._socket.settimeout(None)
                return
        with suppress(OSError):
            self._socket.shutdown(SHUT_RDWR)
