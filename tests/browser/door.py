from contextlib import contextmanager
from threading import Condition


class Door:
    """Stands before the live server's application, and lets requests in only during a test.

    A closed tab's last request would otherwise deadlock with the emptying of the tables.
    """

    def __init__(self, application):
        self._application = application
        self._changed = Condition()
        self._open, self._inside = False, 0

    def __call__(self, environ, start_response):
        with self._changed:
            if not self._open:
                start_response("503 Service Unavailable", [])
                return []
            self._inside += 1
        try:
            return self._application(environ, start_response)
        finally:
            with self._changed:
                self._inside -= 1
                self._changed.notify_all()

    @contextmanager
    def opened(self):
        self._open = True
        try:
            yield
        finally:
            with self._changed:
                self._open = False
                assert self._changed.wait_for(lambda: not self._inside, timeout=60)
