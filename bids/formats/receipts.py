"""A submission's receipt, and its Ed25519 signature."""

from collections.abc import Mapping
from functools import cache
from hashlib import sha256
from typing import Any

from cryptography.exceptions import InvalidSignature
from cryptography.hazmat.primitives.asymmetric.ed25519 import Ed25519PrivateKey, Ed25519PublicKey

SIGNED_FIELDS = (
    "submission",
    "bsp",
    "received_at",
    "sha256",
    "created",
    "updated",
    "withdrawn",
    "unchanged",
    "refused",
)


def signed_text(receipt: Mapping[str, Any]) -> bytes:
    """One `name=value` line for each signed field."""
    return "".join(f"{name}={receipt[name]}\n" for name in SIGNED_FIELDS).encode()


@cache
def _key(secret: str) -> Ed25519PrivateKey:
    return Ed25519PrivateKey.from_private_bytes(sha256(f"receipts:{secret}".encode()).digest())


def public_key(secret: str) -> str:
    return _key(secret).public_key().public_bytes_raw().hex()


def sign(receipt: Mapping[str, Any], secret: str) -> str:
    return _key(secret).sign(signed_text(receipt)).hex()


def is_genuine(receipt: Mapping[str, Any], key: str) -> bool:
    try:
        checker = Ed25519PublicKey.from_public_bytes(bytes.fromhex(key))
        checker.verify(bytes.fromhex(receipt["signature"]), signed_text(receipt))
    except (InvalidSignature, KeyError, TypeError, ValueError):
        return False
    return True
