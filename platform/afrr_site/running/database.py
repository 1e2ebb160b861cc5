"""How long-running processes hold their database connections."""

from dataclasses import dataclass

from django.db import connection


@dataclass(frozen=True)
class Timeouts:
    """In seconds. They bound how long a stuck transaction can keep a gate from freezing."""

    statement: int
    lock: int
    idle_in_transaction: int


WEB = Timeouts(statement=60, lock=30, idle_in_transaction=60)
WORKER = Timeouts(statement=900, lock=60, idle_in_transaction=900)

# Without these, each end would wait hours for a machine that vanished, with its locks held.
_CLIENT_KEEPALIVE = {"keepalives_idle": 10, "keepalives_interval": 5, "keepalives_count": 3}
_SERVER_KEEPALIVE = {f"tcp_{name}": value for name, value in _CLIENT_KEEPALIVE.items()}


def keep_connections(timeouts: Timeouts) -> None:
    """One lasting connection for each thread, checked before each request or job.

    The threads are fixed in number, so this is a bounded pool. Unlike psycopg's, it has no
    back-off to sit out once the database is back.
    """
    connection.close()
    configured = connection.settings_dict
    server = {
        "statement_timeout": f"{timeouts.statement}s",
        "lock_timeout": f"{timeouts.lock}s",
        "idle_in_transaction_session_timeout": f"{timeouts.idle_in_transaction}s",
        **_SERVER_KEEPALIVE,
    }
    given = configured["OPTIONS"]
    # The last value wins, so options in DATABASE_URL override these.
    options = [*(f"-c {name}={value}" for name, value in server.items()), given.get("options", "")]
    configured["OPTIONS"] = {
        **_CLIENT_KEEPALIVE,
        "tcp_user_timeout": 25_000,
        **given,
        "options": " ".join(options),
    }
    configured["CONN_MAX_AGE"] = None
    configured["CONN_HEALTH_CHECKS"] = True
