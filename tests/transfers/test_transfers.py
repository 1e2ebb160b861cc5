from datetime import date

import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext

from afrr.direction import Direction
from afrr.market_time import day_period
from tests.support.market import utc
from tests.support.pools import run_deadlines
from tests.support.transfers import at, award
from transfers.queries.obligations import obligations


def kinds(market, bsp):
    return [each.kind for each in market.notices(bsp) if each.kind.startswith("transfer-")]


def test_only_an_accepted_transfer_counts_and_only_in_its_period(market, trio):
    proposal = trio.propose()
    assert (proposal.json()["status"], trio.totals()) == ("proposed", [17, 0, 0])
    assert trio.answer(proposal).json()["status"] == "accepted"
    assert trio.totals("09:45") == trio.totals("11:00") == [17, 0, 0]
    assert trio.totals("10:00") == trio.totals("10:45") == [12, 5, 0]
    assert kinds(market, trio.bsps["alder"]) == ["transfer-accepted"]
    assert kinds(market, trio.bsps["birch"]) == ["transfer-proposed", "transfer-accepted"]


def test_a_taker_with_no_award_can_pass_it_on(trio):
    trio.answer(trio.propose())
    trio.answer(trio.propose("birch", "cedar", 3, start=at("10:30")), "cedar")
    assert (trio.totals("10:15"), trio.totals("10:30")) == ([12, 5, 0], [12, 2, 3])
    assert len(trio.apis["alder"].get("/transfers").json()["results"]) == 1


@pytest.mark.parametrize(("day", "count"), [("2027-03-28", 12), ("2027-10-31", 20)])
def test_a_cctu_has_its_real_hours_when_the_clocks_change(market, trio, day, count):
    award(market, trio.bsps["alder"], day, 1, "up", 5)
    trio.answer(trio.propose(day=day, cctu=1))
    taken = obligations(*day_period(utc(day).date()), trio.bsps["birch"].pk)
    assert [(each.awarded, each.transferred) for each in taken.values()] == [(0, 5)] * count


def test_a_period_is_given_one_way_only(trio):
    assert trio.propose(cctu=3).status_code == 400
    assert trio.propose(cctu=3, day="2027-03-02", start=at("10:00")).status_code == 400


@pytest.mark.parametrize(
    ("by", "verb", "status", "told"),
    [("birch", "reject", "rejected", "alder"), ("alder", "cancel", "cancelled", "birch")],
)
def test_a_rejected_or_cancelled_proposal_is_closed_for_good(market, trio, by, verb, status, told):
    proposal = trio.propose()
    assert trio.answer(proposal, by, verb).json()["status"] == status
    assert trio.answer(proposal).status_code == 409
    assert kinds(market, trio.bsps[told])[-1] == f"transfer-{status}"
    assert trio.totals() == [17, 0, 0]


def test_an_accepted_transfer_is_neither_accepted_again_nor_cancelled(trio):
    proposal = trio.propose()
    trio.answer(proposal)
    assert trio.answer(proposal).status_code == 409
    assert trio.answer(proposal, "alder", "cancel").status_code == 409
    assert trio.totals() == [12, 5, 0]


def test_a_proposal_expires_by_the_clock_and_both_are_told_once_the_job_runs(market, trio):
    proposal, accepted = trio.propose(), trio.propose()
    trio.answer(accepted)
    market.move_to(at("09:30"))
    assert trio.read(proposal, "birch")["status"] == "expired"
    assert trio.answer(proposal, "alder", "cancel").status_code == 409
    listed = market.elia.get("/transfers?status=expired&day=2027-03-02").json()["results"]
    assert [each["id"] for each in listed] == [proposal.json()["id"]]
    run_deadlines("transfer-expiry")
    for code in ("alder", "birch"):
        assert len(market.notices(trio.bsps[code], "transfer-expired")) == 1
    assert trio.read(accepted, "birch")["status"] == "accepted"


def test_obligations_take_two_queries(market, trio, django_assert_num_queries):
    award(market, trio.bsps["alder"], "2027-03-02", 3, "up", 2, price="11.00")
    trio.answer(trio.propose())
    with django_assert_num_queries(2):
        found = obligations(utc("2027-03-01"), utc("2027-04-01"))
    assert len(found) == 16 + 4
    assert found[trio.bsps["alder"].pk, utc(at("10:00")), Direction.UP].total == 14


def test_more_open_proposals_take_no_more_queries_and_each_has_its_own_obstacles(market, trio):
    api, page = trio.apis["birch"], market.signed_in(market.user(trio.bsps["birch"]))

    def queries():
        with CaptureQueriesContext(connection) as made:
            assert api.get("/transfers").status_code == page.get("/transfers").status_code == 200
        return len(made)

    trio.propose(volume=13)
    queries()
    with_one = queries()
    trio.propose(volume=14, start=at("08:00"))
    trio.propose("birch", "alder", 1, by="alder", direction="down", end=at("15:00"))

    assert queries() == with_one
    listed = api.get("/transfers").json()["results"]
    assert [[found["rule"] for found in each["obstacles"]] for each in listed] == [
        ["transfer-over-obligation"],
        ["transfer-over-max"],
        [],
    ]


def test_a_bsp_is_no_counterparty_from_midnight_in_brussels_after_its_contract(market, trio):
    market.bsp("damson", valid_until=date(2027, 3, 1))
    market.move_to(at("00:00"))
    listed = trio.apis["alder"].get("/counterparties").json()["results"]
    assert [each["code"] for each in listed] == ["birch", "cedar"]
