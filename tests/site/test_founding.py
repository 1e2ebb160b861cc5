import json

import pytest
from django.core.management import CommandError
from django.db import OperationalError, connection

from afrr.actors import ELIA_STAFF
from afrr.models import Installation, User
from afrr_site import backups
from afrr_site.founding import found_market
from afrr_site.running.database import Timeouts, keep_connections
from tests.support.market import Api, utc
from tests.support.racing import in_thread


@pytest.fixture
def found(db, tmp_path):
    return lambda sandbox=False, stopped_at=None, admin_file=tmp_path / "admin.json": found_market(
        sandbox=sandbox, stopped_at=stopped_at, admin_file=admin_file
    )


def test_the_first_administrator_holds_every_role_of_the_operator(found, tmp_path):
    found()
    login = json.loads((tmp_path / "admin.json").read_text())
    user = User.objects.get(username=login["username"])
    assert user.as_actor().roles == ELIA_STAFF and user.check_password(login["password"])
    assert Api(login["token"]).get("/bsps").status_code == 200


def test_a_second_start_makes_no_second_administrator_and_keeps_the_clock(found, tmp_path):
    found(True, utc("2027-03-01T06:00"))
    (tmp_path / "admin.json").unlink()
    installation, is_new = found(True, utc("2028-01-01T00:00"))
    assert (installation.stopped_at, is_new) == (utc("2027-03-01T06:00"), False)
    assert User.objects.count() == 1 and not (tmp_path / "admin.json").exists()


def test_a_real_market_is_never_started_as_a_sandbox(found):
    found()
    with pytest.raises(CommandError, match="can never become a sandbox"):
        found(sandbox=True)


def test_a_login_that_cannot_be_written_leaves_the_database_empty(found, tmp_path):
    with pytest.raises(CommandError, match="cannot be written"):
        found(admin_file=tmp_path / "absent" / "admin.json")
    assert not Installation.objects.exists() and not User.objects.exists()


def test_a_backup_never_overwrites_a_file_nor_a_restore_a_database(market, tmp_path):
    (file := tmp_path / "market.dump").write_text("an earlier backup")
    with pytest.raises(CommandError, match="exists already"):
        backups.back_up(file)
    with pytest.raises(CommandError, match="not empty"):
        backups.restore(file)
    assert file.read_text() == "an earlier backup"


def test_a_data_folders_own_key_goes_with_its_backup(tmp_path, monkeypatch):
    def enter(name, key_in_use):
        (tmp_path / name).mkdir()
        (tmp_path / name / "secret-key").write_text(f"the {name} key")
        monkeypatch.setenv("AFRR_DATA_DIR", str(tmp_path / name))
        monkeypatch.setenv("AFRR_SECRET_KEY", key_in_use)

    backup = tmp_path / "market.dump"
    enter("unused", "a key from the environment")
    assert backups.save_key(backup) is None
    enter("old", "the old key")
    assert backups.save_key(backup).stat().st_mode & 0o777 == 0o600
    enter("new", "the new key")
    assert backups.restore_key(backup)
    assert (tmp_path / "new" / "secret-key").read_text() == "the old key"


def test_a_statement_that_outlasts_its_timeout_is_ended(db):
    def sleep_too_long():
        connection.settings_dict = dict(connection.settings_dict)
        keep_connections(Timeouts(statement=1, lock=1, idle_in_transaction=1))
        with connection.cursor() as cursor:
            cursor.execute("SELECT pg_sleep(20)")

    with pytest.raises(OperationalError, match="statement timeout"):
        in_thread(sleep_too_long).result(30)
