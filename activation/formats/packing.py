"""How records lie in their columns."""

import zlib
from collections.abc import Iterable, Sequence
from typing import Any

import msgspec
import numpy as np

from activation.rules.records import Activated, Setting, runs_of
from activation.rules.requested import Offer
from activation.rules.steps import Watts
from activation.rules.telemetry import Values
from afrr.market_time import STEPS_PER_QUARTER_HOUR

Buffer = bytes | memoryview
_SETTINGS = msgspec.msgpack.Decoder(list[tuple[int, Setting | None]])


def pack_watts(power: Watts) -> bytes:
    return zlib.compress(power.astype("<i8").tobytes(), 1)


def unpack_watts(packed: Buffer) -> Watts:
    """Rows of one quarter-hour each."""
    flat = np.frombuffer(zlib.decompress(packed), dtype="<i8")
    return flat.reshape(-1, STEPS_PER_QUARTER_HOUR).astype(np.int64)


def pack_values(values: Values) -> bytes:
    return values.astype("<i4", copy=False).tobytes()


def unpack_values(packed: Buffer) -> Values:
    return np.frombuffer(packed, dtype="<i4").reshape(-1, STEPS_PER_QUARTER_HOUR)


def pack_settings(settings: Iterable[Setting | None]) -> bytes:
    counted = [(steps.stop - steps.start, setting) for setting, steps in runs_of(settings)]
    return msgspec.msgpack.encode(counted)


def unpack_settings(packed: Buffer) -> list[Setting | None]:
    return [each for count, setting in _SETTINGS.decode(packed) for each in [setting] * count]


def pack_bids(bids: Sequence[Activated]) -> tuple[Any, bytes]:
    described = msgspec.to_builtins([(bid.offer, bid.selected) for bid in bids])
    return described, pack_watts(np.array([bid.requested for bid in bids]))


def unpack_bids(described: Any, requested: Buffer) -> list[Activated]:
    bids = msgspec.convert(described, list[tuple[Offer, bool]])
    return [Activated(*bid, row) for bid, row in zip(bids, unpack_watts(requested), strict=True)]
