"""The embedded PostgreSQL and Redis, as children of this process."""

from contextlib import contextmanager

import environ
import psycopg
from django.db import connection

from afrr_site.running.embedded import start_postgres
from afrr_site.running.folder import DataFolder
from afrr_site.running.supervisor import Supervisor


@contextmanager
def embedded(path):
    """A supervisor for `start_postgres` and `start_redis`, which ends what they started."""
    folder = DataFolder(path)
    with folder.claim(), Supervisor(folder) as supervisor:
        yield supervisor


def use_new_postgres(supervisor):
    url = start_postgres(supervisor)
    with psycopg.connect(url, autocommit=True) as server:
        # This database is thrown away, and emptying its tables is mostly waiting for the disk.
        server.execute("ALTER SYSTEM SET fsync = off")
        server.execute("SELECT pg_reload_conf()")
    connection.settings_dict.update(environ.Env.db_url_config(url))
