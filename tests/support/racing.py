from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from threading import Barrier, BrokenBarrierError

from django.db import connection


def in_thread(function):
    """Start `function` on a connection of its own, and give its future."""

    def run():
        try:
            return function()
        finally:
            connection.close()

    pool = ThreadPoolExecutor(1)
    future = pool.submit(run)
    pool.shutdown(wait=False)
    return future


def together(*functions):
    return [future.result(60) for future in [in_thread(function) for function in functions]]


def meeting_after(function, parties=2, patience=1.0):
    """`function`, which then waits a little for the other threads to have run it too.

    Without a lock they all meet, having judged the same state. With one, they cannot.
    """
    barrier = Barrier(parties)

    def meet(*args, **kwargs):
        result = function(*args, **kwargs)
        with suppress(BrokenBarrierError):
            barrier.wait(patience)
        return result

    return meet
