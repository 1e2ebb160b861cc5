"""`afrr serve` from nothing."""

import os
import signal
import socket
import stat
from contextlib import suppress

import psutil
import pytest

from tests.support.processes import afrr, until
from tests.support.system import Platform

pytestmark = pytest.mark.system


def mode_of(path):
    return stat.S_IMODE(path.stat().st_mode)


def family_of(platform):
    return psutil.Process(platform.pid).children(recursive=True)


def still_running(processes):
    running = []
    for process in processes:
        with suppress(psutil.NoSuchProcess):
            if process.is_running() and process.status() != psutil.STATUS_ZOMBIE:
                running.append(process)
    return running


def test_serve_makes_a_platform_in_a_deep_private_folder_and_leaves_no_process(tmp_path):
    private = tmp_path / "private"
    private.mkdir(mode=0o700)
    with Platform(private / ("a long name " * 12) / "Liège's", migrated=False) as platform:
        assert set(platform.admin) == {"username", "password", "token"}
        assert mode_of(platform.data_dir / "first-admin.json") == 0o600
        assert mode_of(platform.data_dir / "secret-key") == 0o600
        assert mode_of(private) == mode_of(platform.data_dir) == 0o700
        assert platform.elia.get("/clock").json() == {
            "now": "2027-03-01T06:00:00Z",
            "sandbox": True,
            "running": False,
        }
        platform.add_bsp("alder")

        second = afrr("serve", "--data-dir", platform.data_dir, "--port", 0)
        assert second.returncode == 1
        assert f"in use by another afrr (process {platform.pid})" in second.stderr

        family = family_of(platform)
        sockets = psutil.Process(platform.pid).net_connections()
        listening = {each.laddr.ip for each in sockets if each.status == psutil.CONN_LISTEN}
        assert listening == {"127.0.0.1"}
        assert platform.stop(signal.SIGINT) == 0
        assert len(family) >= 6 and still_running(family) == []
        assert "Traceback" not in platform.log()


def test_serve_keeps_its_data_and_its_clock_after_a_kill(start_platform):
    platform = start_platform()
    platform.move_to("2027-03-01T07:00:00Z")
    key = (platform.data_dir / "secret-key").read_text()
    family = family_of(platform)
    # A stopped PostgreSQL cannot follow its parent, so the next run has a leftover to clear.
    os.kill(platform.pids()["postgres"], signal.SIGSTOP)
    platform.kill()

    platform.start()

    assert still_running(family) == []
    assert platform.elia.get("/clock").json()["now"] == "2027-03-01T07:00:00Z"
    assert platform.elia.get("/bsps").status_code == 200
    assert (platform.data_dir / "secret-key").read_text() == key

    family = family_of(platform)
    platform.kill()
    until(lambda: not still_running(family))
    assert platform.afrr("check").returncode == 0


def test_a_taken_port_is_a_clear_error_before_any_service_starts(tmp_path):
    with socket.create_server(("127.0.0.1", 0)) as other:
        port = other.getsockname()[1]
        done = afrr("serve", "--data-dir", tmp_path, "--port", port)
    assert done.returncode == 1
    assert f"Port {port} on 127.0.0.1 cannot be used" in done.stderr
    assert not (tmp_path / "postgres").exists()


def test_a_clock_without_an_offset_is_refused_before_anything_is_made(tmp_path):
    done = afrr("serve", "--data-dir", tmp_path / "new", "--clock", "2027-03-01T06:00")
    assert done.returncode == 2
    assert "not an instant with an offset" in done.stderr
    assert not (tmp_path / "new").exists()


def test_a_mistyped_data_folder_is_not_taken_for_a_new_one(tmp_path):
    done = afrr("backup", tmp_path / "backup.dump", "--data-dir", tmp_path / "mistyped")
    assert done.returncode == 1
    assert "is no data folder" in done.stderr
    assert list(tmp_path.iterdir()) == []


def test_somebody_elses_postgres_folder_is_left_alone(tmp_path):
    (theirs := tmp_path / "postgres").mkdir()
    (theirs / "postmaster.pid").write_text("1")
    done = afrr("serve", "--data-dir", tmp_path, "--port", 0)
    assert done.returncode == 1 and "did not make it" in done.stderr
    assert (theirs / "postmaster.pid").stat().st_uid == os.geteuid()
