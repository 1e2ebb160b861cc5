from concurrent.futures import ThreadPoolExecutor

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
