import pytest

from afrr.market_time import rfc3339
from tests.settlement import scene
from tests.settlement.scene import NINE, STATEMENT, issue
from tests.support.market import rules_of


def dispute(desk, **more):
    body = {"line": "made-available", "reason": "Our bid was lost.", **more}
    return desk.api.post(f"{STATEMENT}/disputes", body)


def answer(market, raised, **body):
    return market.elia.post(f"/disputes/{raised.json()['id']}/answer", {"answer": "Yes.", **body})


def test_a_provisional_statement_cannot_be_disputed(desk):
    assert dispute(desk).status_code == 409


def test_a_dispute_is_taken_through_the_25th_day_after_the_issue(market, desk):
    scene.issued_month(desk)
    market.move_to("2027-04-26T23:59:59+02:00")
    raised = dispute(desk, start=rfc3339(NINE))
    assert (raised.status_code, raised.json()["day"]) == (201, "2027-03-30")
    assert "Our bid was lost." in market.notices(None, "dispute-raised")[0].message
    market.move_to("2027-04-27T00:00:00+02:00")
    assert rules_of(dispute(desk)) == ["dispute-closed"]


def test_a_dispute_names_a_place_in_its_own_month(desk):
    scene.issued_month(desk)
    places = [
        {"day": "2027-04-01"},
        {"day": "2027-03-29", "start": rfc3339(NINE)},
        {"start": "2027-03-30T09:01:00Z"},
    ]
    assert [rules_of(dispute(desk, **each)) for each in places] == [["dispute-place"]] * 3


def test_a_credit_reaches_the_bsp_in_a_new_version_that_can_be_disputed_again(market, desk):
    scene.issued_month(desk)
    raised = dispute(desk)
    market.move_to("2027-05-10T08:00:00Z")
    assert answer(market, raised, upheld=True, credit="15").json()["status"] == "upheld"
    assert answer(market, raised, upheld=False).status_code == 409
    assert len(desk.notices("dispute-answered")) == 1
    corrected = issue(desk, reason="A dispute was upheld.").json()
    assert (corrected["incentives"]["made_available"], corrected["total"]) == ("5.00", "740.68")
    assert dispute(desk).json()["version"] == 2


@pytest.mark.parametrize(("upheld", "credit"), [(False, "1"), (True, "-1"), (True, "0.001")])
def test_a_credit_is_whole_cents_on_a_dispute_that_is_upheld(market, desk, upheld, credit):
    scene.issued_month(desk)
    refused = answer(market, dispute(desk), upheld=upheld, credit=credit)
    assert rules_of(refused) == ["dispute-credit"]
    assert len(desk.api.get("/disputes?status=open").json()["results"]) == 1
