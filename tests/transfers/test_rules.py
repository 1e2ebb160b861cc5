"""Annex 8.A, each rule on both sides of its edge."""

from datetime import date

import pytest

from afrr.models import Suspension
from tests.support.market import rules_of, utc
from tests.support.pools import give_pool, point
from tests.support.transfers import at, award
from transfers.models import Transfer


def test_a_transfer_is_proposed_and_accepted_until_thirty_minutes_before_it(market, trio):
    market.move_to(at("09:29:59.999"))
    first, second = trio.propose(), trio.propose()
    assert trio.answer(first).status_code == 200
    market.move_to(at("09:30:00"))
    assert rules_of(trio.answer(second)) == ["transfer-closed"]
    assert rules_of(trio.propose()) == ["transfer-closed"]
    assert trio.propose(start=at("10:15")).status_code == 201


def test_a_giver_can_give_all_that_it_has_in_every_quarter_hour_and_no_more(trio):
    assert trio.propose(volume=17, end=at("12:00")).status_code == 201
    assert rules_of(trio.propose(volume=18)) == ["transfer-over-obligation"]
    late = trio.propose(volume=1, end=at("12:15")).json()["errors"][0]
    assert "at 12:00 on 2027-03-02 is 0 MW" in late["message"]
    assert rules_of(trio.propose(volume=1, direction="down")) == ["transfer-over-obligation"]


def test_a_taker_can_fill_its_afrr_max_and_no_more(market, trio):
    award(market, trio.bsps["birch"], "2027-03-02", 3, "up", 3)
    assert rules_of(trio.propose(volume=11, by="birch")) == ["transfer-over-max"]
    assert trio.answer(trio.propose(volume=10, by="birch"), "alder").status_code == 200


def test_afrr_max_is_that_of_each_quarter_hour(market, trio):
    give_pool(market, trio.bsps["birch"], point(2, max_up=4.5), start=at("10:45"))
    assert rules_of(trio.propose(by="birch")) == ["transfer-over-max"]
    assert trio.propose(by="birch", end=at("10:45")).status_code == 201


@pytest.mark.parametrize(
    ("terms", "rule"),
    [
        ({"taker": "alder"}, "transfer-party"),
        ({"by": "cedar"}, "transfer-party"),
        ({"taker": "nobody"}, "transfer-party"),
        ({"volume": 0}, "volume-step"),
        ({"volume": -1}, "volume-step"),
        ({"volume": 1.5}, "volume-step"),
        ({"volume": 10**11}, "volume-step"),
        ({"start": at("10:01")}, "quarter-hour"),
        ({"end": at("10:00")}, "quarter-hour"),
        ({"end": "2199-01-01T00:00:00Z"}, "transfer-too-long"),
    ],
)
def test_terms_that_make_no_sense_are_refused(trio, terms, rule):
    assert rules_of(trio.propose(**terms)) == [rule]
    assert not Transfer.objects.exists()


def test_a_run_covers_at_most_thirty_one_days(trio):
    run = {"by": "birch", "start": "2027-05-01T00:00:00Z"}
    assert trio.propose(**run, end="2027-06-01T00:00:00Z").status_code == 201
    assert rules_of(trio.propose(**run, end="2027-06-01T00:15:00Z")) == ["transfer-too-long"]


def test_each_party_has_its_own_verbs(trio):
    proposal = trio.propose()
    for by, verb in [("alder", "accept"), ("alder", "reject"), ("birch", "cancel")]:
        assert rules_of(trio.answer(proposal, by, verb)) == ["transfer-party"]
    assert trio.answer(proposal, "cedar").status_code == 404


@pytest.mark.parametrize("code", ["alder", "birch"])
def test_both_contracts_cover_the_period_when_proposed_and_when_accepted(trio, code):
    contracts = trio.bsps[code].contracts
    contracts.update(valid_until=date(2027, 3, 2))
    proposal = trio.propose()
    assert proposal.status_code == 201
    contracts.update(valid_until=date(2027, 3, 1))
    assert rules_of(trio.propose()) == rules_of(trio.answer(proposal)) == ["contract-invalid"]


def test_a_suspended_bsp_can_give_but_not_take(trio):
    for code in ("alder", "birch"):
        Suspension.objects.create(bsp=trio.bsps[code], start=utc("2027-03-01"), reason="Silent")
    assert rules_of(trio.answer(trio.propose())) == ["contract-invalid"]
    assert trio.answer(trio.propose(taker="cedar"), "cedar").status_code == 200


def test_what_is_found_in_the_takers_position_is_shown_to_the_taker_alone(market, trio):
    proposal = trio.propose(volume=15)
    assert proposal.status_code == 201
    assert proposal.json()["obstacles"] == trio.read(proposal, "alder")["obstacles"] == []
    assert "aFRR max of 13 MW" in trio.read(proposal, "birch")["obstacles"][0]["message"]
    assert "aFRR max of 13 MW" in market.notices(trio.bsps["birch"])[0].message
    assert rules_of(trio.answer(proposal)) == ["transfer-over-max"]
    assert market.notices(trio.bsps["alder"]) == []


def test_a_refused_acceptance_shows_no_figure_of_the_proposer(trio):
    proposal = trio.propose(volume=10)
    trio.answer(trio.propose(taker="cedar", volume=9), "cedar")
    (error,) = trio.answer(proposal).json()["errors"]
    assert error["rule"] == "transfer-over-obligation"
    assert not any(map(str.isdigit, error["message"]))
    assert trio.read(proposal, "birch")["obstacles"] == []
    assert "is 8 MW" in trio.read(proposal, "alder")["obstacles"][0]["message"]
