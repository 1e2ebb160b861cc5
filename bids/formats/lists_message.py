"""The message that carries merit order lists to the controller."""

import gzip
import hmac
from collections.abc import Sequence
from dataclasses import dataclass
from datetime import datetime

import msgspec

from bids.rules.ranking import ListedBid, MeritOrder


@dataclass(frozen=True)
class Message:
    body: bytes
    headers: dict[str, str]


def content_of(bids: Sequence[ListedBid]) -> str:
    """A list's bids, exactly as the message holds them and the seal covers them."""
    return msgspec.json.encode(bids).decode()


def write_message(
    sequence: int, created_at: datetime, lists: Sequence[MeritOrder], secret: str
) -> Message:
    text = msgspec.json.encode({"sequence": sequence, "created_at": created_at, "lists": lists})
    body = gzip.compress(text, compresslevel=1, mtime=0)
    headers = {
        "Content-Type": "application/json",
        "Content-Encoding": "gzip",
        "X-Signature": f"sha256={hmac.new(secret.encode(), body, 'sha256').hexdigest()}",
    }
    return Message(body, headers)
