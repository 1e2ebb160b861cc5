from datetime import timedelta

from django.db import connection
from django.db.models import F

from afrr.models import RequestCount
from tests.support.market import Api
from tests.support.racing import together


def test_past_its_limit_a_token_waits_for_the_next_minute_and_others_do_not(market, settings):
    settings.AFRR_RATE_LIMIT = 2
    bsp = market.bsp()
    client = market.api(bsp)
    assert [client.get("/bsps")["X-RateLimit-Remaining"] for _ in range(2)] == ["1", "0"]
    RequestCount.objects.update(since=F("since") - timedelta(seconds=20))
    refused = client.get("/bsps")
    assert (refused.status_code, refused["Content-Type"]) == (429, "application/problem+json")
    assert 0 < int(refused["Retry-After"]) <= 40
    assert market.api(bsp).get("/bsps").status_code == 200
    RequestCount.objects.update(since=F("since") - timedelta(seconds=40))
    assert client.get("/bsps")["X-RateLimit-Remaining"] == "1"


def test_callers_without_a_token_are_counted_by_address(market, settings):
    settings.AFRR_PUBLIC_RATE_LIMIT = 1
    addresses = ["192.0.2.1", "192.0.2.2", "192.0.2.1", "2001:db8::1", "2001:db8::2"]
    answers = [Api().get("/clock", REMOTE_ADDR=address).status_code for address in addresses]
    assert answers == [200, 200, 429, 200, 429]


def test_racing_requests_are_each_counted_and_later_commits_stay_durable(racing_market, settings):
    settings.AFRR_RATE_LIMIT = 25

    def ten():
        client = Api(racing_market.elia.secret)
        return [client.get("/clock").status_code for _ in range(10)]

    statuses = [status for run in together(ten, ten, ten, ten) for status in run]
    assert (statuses.count(200), statuses.count(429)) == (25, 15)
    with connection.cursor() as cursor:
        cursor.execute("SET synchronous_commit = on")
        racing_market.elia.get("/clock")
        cursor.execute("SHOW synchronous_commit")
        assert cursor.fetchone() == ("on",)
        cursor.execute("RESET synchronous_commit")
