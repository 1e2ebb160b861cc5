"""What surrounds a request: errors, probes, ids and the log."""

import json
import logging
from unittest import mock

import pytest
from django.db import OperationalError
from django.test import Client

from afrr_site.logs import JsonFormatter
from afrr_site.running.ports import free_port


def answer_to_a_clock_that_raises(error):
    with mock.patch("afrr.api.clock.clock.read", side_effect=error):
        return Client(raise_request_exception=False).get("/api/v1/clock")


def logged(message, *arguments, **more):
    record = logging.makeLogRecord({"msg": message, "args": arguments, **more})
    return json.loads(JsonFormatter().format(record))["message"]


@pytest.mark.parametrize("path", ["/api/v1/nothing", "/api/v1/clock/", "/api/v2/clock"])
def test_an_unknown_api_route_is_a_problem(db, client, path):
    answer = client.get(path)
    assert (answer.status_code, answer["Content-Type"]) == (404, "application/problem+json")


def test_an_unknown_page_is_a_page(db, client):
    answer = client.get("/nothing")
    assert (answer.status_code, answer["Content-Type"]) == (404, "text/html; charset=utf-8")


def test_a_crash_is_a_problem_that_names_the_request_and_not_the_cause(db):
    answer = answer_to_a_clock_that_raises(RuntimeError("an inner detail"))
    assert (answer.status_code, answer["Content-Type"]) == (500, "application/problem+json")
    assert answer["X-Request-ID"] in answer.json()["title"]
    assert b"inner detail" not in answer.content


def test_a_database_that_is_away_is_a_503_to_try_again(db):
    answer = answer_to_a_clock_that_raises(OperationalError("connection refused"))
    assert (answer.status_code, answer["Retry-After"]) == (503, "1")
    assert answer["Content-Type"] == "application/problem+json"


def test_a_foreign_host_name_is_refused_but_not_for_a_probe(db, client):
    refused = client.get("/api/v1/clock", headers={"Host": "other.example"})
    assert refused.status_code == 400 and "AFRR_PUBLIC_URL" in refused.json()["title"]
    assert client.get("/healthz", headers={"Host": "other.example"}).status_code == 200


def test_a_database_with_no_market_is_alive_but_not_ready(db, client, settings):
    settings.CELERY_BROKER_URL = f"redis://127.0.0.1:{free_port()}"
    assert client.get("/healthz").status_code == 200
    assert client.get("/readyz").status_code == 503


def test_metrics_need_their_own_token(market, client, settings):
    settings.CELERY_BROKER_URL = f"redis://127.0.0.1:{free_port()}"
    assert client.get("/metrics", headers={"Authorization": "Bearer "}).status_code == 404
    settings.AFRR_METRICS_TOKEN = "for-the-scraper"
    for wrong in ["", "Bearer é", f"Bearer {market.elia.secret}"]:
        assert client.get("/metrics", headers={"Authorization": wrong}).status_code == 401
    text = client.get("/metrics", headers={"Authorization": "Bearer for-the-scraper"}).text
    assert "afrr_database_up 1.0" in text and "afrr_redis_up 0.0" in text


def test_a_callers_request_id_is_kept_only_when_it_is_plain(db, client):
    def answered(given):
        return client.get("/api/v1/clock", headers={"X-Request-ID": given})["X-Request-ID"]

    assert answered("proxy-0001") == "proxy-0001"
    assert len(answered('a "quoted" id')) == 32


@pytest.mark.parametrize(
    "text",
    [
        "Cannot reach redis://:hunter2@127.0.0.1:6379/0",
        "postgresql://afrr:hunter2@database/afrr",
        "host=database password=hunter2",
        "Authorization: Bearer hunter2",
        f"afrr_hunter2{'x' * 36} is unknown",
        "violates a constraint\nDETAIL:  Failing row contains (hunter2).",
    ],
)
def test_secrets_stay_out_of_the_log(text):
    assert "hunter2" not in logged("%s", text)


def test_a_path_with_a_key_in_it_stays_out_of_the_log(rf):
    request = rf.get("/reset/hunter2")
    assert logged("Forbidden: %s", request.path, request=request) == "Forbidden: (no route)"
