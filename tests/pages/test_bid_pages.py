import pytest

from afrr.actors import Role
from bids.models import BidGroup, Cri
from tests.support.bids import DAY, GATE, TEN, Desk, row
from tests.support.pools import ean, point

QUARTER_PAST = "2027-03-02T09:15:00Z"


@pytest.mark.parametrize(
    "query", ["day=soon", "day=9999-12-31", "start=2027-03-02T09:07:00Z", "start=0001-01-01T00:00Z"]
)
def test_a_day_or_start_that_cannot_be_read_is_said_so(market, query):
    client = market.signed_in(market.staff)
    for path in ("/bids", "/control-room"):
        assert client.get(f"{path}?{query}").status_code == 400


def test_a_points_name_stays_text_on_every_page_that_shows_it(market):
    desk = Desk(market, points=[point(1, name="</script><b>x")], groups={"battery": [1]})
    client = market.signed_in(market.user(desk.bsp))
    for path in ("/bids", "/bids/new", "/outages", "/bid-groups", "/supporting-groups"):
        page = client.get(path).content.decode()
        assert "&lt;/script&gt;&lt;b&gt;x" in page
        assert "<b>x" not in page


def test_the_stamp_changes_with_a_bsps_own_bids_and_not_with_anothers(market):
    alder, birch = Desk(market), Desk(market, "birch", first=11)
    client = market.signed_in(market.user(alder.bsp))

    def stamp():
        return client.get(f"/bids/stamp?day={DAY}").content

    before = stamp()
    birch.accept(row())
    assert stamp() == before
    alder.accept(row())
    assert stamp() != before


def test_the_form_for_a_new_group_does_not_overwrite_one_that_exists(market):
    desk = Desk(market)
    client = market.signed_in(market.user(desk.bsp))
    form = {"name": "battery", "delivery_points": [ean(2)]}
    assert client.post("/bid-groups", form).status_code == 409
    assert BidGroup.objects.get(name="battery").points == [ean(1)]
    assert client.post("/bid-groups?edit=battery", form).status_code == 302
    assert BidGroup.objects.get(name="battery").points == [ean(2)]


def test_a_group_is_retired_only_once_it_has_no_open_bid(market):
    desk = Desk(market)
    desk.accept(row())
    client = market.signed_in(market.user(desk.bsp))
    answers = [client.post("/bid-groups", {"retire": name}) for name in ("battery", "chiller")]
    assert [answer.status_code for answer in answers] == [409, 302]
    assert [group.name for group in BidGroup.objects.filter(retired=True)] == ["chiller"]


def test_a_partial_outage_is_only_shown_until_it_is_confirmed(market):
    desk = Desk(market)
    desk.accept(row())
    client = market.signed_in(market.user(desk.bsp))
    form = {"delivery_point": ean(1), "start": TEN, "end": QUARTER_PAST, "remaining_mw": "4,5"}
    assert "10 → <b>4</b>" in client.post("/outages", form).content.decode()
    assert desk.bids()[0]["volume"] == 10
    assert client.post("/outages", {**form, "remaining_mw": "-1", "confirm": ""}).status_code == 400
    assert client.post("/outages", {**form, "confirm": ""}).status_code == 302
    assert desk.bids()[0]["volume"] == 4


def test_a_cri_that_ends_before_it_starts_is_refused_in_the_control_room(market):
    Desk(market)
    form = {"zone": "North", "direction": "up", "level": "high", "start": QUARTER_PAST, "end": TEN}
    answer = market.signed_in(market.staff).post(f"/control-room?day={DAY}", form)
    assert answer.status_code == 400
    assert "Until: Choose an end after the start." in answer.content.decode()
    assert not Cri.objects.exists()


def test_an_auditor_sees_the_control_room_without_its_controls(market):
    Desk(market).accept(row())
    market.move_to(GATE)
    pages = {
        role: market.signed_in(market.user(None, role)).get("/control-room").content.decode()
        for role in (Role.AUDITOR, Role.DISPATCHER)
    }
    assert all("alder · battery" in page for page in pages.values())
    for control in ('data-open="withhold"', 'data-open="overload"', 'id="cri-form"'):
        assert control in pages[Role.DISPATCHER]
        assert control not in pages[Role.AUDITOR]
