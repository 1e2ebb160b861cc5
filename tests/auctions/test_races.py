import time
from concurrent.futures import wait
from datetime import timedelta
from threading import Event

import pytest

from afrr import clock
from afrr.market_time import DAY, at
from auctions.operations import admission, offers
from auctions.operations.closing import close_auction
from tests.auctions.helpers import TUESDAY, bidder, buy, ladder, offer, won
from tests.support.racing import in_thread, together

CLOSURE = at(TUESDAY - DAY, 9)


@pytest.mark.parametrize("locked", [True, False], ids=["with its lock", "control without"])
def test_closing_waits_for_an_offer_that_was_in_time(racing_market, monkeypatch, locked):
    _, api = bidder(racing_market)
    buy(racing_market, 5)
    admitted, go_on = Event(), Event()
    take_lock = offers.lock_bsps

    def dawdle(*bsp_ids):
        admitted.set()
        go_on.wait(30)
        take_lock(*bsp_ids)

    monkeypatch.setattr(offers, "lock_bsps", dawdle)
    if not locked:
        monkeypatch.setattr(admission, "wait_for", lambda *_: None)
    racing_market.move_to(CLOSURE - timedelta(seconds=2), running=True)
    sending = in_thread(lambda: offer(api, ladder((5, 0, 10, 0))))
    assert admitted.wait(30)
    time.sleep(max((CLOSURE - clock.now()).total_seconds(), 0))
    closing = in_thread(lambda: close_auction(TUESDAY, 1))
    assert not wait([closing], timeout=1).done
    go_on.set()
    assert sending.result(30).status_code == 200
    closing.result(30)
    assert bool(won(api)) is locked


def test_two_workers_that_close_at_once_award_once(racing_market):
    alder, api = bidder(racing_market)
    offer(api, ladder((5, 0, 10, 0)))
    buy(racing_market, 5)
    racing_market.move_to(CLOSURE)
    together(*[lambda: close_auction(TUESDAY, 1)] * 2)
    assert (len(won(api)), len(racing_market.notices(alder, "auction-result"))) == (6, 1)
