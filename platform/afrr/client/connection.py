"""Calling the API, and calling again where that is safe."""

import json
import random
import sys
import time
from collections.abc import Mapping
from dataclasses import dataclass
from enum import IntEnum
from typing import Any
from urllib.parse import parse_qsl, urlencode, urlsplit
from urllib.request import getproxies, proxy_bypass

import urllib3

_PASSING = {429, 500, 502, 503, 504}
_LONGEST_PAUSE = 5.0


class Exit(IntEnum):
    DONE = 0
    REFUSED = 1
    USAGE = 2
    NOT_ALLOWED = 3
    NO_ANSWER = 4
    PARTLY = 5


class Failure(Exception):
    def __init__(self, code: Exit, message: str) -> None:
        super().__init__(message)
        self.code = code


@dataclass(frozen=True)
class Answer:
    status: int
    content_type: str
    body: bytes

    def json(self) -> Any:
        try:
            return json.loads(self.body)
        except ValueError:
            message = f"The answer ({self.status}) is not the platform's. Check --url."
            raise Failure(Exit.USAGE, message) from None


class Connection:
    def __init__(self, url: str, token: str, patience: float) -> None:
        self._base = url.rstrip("/").removesuffix("/api/v1") + "/api/v1"
        self._authorization = {"Authorization": f"Bearer {token}"}
        self._patience = patience
        parts = urlsplit(url)
        proxy = None if proxy_bypass(parts.hostname or "") else getproxies().get(parts.scheme)
        self._pool = urllib3.ProxyManager(proxy) if proxy else urllib3.PoolManager()

    def get(self, path: str, query: Mapping[str, Any]) -> Any:
        answer = self.call("GET", path, query)
        if answer.status != 200:
            problem = answer.json()
            causes = [error["message"] for error in problem.get("errors", [])]
            raise Failure(Exit.REFUSED, " ".join(causes) or problem.get("title", ""))
        return answer.json()

    def every(self, path: str, query: Mapping[str, Any]) -> list[Any]:
        """A whole list. Only the cursor of `next` is taken, so the token goes nowhere else."""
        page = self.get(path, query)
        found = list(page["results"])
        while page["next"]:
            page = self.get(path, dict(parse_qsl(urlsplit(page["next"]).query)))
            found += page["results"]
        return found

    def call(
        self,
        method: str,
        path: str,
        query: Mapping[str, Any],
        body: bytes | None = None,
        headers: Mapping[str, str] | None = None,
    ) -> Answer:
        """A write must carry an Idempotency-Key, as it may be sent more than once."""
        url = f"{self._base}{path}?{urlencode({k: v for k, v in query.items() if v})}"
        until, pause = time.monotonic() + self._patience, 0.1
        while True:
            try:
                response = self._request(method, url, body, headers or {})
            except urllib3.exceptions.SSLError as error:
                raise Failure(Exit.NO_ANSWER, f"The connection is not secure: {error}") from None
            except urllib3.exceptions.HTTPError as error:
                cause, asked = f"No answer ({type(error).__name__})", ""
            else:
                if response.status not in _PASSING:
                    return _answer(response)
                cause, asked = f"HTTP {response.status}", response.headers.get("Retry-After", "")
            # At random, so that the clients of one outage do not all come back together.
            wait = int(asked) if asked.isdecimal() else pause * random.uniform(0.5, 1)
            if time.monotonic() + wait > until:
                raise Failure(Exit.NO_ANSWER, f"{cause} from {self._base}.")
            print(f"{cause}; trying again.", file=sys.stderr)
            time.sleep(wait)
            pause = min(2 * pause, _LONGEST_PAUSE)

    def _request(
        self, method: str, url: str, body: bytes | None, headers: Mapping[str, str]
    ) -> urllib3.BaseHTTPResponse:
        return self._pool.request(
            method,
            url,
            body=body,
            headers={**self._authorization, **headers},
            timeout=urllib3.Timeout(connect=5, read=60),
            retries=False,
            redirect=False,
        )


def _answer(response: urllib3.BaseHTTPResponse) -> Answer:
    answer = Answer(response.status, response.headers.get("Content-Type", ""), response.data)
    if answer.status in {401, 403}:
        raise Failure(Exit.NOT_ALLOWED, answer.json().get("title", "Not allowed."))
    if 300 <= answer.status < 400:
        raise Failure(Exit.USAGE, f"--url leads on to {response.headers.get('Location')}.")
    return answer
