"""PostgreSQL advisory locks.

A transaction takes them in the order of `Space`, and within one space in ascending order.
"""

import zlib
from collections.abc import Iterable, Iterator
from contextlib import contextmanager, suppress
from enum import IntEnum

from django.db import Error, connection, transaction


class Space(IntEnum):
    JOB = 1
    REQUEST = 2
    CLOCK = 3
    GATE = 4
    AUCTION = 5
    POOLS = 6
    BSP = 7
    LISTS = 8
    NOTICES = 9
    RECORDS = 10


def key_of(name: str) -> int:
    return zlib.crc32(name.encode()) >> 1


def lock(space: Space, keys: Iterable[int] = (0,), *, shared: bool = False) -> None:
    """Hold the locks until the transaction ends."""
    if not connection.in_atomic_block:
        raise RuntimeError("A lock outside a transaction would be released at once.")
    function = "pg_advisory_xact_lock_shared" if shared else "pg_advisory_xact_lock"
    with connection.cursor() as cursor:
        cursor.execute(
            f"SELECT {function}(%s, key) FROM unnest(%s::int[]) AS key",
            [int(space), sorted(set(keys))],
        )


def lock_bsps(*bsp_ids: int) -> None:
    lock(Space.BSP, bsp_ids)


def wait_for(space: Space, keys: Iterable[int]) -> None:
    """Wait until the present holders are done, and keep nothing.

    Each lock is let go before the next is asked for, as its holder may be waiting likewise.
    """
    turns = [
        f"SELECT pg_advisory_xact_lock({space:d}, {key:d}); ROLLBACK TO waiting;"
        for key in sorted(set(keys))
    ]
    with transaction.atomic(savepoint=False), connection.cursor() as cursor:
        cursor.execute(f"SAVEPOINT waiting; {' '.join(turns)} RELEASE waiting")


@contextmanager
def sole_runner(name: str) -> Iterator[bool]:
    """Whether this connection alone runs `name`. It holds across transactions."""
    key = [int(Space.JOB), key_of(name)]
    with connection.cursor() as cursor:
        cursor.execute("SELECT pg_try_advisory_lock(%s, %s)", key)
        (taken,) = cursor.fetchone()
    try:
        yield taken
    finally:
        if taken:
            # A connection that broke has lost its locks already.
            with suppress(Error), connection.cursor() as cursor:
                cursor.execute("SELECT pg_advisory_unlock(%s, %s)", key)
