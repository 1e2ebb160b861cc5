"""Writing the database to one file and back, with PostgreSQL's own programs."""

import os
import re
import shutil
import subprocess
from pathlib import Path

from django.core.management import CommandError
from django.db import connection, transaction
from psycopg.conninfo import make_conninfo

from afrr import audit, clock
from afrr.actors import PLATFORM
from afrr_site import founding
from afrr_site.running.environment import own_key_file
from afrr_site.running.folder import write_private
from afrr_site.running.programs import bundled
from bids.operations.sending import skip_sequence

_ADDRESS = {"NAME": "dbname", "USER": "user", "HOST": "host", "PORT": "port"}


def back_up(path: Path) -> None:
    """One consistent snapshot, taken while the platform runs. The file appears only when whole."""
    founding.connect()
    if path.exists():
        raise CommandError(f"{path} exists already. Choose another name.")
    if "afrr_installation" not in connection.introspection.table_names():
        raise CommandError("This database holds no market. Check --data-dir or DATABASE_URL.")
    draft = path.with_name(f".{path.name}.{os.getpid()}")
    try:
        with open(os.open(draft, os.O_WRONLY | os.O_CREAT | os.O_EXCL, 0o600), "wb") as file:
            _run(_programs("pg_dump")[0], "--format=custom", stdout=file.fileno())
            os.fsync(file.fileno())
        draft.replace(path)
    except OSError as error:
        raise CommandError(f"{path} cannot be written: {error.strerror}.") from None
    finally:
        draft.unlink(missing_ok=True)


def restore(path: Path) -> None:
    """Fill an empty database, wholly or not at all, and bring it to this version's tables."""
    founding.connect()
    if not path.is_file():
        raise CommandError(f"There is no file {path}.")
    if connection.introspection.table_names():
        raise CommandError(
            "This database is not empty, and a restore overwrites nothing. "
            "Restore into a new database or a new data folder."
        )
    _run(_reader_of(path), "--single-transaction", "--no-owner", "--no-privileges", str(path))
    founding.migrate()
    with transaction.atomic():
        # The controller has seen messages from after the backup, and refuses a lower number.
        skip_sequence()
        audit.record(PLATFORM, "database.restored", path.name, now=clock.now())
    with connection.cursor() as cursor:
        cursor.execute("ANALYZE")


def save_key(backup: Path) -> Path | None:
    """Copy a data folder's key beside its backup. A key from the environment is kept there."""
    if (own := own_key_file()) is None:
        return None
    write_private(copy := _key_beside(backup), own.read_text())
    return copy


def restore_key(backup: Path) -> bool:
    own, copy = own_key_file(), _key_beside(backup)
    if own is None or not copy.is_file():
        return False
    write_private(own, copy.read_text())
    return True


def _key_beside(backup: Path) -> Path:
    return backup.with_name(f"{backup.name}.key")


def _reader_of(path: Path) -> Path:
    for program in _programs("pg_restore"):
        listed = subprocess.run([program, "--list", "--", path], capture_output=True)
        if listed.returncode == 0 and b" afrr_installation " in listed.stdout:
            return program
    raise CommandError(f"{path} is not a backup that `afrr backup` made. Nothing was restored.")


def _programs(name: str) -> list[Path]:
    """Those that are new enough for the server, the nearest first, as far newer ones misfit too."""
    with connection.cursor() as cursor:
        cursor.execute("SELECT current_setting('server_version_num')::int / 10000")
        (server,) = cursor.fetchone()
    # One on PATH wins a tie: the bundled ones speak no TLS.
    found = [*(Path(program) for program in [shutil.which(name)] if program), *bundled(name)]
    versions = {program: _major_version(program) for program in found}
    fit = [program for program in found if versions[program] >= server]
    if not fit:
        raise CommandError(f"Put the {name} of PostgreSQL {server} on PATH.")
    return sorted(fit, key=versions.__getitem__)


def _major_version(program: Path) -> int:
    printed = subprocess.run([program, "--version"], capture_output=True, text=True).stdout
    return int(match[1]) if (match := re.search(r"\) (\d+)", printed)) else 0


def _run(program: Path, *arguments: str, stdout: int = subprocess.DEVNULL) -> None:
    configured = connection.settings_dict
    address = {key: configured[name] for name, key in _ADDRESS.items() if configured[name]}
    target = make_conninfo(**address, **configured["OPTIONS"])
    # Not in the arguments, which every user of the machine can read.
    password = {"PGPASSWORD": configured["PASSWORD"]} if configured["PASSWORD"] else {}
    done = subprocess.run(
        [program, "--no-password", f"--dbname={target}", *arguments],
        env=os.environ | password,
        stdout=stdout,
        stderr=subprocess.PIPE,
        text=True,
    )
    if done.returncode:
        raise CommandError(f"{program.name} failed, and nothing was kept:\n{done.stderr.strip()}")
