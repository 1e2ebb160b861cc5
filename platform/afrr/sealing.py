"""Encrypting, under the secret key, what the platform must read again and nobody else may."""

from cryptography.exceptions import InvalidTag
from cryptography.hazmat.primitives.ciphers.aead import AESSIV
from django.utils.crypto import salted_hmac


class BrokenSeal(Exception):
    """It was changed, or sealed for another purpose or under a key that is gone."""


def _cipher() -> AESSIV:
    return AESSIV(salted_hmac("afrr.sealing", "key", algorithm="sha512").digest())


def seal(content: bytes, purpose: str) -> bytes:
    """The same content and purpose always give the same bytes, so a cursor is stable."""
    # Older OpenSSL refuses an empty message, hence the leading byte.
    return _cipher().encrypt(b"\1" + content, [purpose.encode()])


def unseal(sealed: bytes | memoryview, purpose: str) -> bytes:
    try:
        return _cipher().decrypt(bytes(sealed), [purpose.encode()])[1:]
    except (InvalidTag, ValueError):
        raise BrokenSeal(purpose) from None
