"""One running platform, which each test disturbs and leaves working."""

import json
import os
import signal
import time
from contextlib import contextmanager
from datetime import timedelta

import psutil
import psycopg
import pytest
import redis
from prometheus_client.parser import text_string_to_metric_families

from afrr.market_time import floor_quarter_hour
from afrr_site.celery import LONGEST_QUEUE
from tests.support.market import utc
from tests.support.processes import http_client, until
from tests.support.system import Platform

pytestmark = pytest.mark.system

METRICS_TOKEN = "a-token-for-the-scraper"


@pytest.fixture(scope="module")
def platform(tmp_path_factory):
    folder, env = tmp_path_factory.mktemp("running"), {"AFRR_METRICS_TOKEN": METRICS_TOKEN}
    with Platform(folder, controller=True, env=env) as running:
        yield running


@pytest.fixture(scope="module")
def web(platform):
    with http_client(platform.url) as client:
        yield client


def move_over_a_gate(platform, running=False):
    """Gives the quarter-hour whose gate that was."""
    now = floor_quarter_hour(utc(until(lambda: platform.elia.get("/clock").json().get("now"))))
    platform.move_to(now + timedelta(minutes=15), running)
    return (now + timedelta(minutes=30)).strftime("%Y-%m-%dT%H:%M:%SZ")


def wait_until_firm(platform, start):
    until(lambda: any(held["firm"] for held in platform.controller.held(start=start)["lists"]))


def pass_a_gate(platform):
    wait_until_firm(platform, move_over_a_gate(platform))


@contextmanager
def suspended(*processes):
    for process in processes:
        process.suspend()
    try:
        yield
    finally:
        for process in processes:
            process.resume()


def scrape(web):
    text = web.get("/metrics", headers={"Authorization": f"Bearer {METRICS_TOKEN}"}).text
    return [sample for family in text_string_to_metric_families(text) for sample in family.samples]


def gauge(web, name):
    return next(sample.value for sample in scrape(web) if sample.name == name)


@pytest.mark.parametrize("name", ["web", "gate", "slow", "scheduler", "redis", "postgres"])
def test_a_child_that_is_killed_comes_back_and_the_next_gate_is_delivered(platform, web, name):
    victim = platform.pids()[name]
    os.kill(victim, signal.SIGKILL)
    until(lambda: platform.pids().get(name) not in {victim, None})
    until(lambda: web.get("/readyz").json()["status"] == "ok")
    pass_a_gate(platform)


def test_jobs_go_on_after_redis_is_wiped(platform):
    with redis.Redis.from_url(platform.redis_url) as broker:
        broker.flushall()
    pass_a_gate(platform)


def test_a_worker_that_was_full_when_redis_died_takes_work_again(platform):
    pass_a_gate(platform)
    pids = platform.pids()
    pool = psutil.Process(pids["gate"]).children()
    with suspended(psutil.Process(pids["serve"])):
        with suspended(*pool), redis.Redis.from_url(platform.redis_url) as broker:
            until(lambda: broker.llen("gate") >= LONGEST_QUEUE)
            os.kill(pids["redis"], signal.SIGKILL)
        # Long enough for the worker to start, and so acknowledge, all that it holds.
        time.sleep(2)
    pass_a_gate(platform)


def test_without_redis_the_platform_is_ready_and_its_metrics_show_the_late_freeze(platform, web):
    pass_a_gate(platform)
    with suspended(psutil.Process(platform.pids()["redis"])):
        ready = web.get("/readyz")
        start = move_over_a_gate(platform, running=True)
        lag = gauge(web, "afrr_freeze_lag_seconds")
    assert (ready.status_code, ready.json()["status"]) == (200, "degraded")
    assert lag > 0
    wait_until_firm(platform, start)
    until(lambda: gauge(web, "afrr_delivery_lag_seconds") == 0)
    assert gauge(web, "afrr_freeze_lag_seconds") == 0


def test_a_stuck_slow_worker_holds_up_no_gate_and_gathers_no_pile_of_sweeps(platform):
    with suspended(psutil.Process(platform.pids()["slow"])):
        pass_a_gate(platform)
        with redis.Redis.from_url(platform.redis_url) as broker:
            until(lambda: broker.llen("slow") >= LONGEST_QUEUE)
            waiting = broker.llen("slow")
            time.sleep(1.5)
            assert broker.llen("slow") == waiting


def test_requests_go_on_when_the_database_has_dropped_their_connections(platform):
    assert platform.elia.get("/bsps").status_code == 200
    with psycopg.connect(platform.database_url) as database:
        database.execute(
            "SELECT pg_terminate_backend(pid, 5000) FROM pg_stat_activity "
            "WHERE backend_type = 'client backend' AND pid <> pg_backend_pid()"
        )
    assert {platform.elia.get("/bsps").status_code for _ in range(10)} == {200}


def test_a_body_that_is_streamed_in_chunks_arrives_whole_or_is_refused(platform):
    parts = iter([b'{"now": "2020-', b'01-01T00:00:00Z"}'])
    answer = platform.elia.put(
        "/clock", content=parts, headers={"Content-Type": "application/json"}
    )
    assert "never goes backward" in answer.json()["title"]
    too_much = (bytes(2**20) for _ in range(51))
    assert platform.elia.post("/bsps", content=too_much).json()["status"] == 413


def test_styles_are_served(web):
    page = web.get("/", follow_redirects=True).text
    style = page.split('rel="stylesheet" href="')[1].split('"')[0]
    assert web.get(style).headers["Content-Type"].startswith("text/css")


def test_the_log_is_json_with_request_ids_and_without_secrets(platform, web):
    answer = platform.elia.get("/bsps/a-private-word?key=another-private-word")
    lines = [json.loads(line) for line in platform.log().splitlines() if line.startswith("{")]
    (line,) = [each for each in lines if each.get("request_id") == answer.headers["X-Request-ID"]]
    assert (line["method"], line["status"]) == ("GET", 404)
    passwords = [
        url.split(":")[2].split("@")[0] for url in (platform.database_url, platform.redis_url)
    ]
    for secret in ["private-word", platform.admin["token"], platform.admin["password"], *passwords]:
        assert secret not in platform.log()
    counted = [each for each in scrape(web) if each.name == "afrr_request_seconds_count"]
    assert any(each.labels["route"] == line["route"] for each in counted)
