"""An auction over HTTP, awarded by the real worker of the slow queue."""

import pytest

from tests.auctions.helpers import TABLE_3, ladder
from tests.support.system import until
from tests.system.test_a_day import join, ok

AUCTION = "/auctions/2027-03-10"


@pytest.mark.system
def test_the_worker_turns_an_offer_into_obligations_at_closure(start_platform):
    platform = start_platform(clock="2027-03-01T06:00:00Z")
    alder = join(platform, "alder", 1)
    ok(platform.elia.put(AUCTION, json={"up": 15, "down": 10}))
    offer = {"all_cctu": ladder(*TABLE_3), "single_cctu": []}
    assert ok(alder.put(f"{AUCTION}/bids", json=offer))["rejected"] == 3

    platform.move_to("2027-03-09T08:00:00Z")
    until(lambda: ok(alder.get(f"{AUCTION}/result"))["status"] == "awarded")

    # Bid 14 of Table 3 costs 65.00 € an hour.
    assert ok(alder.get(f"{AUCTION}/result"))["pay"] == "1560.00"
    owed = ok(alder.get("/obligations?day=2027-03-10"))["results"]
    assert len(owed) == 192
    assert {(each["direction"], each["obligation"]) for each in owed} == {("up", 15), ("down", 10)}
