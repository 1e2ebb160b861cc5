from datetime import date

import pytest

from afrr.market_time import DAY, at, day_period
from afrr.models import Deadline, ParameterValue
from auctions.models import Clearing, Verdict
from auctions.operations import telling
from auctions.operations.closing import close_auction
from auctions.queries.results import cleared_rounds
from tests.auctions.helpers import (
    AUCTION,
    PROVIDER_1,
    PROVIDER_2,
    TABLE_3,
    TUESDAY,
    all_day,
    bidder,
    buy,
    close,
    ladder,
    offer,
    singles,
    won,
)
from transfers.models import Award
from transfers.queries.obligations import obligations


def test_the_contracts_example_goes_from_bids_to_obligations_and_notices(market):
    (alder, one), (birch, two) = bidder(market), bidder(market, "birch")
    offer(one, single_cctu=singles(*PROVIDER_1))
    offer(two, single_cctu=singles(*PROVIDER_2))
    buy(market, 2)
    assert (one.get(f"{AUCTION}/result").json()["status"], cleared_rounds(TUESDAY)) == ("open", [])
    close(market)
    result = one.get(f"{AUCTION}/result").json()
    assert (result["status"], result["pay"], result["second_auction"]) == (
        "awarded",
        "100.00",
        None,
    )
    assert won(one) == [("alder", cctu, "up", mw, "5.00") for cctu, mw in [(1, 2), (2, 2), (5, 1)]]
    assert won(market.elia) == won(one) + won(two)
    held = obligations(*day_period(TUESDAY), alder.pk)
    assert (len(held), held[alder.pk, at(TUESDAY, 16), "up"].total) == (48, 1)
    (notice,) = market.notices(birch, "auction-result")
    assert "You won capacity for 280.00 €" in notice.message
    assert {each["bsp"] for each in notice.data["awards"]} == {"birch"}
    bids = one.get(f"{AUCTION}/bids").json()["single_cctu"]
    assert [bid["awarded"] for bid in bids] == [2, 0, 2, 0, 1]
    assert bids[2]["message"].startswith("2 MW won in the cheapest selection (step 2). 1 MW lost")
    steps = market.elia.get(f"{AUCTION}/steps").json()["steps"]
    assert [run["price"] for run in steps["step1"]["up"]] == ["7.50", "8.33", "8.50", "8.67"]
    assert steps["step3"]["up"]["reference_cost"] == "7.9150"
    assert [len(each.bids) for each in cleared_rounds(TUESDAY)[0].offers] == [5, 5]


def test_a_rejected_bid_never_wins_however_cheap(market):
    _, api = bidder(market)
    offer(api, ladder(*TABLE_3))
    buy(market, 5, 10)
    close(market)
    assert {each[2:] for each in won(api)} == {("up", 5, "3.20"), ("down", 10, "2.00")}


@pytest.mark.parametrize(("day", "hours"), [(date(2027, 3, 28), 23), (date(2027, 10, 31), 25)])
def test_a_day_on_which_the_clocks_change_pays_for_its_real_hours(market, day, hours):
    alder, api = bidder(market)
    market.move_to(at(day - DAY, 8))
    offer(api, ladder((5, 0, 10, 0)), all_day(1, 3, "down"), day=day)
    buy(market, 5, 1, day=day)
    market.move_to(at(day - DAY, 9))
    close_auction(day, 1)
    result = api.get(f"/auctions/{day}/result").json()
    assert (result["pay"], result["awards"][0]["hours"]) == (f"{53 * hours}.00", hours - 20)
    assert len(obligations(*day_period(day), alder.pk)) == 2 * 4 * hours


def test_without_any_volumes_staff_are_reminded_and_then_nothing_is_bought(market):
    _, api = bidder(market)
    offer(api, ladder((5, 0, 10, 0)), day=TUESDAY + DAY)
    close(market, TUESDAY + DAY, hour=7)
    assert "2027-03-03" in market.notices(None, "auction-volumes-due")[0].message
    close(market, TUESDAY + DAY)
    assert won(api, TUESDAY + DAY) == []
    assert "2027-03-03" in market.notices(None, "auction-no-volumes")[-1].message


def test_after_a_jump_of_the_clock_auctions_clear_in_order_and_past_days_alert_no_one(market):
    alder, api = bidder(market)
    buy(market, 5)
    offer(api, ladder((5, 0, 10, 0)), day=TUESDAY + 2 * DAY)
    market.move_to("2027-03-12T20:00")
    market.run_jobs("deadlines-slow")
    assert len(won(api, TUESDAY + 2 * DAY)) == 6
    assert not Deadline.objects.filter(kind__startswith="auction", failures__gt=0)
    assert market.notices(alder, "second-auction") == []
    short = market.notices(None, "auction-shortfall")
    assert [notice.data["day"] for notice in short] == ["2027-03-12", "2027-03-13"]


def test_closing_twice_awards_once(market):
    offer(bidder(market)[1], ladder((5, 0, 10, 0)))
    buy(market, 5)
    close(market)
    close_auction(TUESDAY, 1)
    assert Award.objects.count() == 6


def test_an_award_that_breaks_off_leaves_nothing_behind(market, monkeypatch):
    offer(bidder(market)[1], ladder((5, 0, 10, 0)))
    buy(market, 5)
    market.move_to("2027-03-01T08:00")
    monkeypatch.setattr(telling, "results", lambda *_: 1 / 0)
    with pytest.raises(ZeroDivisionError):
        close_auction(TUESDAY, 1)
    assert [model.objects.count() for model in (Award, Clearing, Verdict)] == [0, 0, 0]


def test_a_later_closing_hour_and_another_factor_hold_from_their_day(market):
    _, api = bidder(market)
    offer(api, ladder((5, 0, 10, 0)), all_day(5, 11))
    buy(market, 5)
    market.run_jobs("deadlines-slow")
    for name, value in [("auction_closes_hour", 10), ("rc_factor_up", 105)]:
        ParameterValue.objects.create(name=name, value=value, valid_from=TUESDAY)
    close(market)
    assert api.get(f"{AUCTION}/result").json()["status"] == "open"
    close(market, hour=10)
    assert {each[3:] for each in won(api)} == {(5, "10.00")}
