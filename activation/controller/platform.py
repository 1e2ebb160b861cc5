"""The controller's calls to the platform."""

import msgspec
import urllib3

from activation.formats.link import SCHEME, Briefing, credential

_TIMEOUT = urllib3.Timeout(connect=2, read=20)
_REFUSED = (400, 413, 422)


class Unreachable(Exception):
    """The platform did not answer as it should. A later try may do."""


class Refused(Exception):
    """The platform will never take this report."""


class Platform:
    def __init__(self, url: str, secret: str) -> None:
        self._base = f"{url.rstrip('/')}/api/v1/controller"
        headers = {
            "Authorization": f"{SCHEME} {credential(secret)}",
            "Content-Type": "application/json",
        }
        self._http = urllib3.PoolManager(
            headers=headers, maxsize=2, timeout=_TIMEOUT, retries=False
        )

    def briefing(self, *, ramps: bool) -> Briefing:
        try:
            return msgspec.json.decode(
                self._call("GET", f"orders?ramps={str(ramps).lower()}"), type=Briefing
            )
        except (msgspec.MsgspecError, Refused) as error:
            raise Unreachable(f"its orders cannot be read: {error}") from None

    def report(self, body: bytes) -> None:
        self._call("POST", "reports", body)

    def _call(self, method: str, route: str, body: bytes | None = None) -> bytes:
        try:
            answer = self._http.request(method, f"{self._base}/{route}", body=body)
        except urllib3.exceptions.HTTPError as error:
            raise Unreachable(f"{self._base} gives no answer ({type(error).__name__})") from None
        if answer.status == 401:
            raise Unreachable("it has another AFRR_CONTROLLER_SECRET, or none")
        if not 200 <= answer.status < 300:
            kind = Refused if answer.status in _REFUSED else Unreachable
            raise kind(f"{answer.status} {answer.data[:500].decode(errors='replace')}")
        return answer.data
