"""A POST to an address that a user chose, which must not lead into the operator's network."""

import socket
import ssl
import threading
from collections.abc import Collection, Mapping
from contextlib import closing, suppress
from dataclasses import dataclass
from http.client import HTTPConnection, HTTPException
from ipaddress import ip_address
from urllib.parse import quote, urlsplit

from afrr.rules.addresses import may_receive_webhooks

TIMEOUT_SECONDS = 5.0
_NOT_PUBLIC = "Webhooks go to public https addresses, or to networks that the operator allows."


class Unsendable(Exception):
    """Its text is for the user."""


@dataclass(frozen=True)
class Target:
    encrypted: bool
    host: str
    port: int
    path: str

    @property
    def authority(self) -> str:
        host = f"[{self.host}]" if ":" in self.host else self.host
        return host if self.port == (443 if self.encrypted else 80) else f"{host}:{self.port}"


def target_of(url: str, allowed: Collection[str]) -> Target:
    """Judge what can be judged without the network. Names are judged at each delivery."""
    try:
        parts = urlsplit(url)
        host, port = (parts.hostname or "").encode("idna").decode(), parts.port
    except ValueError:
        raise Unsendable("This is not a web address.") from None
    if parts.scheme not in {"http", "https"} or not host or not url.isprintable() or " " in url:
        raise Unsendable("Give an address such as https://alder.example/afrr.")
    if parts.username is not None:
        raise Unsendable("Leave the login out of the address, and check the signature instead.")
    encrypted = parts.scheme == "https"
    literal = "127.0.0.1" if host.rstrip(".").split(".")[-1] == "localhost" else host
    with suppress(ValueError):
        if not may_receive_webhooks(str(ip_address(literal)), encrypted=encrypted, allowed=allowed):
            raise Unsendable(_NOT_PUBLIC)
    if not encrypted and not allowed:
        raise Unsendable(_NOT_PUBLIC)
    path = (parts.path or "/") + (f"?{parts.query}" if parts.query else "")
    return Target(encrypted, host, port or (443 if encrypted else 80), quote(path, "/%?=&:@+,;"))


def checked(target: Target, addresses: Collection[str], allowed: Collection[str]) -> list[str]:
    """All that a name resolves to must pass, or none of it is used."""
    if all(may_receive_webhooks(a, encrypted=target.encrypted, allowed=allowed) for a in addresses):
        return list(addresses)
    raise Unsendable(_NOT_PUBLIC)


def resolve(target: Target) -> list[str]:
    found = socket.getaddrinfo(target.host, target.port, type=socket.SOCK_STREAM)
    return [str(address[0]) for *_, address in found]


def post(url: str, body: bytes, headers: Mapping[str, str], allowed: Collection[str]) -> int:
    """The status of the answer. No redirect is followed, no proxy used and no body read."""
    target = target_of(url, allowed)
    try:
        # The name is resolved once: the connection goes to the very address that was checked.
        with _connect(checked(target, resolve(target), allowed), target.port) as plain:
            return _exchange(plain, target, body, headers)
    except socket.gaierror:
        raise Unsendable(f"The name {target.host} does not resolve.") from None
    except ssl.SSLCertVerificationError as error:
        raise Unsendable(f"Its certificate is not trusted: {error.verify_message}") from None
    except ConnectionRefusedError:
        raise Unsendable("It refused the connection.") from None
    except (OSError, HTTPException):
        raise Unsendable(f"It gave no HTTP answer within {TIMEOUT_SECONDS:g} seconds.") from None


def _connect(addresses: list[str], port: int) -> socket.socket:
    if len(addresses) > 1:
        with suppress(OSError):
            return socket.create_connection((addresses[0], port), TIMEOUT_SECONDS)
    return socket.create_connection((addresses[-1], port), TIMEOUT_SECONDS)


def _exchange(plain: socket.socket, target: Target, body: bytes, headers: Mapping[str, str]) -> int:
    # A socket's timeout starts again at every byte, so a timer bounds the whole exchange.
    with plain.dup() as handle, closing(HTTPConnection(target.host, target.port)) as connection:
        timer = threading.Timer(TIMEOUT_SECONDS, _cut, [handle])
        timer.start()
        try:
            connection.sock = plain
            if target.encrypted:
                context = ssl.create_default_context()
                connection.sock = context.wrap_socket(plain, server_hostname=target.host)
            connection.request("POST", target.path, body, {"Host": target.authority, **headers})
            with connection.getresponse() as answer:
                return answer.status
        finally:
            timer.cancel()


def _cut(handle: socket.socket) -> None:
    with suppress(OSError):
        handle.shutdown(socket.SHUT_RDWR)
