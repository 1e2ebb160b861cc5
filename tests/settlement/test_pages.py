import pytest
from django.core.files.uploadedfile import SimpleUploadedFile

from settlement.models import BalanceParty, Dispute, ErroneousData, Statement
from tests.settlement import scene
from tests.settlement.scene import STATEMENT


def test_an_address_that_names_nothing_is_refused_with_a_reason(market, desk):
    trader = market.signed_in(market.user(desk.bsp))
    expected = {
        "?version=x": 400,
        "?version=7": 404,
        "?bsp=birch": 404,
        "/lines/tips": 404,
        "/days/2027-04-01": 404,
        "/days/2027-03-32": 404,
        "/quarter-hours/2027-03-30T08:07:00Z": 404,
        "/quarter-hours/2027-03-30T08:00:00Z": 200,
        "/dispute?day=soon": 400,
    }
    assert {tail: trader.get(STATEMENT + tail).status_code for tail in expected} == expected


@pytest.mark.parametrize("month", ["2000-01", "2199-12"])
def test_the_first_and_the_last_month_have_their_pages(market, desk, month):
    staff = market.signed_in(market.staff)
    tails = ("", "?bsp=alder", "/prices", "/erroneous-data", "/energy-transfer")
    assert {staff.get(f"/statements/{month}{tail}").status_code for tail in tails} == {200}
    assert market.elia.get(f"/settlement/{month}/regulator-report").status_code == 200


def test_a_refused_form_says_why_and_saves_nothing(market, desk):
    scene.place_bids(desk)
    staff, trader = market.signed_in(market.staff), market.signed_in(market.user(desk.bsp))
    prices = SimpleUploadedFile("prices.csv", b"start,up,down\n2027-03-02T10:00:01Z,1,1\n")
    ahead = {"start": "2027-03-30T10:00", "end": "2027-03-30T11:00", "reason": "Noise"}
    party = {"bsp": "alder", "name": "Moss", "valid_from": "2027-03-01", "ean": "1"}
    for client, tail, form, status, words in [
        (staff, "?bsp=alder", {}, 422, "has not ended yet"),
        (staff, "/prices", {"file": prices}, 422, "not on a 4-second time step"),
        (staff, "/erroneous-data", ahead, 422, "has passed"),
        (staff, "/energy-transfer", party, 422, "never been in the pool"),
        (trader, "/dispute", {"line": "capacity", "reason": "Too low"}, 409, "once it is issued"),
        (trader, "/dispute", {"line": "capacity"}, 400, "required"),
    ]:
        answer = client.post(STATEMENT + tail, form)
        assert (answer.status_code, words in answer.text) == (status, True), tail
    assert not any(m.objects.exists() for m in (BalanceParty, Dispute, ErroneousData, Statement))


def test_a_shortfall_opens_to_its_quarter_hour_with_the_sum_written_out(market, desk):
    scene.place_bids(desk)
    market.move_to(scene.TEN)
    trader = market.signed_in(market.user(desk.bsp))
    page = trader.get(f"{STATEMENT}/quarter-hours/2027-03-30T07:00:00Z").text
    assert "1 × (4 ÷ 4) × 20 = 20 €" in page and "Annex 15.A" in page
