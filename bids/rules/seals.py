"""The hash chain over the frozen lists."""

from datetime import datetime
from hashlib import sha256

from afrr.market_time import rfc3339

FIRST_SEAL = "0" * 64


def seal(previous: str, start: datetime, direction: str, revision: int, content: str) -> str:
    """SHA-256 of five lines: the seal before, start, direction, revision and the bids' JSON."""
    lines = [previous, rfc3339(start), direction, str(revision), content]
    return sha256("\n".join(lines).encode()).hexdigest()
