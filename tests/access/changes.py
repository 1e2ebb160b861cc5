"""What a request changed in the database, whichever table and whichever way it wrote."""

import json
from contextlib import contextmanager

from django.db import connection, transaction

_BOOKKEEPING = {"afrr_requestcount", "afrr_cacheentry", "django_session"}


def _writes_by_table():
    with connection.cursor() as cursor:
        cursor.execute(
            "SELECT relname, pg_stat_get_xact_tuples_inserted(oid)"
            " + pg_stat_get_xact_tuples_updated(oid) + pg_stat_get_xact_tuples_deleted(oid)"
            " FROM pg_class WHERE relkind = 'r' AND relnamespace = 'public'::regnamespace"
        )
        return {table: count for table, count in cursor if table not in _BOOKKEEPING}


def _rows(tables):
    found = set()
    with connection.cursor() as cursor:
        for table in tables:
            cursor.execute(f'SELECT to_jsonb(t)::text FROM "{table}" AS t')
            found.update((table, row) for (row,) in cursor)
    return found


@contextmanager
def rolled_back():
    with transaction.atomic():
        yield
        transaction.set_rollback(True)


@contextmanager
def undone():
    """Roll back what the block does, and then list it as (table, row, whether the row is new)."""
    changes, before = [], _writes_by_table()
    with rolled_back():
        yield changes
        touched = [table for table, count in _writes_by_table().items() if count != before[table]]
        after = _rows(touched)
    original = _rows(touched)
    changes += [(table, json.loads(row), (table, row) in after) for table, row in after ^ original]
