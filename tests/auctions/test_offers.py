from datetime import date

import pytest

from afrr.models import Bsp, Contract, Suspension
from tests.auctions.helpers import (
    AUCTION,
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
from tests.support.market import Api, rules_of, utc
from tests.support.transfers import award

ONE_BID = ladder((5, 0, "4.00", "0"))


@pytest.fixture
def api(market):
    return bidder(market)[1]


def test_an_offer_is_stored_whatever_its_standing_and_answered_with_its_validation(api):
    answer = offer(api, ladder(*TABLE_3), singles((2, 3, 7.5))).json()
    rejected = {n: bid["rule"] for n, bid in enumerate(answer["all_cctu"], 1) if not bid["valid"]}
    assert rejected == {7: "capacity-cost", 11: "capacity-step", 15: "capacity-step"}
    assert answer["all_cctu"][14]["total_cost"] == "68.90"
    (single,) = answer["single_cctu"]
    assert (single["price"], single["valid"], single["rule"]) == ("7.50", True, None)
    assert api.get(f"{AUCTION}/bids").json() == answer
    assert api.put(f"{AUCTION}/bids", answer).json() == answer


def test_a_bid_left_as_it_was_keeps_its_time_and_so_wins_a_tie(market, api):
    _, birch = bidder(market, "birch")
    offer(api, single_cctu=all_day(1, 5))
    offer(birch, single_cctu=all_day(1, 5))
    market.move_to("2027-03-01T07:00")
    changed = singles((1, 2, 5)) + all_day(1, "5.00")[1:]
    times = [bid["submitted_at"] for bid in offer(api, single_cctu=changed).json()["single_cctu"]]
    assert times == ["2027-03-01T07:00:00Z"] + ["2027-03-01T06:00:00Z"] * 5
    buy(market, 1)
    close(market)
    assert [(bsp, cctu) for bsp, cctu, *_ in won(market.elia)] == [
        *(("alder", cctu) for cctu in range(2, 7)),
        ("birch", 1),
    ]


@pytest.mark.parametrize(
    ("all_cctu", "single_cctu", "rule", "field"),
    [
        (ladder((2.5, 0, 1, 0)), [], "volume-step", "up"),
        (ladder((5, -5, 1, 1)), [], "volume-step", "down"),
        ([], singles((1, 0, 1)), "volume-step", "volume"),
        ([], singles((1, 1, "1.005")), "price-decimals", "price"),
        (ladder((5, 0, "4.000000000000000000000000000001", 0)), [], "price-decimals", "price_up"),
        ([], singles((1, 1, -1)), "price-limit", "price"),
        ([], singles((1, 1, 15_000.01)), "price-limit", "price"),
    ],
)
def test_a_refused_request_leaves_the_earlier_offer(api, all_cctu, single_cctu, rule, field):
    earlier = offer(api, ONE_BID).json()
    answer = offer(api, all_cctu, single_cctu)
    (error,) = answer.json()["errors"]
    assert (answer.status_code, error["rule"], error["field"]) == (422, rule, field)
    assert api.get(f"{AUCTION}/bids").json() == earlier


def test_what_cannot_be_read_is_a_400_that_changes_nothing(api):
    earlier = offer(api, ONE_BID).json()
    single = '{{"single_cctu": [{{"cctu": {}, "direction": {}, "volume": {}, "price": {}}}]}}'
    for body in [
        "{}",
        "[]",
        '{"all_cctu": [], "singles": []}',
        '{"all_cctu": null}',
        '{"all_cctu": [5]}',
        '{"all_cctu": [{"up": 5, "down": 0}]}',
        '{"all_cctu": [], "round": 1e99999999999999999999}',
        '{"all_cctu": [' + "[" * 100_000,
        single.format(7, '"up"', 1, 1),
        single.format(1, '["up"]', 1, 1),
        single.format(1, '"up"', "true", 1),
        single.format(1, '"up"', "1e400", 1),
        single.format(1, '"up"', 1, "NaN"),
        single.format(1, '"up"', 1, '"1\\u0000"'),
    ]:
        answer = api.put(f"{AUCTION}/bids", body, content_type="application/json")
        assert answer.status_code == 400, body[:80]
    assert offer(api, ONE_BID, day="2027-02-30").status_code == 400
    assert offer(api, ONE_BID, day="0001-01-01").status_code == 400
    assert api.get(f"{AUCTION}/bids").json() == earlier


def test_an_auction_takes_bids_from_14_days_before_until_nine_the_day_before(market, api):
    assert offer(api, ONE_BID, day="2027-03-15").status_code == 200
    assert rules_of(offer(api, ONE_BID, day="2027-03-16")) == ["auction-closed"]
    market.move_to("2027-03-01T08:59:59.999+01:00")
    assert offer(api, ONE_BID).status_code == 200
    market.move_to("2027-03-01T09:00+01:00")
    assert rules_of(offer(api)) == ["auction-closed"]
    assert rules_of(market.elia.put(AUCTION, {"up": 1, "down": 1})) == ["auction-closed"]
    market.move_to("2027-03-02T00:00+01:00")
    assert offer(api, ONE_BID, day="2027-03-16").status_code == 200


def test_a_bsp_bids_only_with_a_contract_of_five_working_days_and_a_passed_test(market, api):
    Contract.objects.update(signed_on=date(2027, 2, 23))
    assert rules_of(offer(api, ONE_BID)) == ["contract-invalid"]
    Contract.objects.update(signed_on=date(2027, 2, 22))
    assert offer(api, ONE_BID).status_code == 200
    Bsp.objects.update(communication_test_passed=False)
    assert rules_of(offer(api, ONE_BID)) == ["contract-invalid"]
    assert offer(api).json()["all_cctu"] == []


def test_the_bids_of_a_bsp_that_is_suspended_by_closure_are_rejected(market):
    alder, api = bidder(market)
    offer(api, ONE_BID)
    Suspension.objects.create(bsp=alder, start=utc("2027-03-01T06:00"), auctions_only=True)
    assert rules_of(offer(api, ONE_BID)) == ["contract-invalid"]
    buy(market, 5)
    close(market)
    assert won(market.elia) == []
    assert api.get(f"{AUCTION}/bids").json()["all_cctu"][0]["rule"] == "contract-invalid"


def test_capacity_that_is_sold_already_cannot_be_offered_again(market):
    alder, api = bidder(market, up=10)
    award(market, alder, TUESDAY, 3, "up", 6)
    (bid,) = offer(api, ONE_BID).json()["all_cctu"]
    assert bid["rule"] == "capacity-over-max"
    assert "10 MW, of which you have sold 6 MW there" in bid["message"]


def test_a_dry_run_answers_the_same_and_saves_nothing(api):
    assert offer(api, ladder(*TABLE_3), query="?dry_run=true").json()["rejected"] == 3
    assert api.get(f"{AUCTION}/bids").json()["version"] == 0


def test_an_offer_that_a_colleague_changed_meanwhile_is_not_overwritten(api):
    assert offer(api, ONE_BID, query="?replaces=0").json()["version"] == 1
    assert offer(api, query="?replaces=0").status_code == 412
    assert offer(api, query="?replaces=1").json()["version"] == 2


def test_the_ladder_helper_gives_table_2(api):
    rungs = api.get(f"{AUCTION}/ladder?up=15&down=14").json()["all_cctu"]
    assert [(rung["up"], rung["down"]) for rung in rungs] == [bid[:2] for bid in TABLE_3]
    assert api.get(f"{AUCTION}/ladder?up=10000&down=10000").status_code == 413


def test_the_calendar_is_public_and_carries_volumes_forward(market):
    buy(market, 100, 90)
    buy(market, 7, 7, day="2027-03-04")
    buy(market, 80, 70, day="2027-03-04")
    days = Api().get("/auctions?days=4").json()["results"]
    assert [(each["status"], each["up"], each["volumes_of"]) for each in days] == [
        ("not-held", None, None),
        ("open", 100, "2027-03-02"),
        ("open", 100, "2027-03-02"),
        ("open", 80, "2027-03-04"),
    ]
    summer = market.elia.get("/auctions/2027-03-29").json()
    assert (summer["status"], summer["down"]) == ("upcoming", 70)
    assert (summer["opens_at"], summer["closes_at"], summer["award_due"]) == (
        "2027-03-14T23:00:00Z",
        "2027-03-28T07:00:00Z",
        "2027-03-28T07:30:00Z",
    )
