"""From an empty database to one that can be signed in to."""

import json
import secrets
from datetime import datetime
from pathlib import Path

from django.core.management import CommandError, call_command
from django.db import OperationalError, connection, transaction
from django.db.migrations.executor import MigrationExecutor

from afrr import audit, tokens
from afrr.actors import ELIA_STAFF, PLATFORM
from afrr.locks import Space, key_of
from afrr.models import Installation, User
from afrr.operations.installation import found
from afrr_site.running.folder import write_private

FIRST_ADMINISTRATOR = "administrator@operator.example"


def connect() -> None:
    try:
        connection.ensure_connection()
    except OperationalError as error:
        raise CommandError(f"The database of DATABASE_URL cannot be reached: {error}") from None
    # On PostgreSQL 14 Django would leave out several unique constraints, without an error.
    if not connection.features.supports_nulls_distinct_unique_constraints:
        raise CommandError("The database of DATABASE_URL must be PostgreSQL 15 or later.")


def is_migrated() -> bool:
    executor = MigrationExecutor(connection)
    return not executor.migration_plan(executor.loader.graph.leaf_nodes())


def migrate() -> None:
    """Bring the tables up to date. Of several that start at once, the others wait."""
    connect()
    key = [int(Space.JOB), key_of("migrate")]
    with connection.cursor() as cursor:
        cursor.execute("SELECT pg_advisory_lock(%s, %s)", key)
        if not is_migrated():
            call_command("migrate", verbosity=0, skip_checks=True)
        cursor.execute("SELECT pg_advisory_unlock(%s, %s)", key)


@transaction.atomic
def found_market(
    *, sandbox: bool, stopped_at: datetime | None, admin_file: Path, email: str = ""
) -> tuple[Installation, bool]:
    """The installation, and whether it is new. A new one gets its first administrator."""
    installation, is_new = found(sandbox=sandbox, stopped_at=stopped_at)
    if sandbox and not installation.sandbox:
        raise CommandError(
            "This database is a real market, and can never become a sandbox. "
            "Leave out --sandbox and --clock, or start on an empty one."
        )
    if is_new:
        _make_administrator(email or FIRST_ADMINISTRATOR, admin_file, installation.began_at)
    return installation, is_new


def _make_administrator(email: str, admin_file: Path, now: datetime) -> None:
    password, roles = secrets.token_urlsafe(18), sorted(map(str, ELIA_STAFF))
    user = User.objects.create_user(email, email, password, roles=roles)
    _, token = tokens.mint(name="first administrator", scope="write", user=user)
    audit.record(PLATFORM, "user.created", email, now=now, after={"roles": roles})
    # Written before the commit: a crash between the two leaves an empty database, not a locked one.
    login = {"username": email, "password": password, "token": token}
    try:
        write_private(admin_file, json.dumps(login, indent=2) + "\n")
    except OSError as error:
        raise CommandError(f"{admin_file} cannot be written: {error.strerror}.") from None
