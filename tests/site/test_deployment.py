"""The commands of docker-compose.yml as plain processes, on services that they do not own."""

import json
from contextlib import ExitStack
from pathlib import Path

import psycopg
import pytest
import yaml

from afrr_site.running.embedded import start_postgres, start_redis
from afrr_site.running.ports import free_port
from tests.support.bids import row
from tests.support.pools import ean
from tests.support.processes import Process, afrr, http_client, until
from tests.support.services import embedded
from tests.support.system import Controller, Platform, copy_migrated, register

pytestmark = pytest.mark.system

SERVICES = yaml.safe_load((Path(__file__).parents[2] / "docker-compose.yml").read_text())[
    "services"
]
BEHIND_A_PROXY = {
    "AFRR_SECRET_KEY": "a-key-for-tests-with-enough-length-and-variety-0123456789",
    "AFRR_PUBLIC_URL": "https://afrr.example",
}


def is_firm(controller, start):
    return any(held["firm"] for held in controller.held(start=start)["lists"])


def test_the_settings_pass_the_deployment_check_behind_a_tls_proxy():
    done = afrr("check", "--deploy", "--fail-level", "WARNING", env=BEHIND_A_PROXY)
    assert done.returncode == 0, done.stderr


def test_a_role_names_the_settings_that_it_lacks():
    done = afrr("scheduler")
    assert (done.returncode, done.stderr) == (
        1,
        "CommandError: Set REDIS_URL in the environment.\n",
    )


def test_a_market_runs_on_separate_roles_and_is_restored_from_its_backup(tmp_path):
    copy_migrated(tmp_path / "services")
    with ExitStack() as stack:
        services = stack.enter_context(embedded(tmp_path / "services"))
        controller = stack.enter_context(Controller(tmp_path))
        env = BEHIND_A_PROXY | {
            "DATABASE_URL": start_postgres(services),
            "REDIS_URL": start_redis(services),
            "AFRR_CONTROLLER_URL": controller.url,
            "AFRR_CONTROLLER_SECRET": controller.secret,
        }
        admin_file = tmp_path / "admin.json"
        options = ["--clock", "2027-03-01T06:00:00Z", "--admin-file", admin_file]
        assert afrr(*SERVICES["init"]["command"], *options, env=env).returncode == 0
        token = json.loads(admin_file.read_text())["token"]

        with ExitStack() as roles:
            elia = start_roles(roles, tmp_path, env, token)
            bid_all_morning(elia)
            for minute, start in [("10", "06:30"), ("25", "06:45"), ("40", "07:00")]:
                elia.put("/clock", json={"now": f"2027-03-01T06:{minute}:00Z"}).raise_for_status()
                until(lambda start=start: is_firm(controller, f"2027-03-01T{start}:00Z"))
                if minute == "10":
                    assert afrr("backup", tmp_path / "market.dump", env=env).returncode == 0
            assert (tmp_path / "gate-worker.pulse").exists()
            assert (tmp_path / "scheduler.pulse").exists()
        heard = controller.held()["sequence"]

        with psycopg.connect(env["DATABASE_URL"], autocommit=True) as server:
            server.execute("CREATE DATABASE restored")
        env["DATABASE_URL"] = env["DATABASE_URL"].removesuffix("postgres") + "restored"
        for command in (["restore", tmp_path / "market.dump"], ["verify"]):
            done = afrr(*command, env=env)
            assert done.returncode == 0, done.stdout + done.stderr

        del env["AFRR_PUBLIC_URL"]
        restored = stack.enter_context(Platform(tmp_path / "restored", env=env))
        assert set(restored.pids()) == {"serve", "web", "gate", "slow", "scheduler"}
        elia = restored.client(token)
        assert elia.get("/clock").json()["now"] == "2027-03-01T06:10:00Z"
        elia.put("/clock", json={"now": "2027-03-01T06:55:00Z"}).raise_for_status()
        until(lambda: is_firm(controller, "2027-03-01T07:15:00Z"))
        held = controller.held(start="2027-03-01T07:15:00Z", direction="up")
        assert held["sequence"] > heard
        assert [bid["price"] for bid in held["lists"][0]["bids"]] == ["85.50"]


def bid_all_morning(elia):
    alder = {"Authorization": f"Bearer {register(elia, 'alder')}"}
    point = {"name": "Battery", "ean": ean(1), "kind": "pg", "max_up": 25, "cb_up": 20}
    pool = {"afrr_max_up": 20, "afrr_max_down": 0, "points": [point]}
    update = elia.post("/pool-updates", json=pool, headers=alder).raise_for_status().json()
    approval = {
        "go_live": "2027-03-01",
        "evidence_checked": True,
        "prequalification_reference": "PQ-1",
        "points": {ean(1): {"zone": "North"}},
    }
    elia.post(f"/pool-updates/{update['id']}/approve", json=approval).raise_for_status()
    group = {"providing_group": "battery", "delivery_points": [ean(1)]}
    elia.put("/bid-groups/battery", json=group, headers=alder).raise_for_status()
    bids = [row(start="2027-03-01T06:30:00Z", end="2027-03-01T11:00:00Z")]
    elia.post("/bids", json={"bids": bids}, headers=alder).raise_for_status()


def start_roles(stack, folder, env, token):
    """Gives a client that comes as a TLS proxy would."""
    for name in ("scheduler", "gate-worker"):
        pulse = {"AFRR_PULSE_FILE": str(folder / f"{name}.pulse")}
        stack.enter_context(
            Process(SERVICES[name]["command"], folder / "roles.log", env=env | pulse)
        )
    port = free_port()
    url, on_loopback = f"http://127.0.0.1:{port}", ["--host", "127.0.0.1", "--port", port]
    command = [*SERVICES["web"]["command"], *on_loopback]
    stack.enter_context(Process(command, folder / "roles.log", env=env, url=url))
    headers = {"Host": "afrr.example", "X-Forwarded-Proto": "https"}
    headers["Authorization"] = f"Bearer {token}"
    return stack.enter_context(http_client(f"{url}/api/v1", headers=headers))
