import pytest
from django.core.files.uploadedfile import SimpleUploadedFile

from bids.models import StagedUpload
from tests.support.bids import GATE, row
from tests.support.documents import document, series

TABLE = "day,time,group,direction,volume,price\n2027-03-02,10:00,battery,up,10,85.50\n"


@pytest.fixture
def trader(desk, market):
    return market.signed_in(market.user(desk.bsp))


def look_at(trader, text):
    file = SimpleUploadedFile("bids.csv", text.encode())
    return trader.post("/upload", {"file": file}, follow=True)


def save(trader, preview, **more):
    return trader.post(preview.request["PATH_INFO"], {"seen": preview.context["seen"], **more})


def test_nothing_is_saved_until_the_trader_confirms_and_a_second_click_saves_nothing(desk, trader):
    preview = look_at(trader, TABLE)
    assert desk.bids() == []
    assert save(trader, preview).status_code == 302
    desk.accept(row(volume=3))
    assert save(trader, preview).status_code == 302
    assert [bid["volume"] for bid in desk.bids()] == [3]


def test_a_bid_that_changed_since_the_preview_is_not_overwritten_unseen(desk, trader):
    preview = look_at(trader, TABLE)
    desk.accept(row(volume=3))
    again = save(trader, preview)
    assert (again.status_code, desk.bids()[0]["volume"]) == (409, 3)
    assert "<del>3</del> <ins>10</ins>" in again.text
    assert (save(trader, again).status_code, desk.bids()[0]["volume"]) == (302, 10)


def test_a_gate_that_closes_after_the_preview_refuses_the_file(desk, market, trader):
    preview = look_at(trader, TABLE)
    market.move_to(GATE)
    late = save(trader, preview)
    assert (late.status_code, desk.bids()) == (422, [])
    assert "gate-closed" in late.text


def test_a_file_with_errors_is_saved_in_part_only_on_request(desk, trader):
    preview = look_at(trader, f"{TABLE}2027-03-02,10:15,battery,up,<b>,1\n")
    assert "“&lt;b&gt;” is not a number" in preview.text
    assert (save(trader, preview).status_code, desk.bids()) == (400, [])
    assert (save(trader, preview, partial="true").status_code, len(desk.bids())) == (302, 1)


def test_a_document_goes_through_the_page_once(desk, trader):
    save(trader, look_at(trader, document(series())))
    assert len(desk.bids()) == 1
    assert "taken before" in look_at(trader, document(series())).text


def test_an_unreadable_file_says_why_and_only_the_last_five_files_are_kept(trader):
    for _ in range(6):
        assert "There is no column “direction”" in look_at(trader, "a,b\n1,2\n").text
    assert StagedUpload.objects.count() == 5
