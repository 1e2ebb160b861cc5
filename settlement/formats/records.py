"""How results are stored: as JSON, whose whole numbers have no limit."""

from typing import TypeVar

import msgspec

T = TypeVar("T")


def encode(value: object) -> bytes:
    return msgspec.json.encode(value)


def decode(content: bytes | memoryview, kind: type[T]) -> T:
    return msgspec.json.decode(content, type=kind)
