"""An award that never finishes ends in a retry or an alert."""

from datetime import timedelta
from unittest.mock import Mock, patch

import pytest

from afrr.market_time import DAY
from afrr.models import Deadline
from auctions.operations import closing, watching
from tests.auctions.helpers import AUCTION, TUESDAY, bidder, buy, close, ladder, offer, won


@pytest.fixture
def api(market):
    _, api = bidder(market)
    offer(api, ladder((5, 0, 10, 0)))
    buy(market, 5)
    return api


def late_alerts(market, instant):
    market.move_to(instant)
    with patch.object(watching, "CATCHING_UP", timedelta()):
        market.run_jobs("watch-awards")
    return [notice.message for notice in market.notices(None, "auction-late")]


def test_a_worker_that_dies_in_the_solver_is_reported_once_and_its_award_is_run_again(market, api):
    with patch.object(closing, "clear", Mock(side_effect=SystemExit)), pytest.raises(SystemExit):
        close(market)
    assert late_alerts(market, "2027-03-01T09:29+01:00") == []
    (alert,) = late_alerts(market, "2027-03-01T09:30+01:00")
    assert "due at 09:30 on 2027-03-01" in alert and "open the second auction" in alert
    assert late_alerts(market, "2027-03-01T10:00+01:00") == [alert]
    market.run_jobs("deadlines-slow")
    assert {each[3:] for each in won(api)} == {(5, "10.00")}


def test_a_second_auction_without_an_award_is_reported_too(market, api):
    buy(market, 6)
    close(market)
    assert late_alerts(market, "2027-03-01T16:29+01:00") == []
    assert "second auction for 2027-03-02" in late_alerts(market, "2027-03-01T16:30+01:00")[0]


def test_a_jump_of_the_clock_past_the_award_is_no_cause_for_alarm(market, api):
    market.run_jobs("deadlines-slow")
    market.move_to("2027-03-01T12:00+01:00")
    market.run_jobs("watch-awards", "deadlines-slow")
    assert late_alerts(market, "2027-03-01T12:01+01:00") == []


def test_an_award_that_keeps_breaking_off_fails_aloud_and_holds_up_no_later_day(market, api):
    with patch.object(closing, "record_awards", Mock(side_effect=OSError("disk"))) as broken:
        for _ in range(6):
            close(market)
            Deadline.objects.update(retry_at=None)
    assert (broken.call_count, api.get(f"{AUCTION}/result").json()["status"]) == (5, "failed")
    assert "OSError('disk')" in market.notices(None, "auction-failed")[0].message
    offer(api, ladder((5, 0, 10, 0)), day=TUESDAY + DAY)
    close(market, TUESDAY + DAY)
    assert len(won(api, TUESDAY + DAY)) == 6
