import pytest

from afrr.actors import Role
from auctions.queries.results import cleared_rounds
from tests.auctions.helpers import (
    AUCTION,
    TUESDAY,
    bidder,
    buy,
    close,
    ladder,
    offer,
    singles,
    won,
)
from tests.support.market import rules_of


def test_a_shortage_opens_a_second_auction_that_ends_with_a_top_up_per_cctu(market):
    (_, one), (birch, two) = bidder(market, up=8), bidder(market, "birch")
    offer(one, ladder((5, 0, 10, 0)), singles((1, 3, 1)))
    buy(market, 10)
    close(market)
    second = two.get(f"{AUCTION}/result").json()["second_auction"]
    assert (second["status"], second["up"], second["down"]) == ("open", 5, 0)
    assert "open until 16:00 on 2027-03-01" in market.notices(birch, "second-auction")[0].message
    assert rules_of(offer(one, query="?round=1")) == ["auction-closed"]
    assert offer(one, ladder((4, 0, 1, 0))).json()["all_cctu"][0]["rule"] == "capacity-over-max"
    offer(one, ladder((2, 0, 20, 0)))
    assert offer(two, single_cctu=singles((1, 2, 9), (1, 2, 7), (4, 1, 8))).json()["round"] == 2
    close(market, hour=16)
    assert {each[3:] for each in won(one)} == {(5, "10.00"), (2, "20.00")}
    assert [each[1:] for each in won(two)] == [
        (1, "up", 2, "7.00"),
        (1, "up", 1, "9.00"),
        (4, "up", 1, "8.00"),
    ]
    fate = two.get(f"{AUCTION}/bids").json()["single_cctu"][0]["message"]
    assert fate.startswith("1 MW won in the top-up of its CCTU. 1 MW lost")
    (alert,) = market.notices(None, "auction-shortfall")
    assert "unbought: 3 MW up in CCTU 2, 3 MW up in CCTU 3, 2 MW up in CCTU 4" in alert.message
    assert rules_of(offer(two)) == ["auction-closed"]


@pytest.fixture
def failed(market, settings):
    """A BSP and its client, in an auction whose solver ran out of time."""
    alder, api = bidder(market)
    offer(api, ladder((5, 0, 10, 0)))
    buy(market, 5)
    settings.AFRR_AUCTION_SECONDS = 0
    close(market)
    settings.AFRR_AUCTION_SECONDS = 60
    return alder, api


def test_a_solver_that_runs_out_of_time_alerts_elia_and_publishes_nothing(market, failed):
    alder, api = failed
    assert "no optimum within 0 seconds" in market.notices(None, "auction-failed")[0].message
    result = api.get(f"{AUCTION}/result").json()
    assert (result["status"], result["awards"], result["second_auction"]) == ("failed", [], None)
    assert (market.notices(alder), cleared_rounds(TUESDAY)) == ([], [])


def test_staff_open_the_second_auction_for_the_whole_volume(market, failed):
    _, api = failed
    assert market.elia.post(f"{AUCTION}/second-auction").json()["second_auction"]["up"] == 5
    assert market.elia.post(f"{AUCTION}/second-auction").status_code == 409
    assert market.elia.post(f"{AUCTION}/retry").status_code == 409
    offer(api, ladder((5, 0, 12, 0)))
    close(market, hour=16)
    assert api.get(f"{AUCTION}/result").json()["status"] == "awarded"
    assert {each[3:] for each in won(api)} == {(5, "12.00")}


def test_staff_can_run_a_failed_award_again(market, failed):
    assert market.elia.post(f"{AUCTION}/retry").status_code == 202
    market.run_jobs("deadlines-slow")
    assert {each[3:] for each in won(failed[1])} == {(5, "10.00")}


def test_an_award_that_is_late_gives_way_to_the_second_auction_for_good(market):
    _, api = bidder(market)
    offer(api, ladder((5, 0, 10, 0)))
    buy(market, 5)
    market.move_to("2027-03-01T09:29+01:00")
    assert market.elia.post(f"{AUCTION}/second-auction").status_code == 409
    market.move_to("2027-03-01T09:30+01:00")
    assert market.elia.post(f"{AUCTION}/second-auction").status_code == 200
    market.run_jobs("deadlines-slow")
    assert (api.get(f"{AUCTION}/result").json()["status"], won(api)) == ("open", [])


def test_the_days_page_offers_the_fallback_to_contract_managers_alone(market, failed):
    manager = market.signed_in(market.staff)
    auditor = market.signed_in(market.user(None, Role.AUDITOR))
    trader = market.signed_in(market.user(failed[0]))
    assert "Open the second auction" in manager.get(AUCTION).text
    assert "no optimum" in (seen := auditor.get(AUCTION).text) and "Open the second" not in seen
    assert "no optimum" not in trader.get(AUCTION).text
    assert "every BSP is told" in manager.post(AUCTION, {"do": "second"}, follow=True).text
    assert "Your offer in the second auction" in trader.get(AUCTION).text
    assert "Copy your first offer" in trader.get(f"{AUCTION}/bids").text
