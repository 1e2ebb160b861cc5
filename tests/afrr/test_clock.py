from datetime import timedelta

import pytest
from django.db import DatabaseError, transaction
from django.utils import timezone

from afrr import clock
from afrr.actors import PLATFORM
from afrr.models import Installation
from afrr.operations.installation import found, move_clock
from afrr.refusals import Conflict
from tests.support.market import Api, utc


def test_a_sandbox_stands_still_until_it_is_moved(market):
    assert Api().get("/clock").json() == {
        "now": "2027-03-01T06:00:00Z",
        "sandbox": True,
        "running": False,
    }
    market.elia.put("/clock", {"now": "2027-03-02T10:00:00+01:00"})
    assert clock.now() == utc("2027-03-02T09:00")


def test_a_running_sandbox_goes_on_from_where_it_was_put(market):
    market.elia.put("/clock", {"now": "2029-07-02T10:00:00Z", "running": True})
    assert timedelta(0) < clock.now() - utc("2029-07-02T10:00") < timedelta(minutes=1)


def test_the_clock_never_goes_backward(market):
    answer = market.elia.put("/clock", {"now": "2027-03-01T05:59:59Z"})
    assert answer.status_code == 409
    assert answer["Content-Type"] == "application/problem+json"
    assert clock.now() == utc("2027-03-01T06:00")


def test_an_instant_without_an_offset_is_unreadable(market):
    answer = market.elia.put("/clock", {"now": "2027-03-02T10:00:00"})
    assert (answer.status_code, answer.json()["errors"][0]["field"]) == (400, "now")


def test_a_real_market_keeps_real_time_for_good(db):
    found(sandbox=False)
    assert abs(clock.now() - timezone.now()) < timedelta(minutes=1)
    with pytest.raises(Conflict):
        move_clock(actor=PLATFORM, to=None, running=False)
    with pytest.raises(DatabaseError), transaction.atomic():
        Installation.objects.update(sandbox=True)
