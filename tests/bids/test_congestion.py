"""CRI, overloads and filtering (II.11.20 to II.11.23, BR 10)."""

import pytest

from tests.support.bids import GATE, TEN, Desk, row
from tests.support.market import rules_of, utc
from tests.support.pools import ean, point
from tests.support.transfers import award

ELEVEN = "2027-03-02T10:00:00Z"


@pytest.fixture
def desk(market):
    return Desk(market, points=[point(1), point(2, zone="South"), point(3)])


def set_cri(market, level="high", start=TEN, end=ELEVEN, zone="North", direction="up"):
    body = {"zone": zone, "direction": direction, "start": start, "end": end, "level": level}
    response = market.elia.post("/cri", body)
    assert response.status_code == 201, response.json()


def overload(market, direction="up"):
    return market.elia.post("/overloads", {"zone": "north", "direction": direction}).json()


def unavailable(desk):
    return [
        (b["group"], b["direction"], b["start"][11:16]) for b in desk.bids() if not b["available"]
    ]


@pytest.mark.parametrize("level", ["medium", "high"])
def test_a_contracted_bid_in_a_congested_zone_cannot_be_new_or_larger(desk, market, level):
    held, free = {"contracted": True}, "2027-03-02T09:15:00Z"
    desk.accept(row(**held), row(start=free))
    set_cri(market, level)

    refused = [
        row(volume=11),
        row(start="2027-03-02T09:45:00Z", **held),
        row(start=free, **held),
        row(delivery_points=[ean(1), ean(3)]),
    ]
    allowed = [
        row(volume=9),
        row(price="1"),
        row(direction="down", **held),
        row(start=free, volume=20),
        row(start=ELEVEN, **held),
        row("chiller", **held),
        row(delivery_points=[ean(1), ean(2)]),
    ]
    assert [desk.broken(bid) for bid in refused] == [["cri-contracted"]] * len(refused)
    assert [desk.broken(bid) for bid in allowed] == [[]] * len(allowed)


def test_a_later_entry_overrides_an_earlier_one_where_they_overlap(desk, market):
    set_cri(market)
    set_cri(market, "low", "2027-03-02T09:15:00Z", "2027-03-02T09:45:00Z")

    cells = desk.api.get("/cri?day=2027-03-02").json()["results"]

    assert [cell["start"][11:16] for cell in cells] == ["09:00", "09:45"]
    assert desk.broken(row(start="2027-03-02T09:15:00Z", contracted=True)) == []


def test_a_cri_that_ends_before_it_starts_is_refused(market):
    body = {"zone": "North", "direction": "up", "start": ELEVEN, "end": TEN, "level": "high"}

    assert rules_of(market.elia.post("/cri", body)) == ["cri-period"]


def test_a_cri_warns_only_those_with_an_open_bid_there_once_and_filters_nothing(desk, market):
    other = Desk(market, "birch", first=11)
    desk.accept(row(), row("chiller"))
    other.accept(row(direction="down"), row(start=ELEVEN))

    set_cri(market)
    set_cri(market)

    (notice,) = desk.notices("cri-warning")
    assert [bid["group"] for bid in notice.data["bids"]] == ["battery"]
    assert other.notices("cri-warning") == unavailable(desk) == []


def test_an_overload_filters_until_its_cri_ends_and_the_bids_still_count(desk, market, controller):
    award(market, desk.bsp, "2027-03-02", 3, "up", 10)
    until = {"end": "2027-03-02T09:45:00Z"}
    desk.accept(row(contracted=True, **until), row(direction="down"), row("chiller"))
    set_cri(market, start="2027-03-02T08:00:00Z", end="2027-03-02T09:30:00Z")
    set_cri(market, start=ELEVEN, end="2027-03-02T11:00:00Z")
    market.move_to(GATE)
    market.run_jobs("freeze")

    assert overload(market)["end"] == "2027-03-02T09:30:00Z"
    desk.accept(row(start=ELEVEN))
    market.run_jobs("freeze")

    assert unavailable(desk) == [("battery", "up", "09:00"), ("battery", "up", "09:15")]
    assert controller.listed("group", "unavailable_reason") == [
        ("battery", "congestion"),
        ("chiller", None),
    ]
    assert desk.cover()["made_available"] == 10


def test_filtering_follows_a_cri_that_is_extended_or_ended_and_never_comes_back(desk, market):
    desk.accept(row())
    set_cri(market, start="2027-03-02T08:00:00Z", end=TEN)
    market.move_to(GATE)
    overload(market)
    assert unavailable(desk) == []

    set_cri(market)
    desk.accept(row(start="2027-03-02T09:30:00Z"))
    assert [start for _, _, start in unavailable(desk)] == ["09:00", "09:30"]

    set_cri(market, "low", start=GATE)
    assert unavailable(desk) == []
    set_cri(market)
    assert unavailable(desk) == []


def test_an_overload_without_a_cri_filters_nothing(desk, market):
    desk.accept(row())
    set_cri(market)

    assert overload(market)["end"] is None
    assert unavailable(desk) == []


def test_ten_minutes_before_the_quarter_hour_the_bsp_is_told_what_is_unavailable(desk, market):
    desk.accept(row(), row("chiller"))
    set_cri(market)
    market.move_to(GATE)
    overload(market)

    market.move_to("2027-03-02T08:49:59Z")
    market.run_jobs("deadlines-gate")
    assert desk.notices("bids-unavailable") == []
    market.move_to("2027-03-02T08:52:00Z")
    market.run_jobs("deadlines-gate")

    (notice,) = desk.notices("bids-unavailable")
    assert notice.created_at == utc("2027-03-02T08:50Z")
    assert [bid["group"] for bid in notice.data["bids"]] == ["battery"]


def test_an_overload_after_that_time_is_told_at_once_and_only_once(desk, market):
    desk.accept(row())
    set_cri(market)
    market.move_to("2027-03-02T08:50:00Z")

    overload(market)
    assert len(desk.notices("bids-unavailable")) == 1
    market.run_jobs("deadlines-gate")
    assert len(desk.notices("bids-unavailable")) == 1


def test_by_the_gate_a_bsp_is_told_which_supporting_points_a_cri_touches(desk, market):
    entry = {"start": TEN, "delivery_points": [ean(1), ean(2)]}
    desk.api.post("/supporting-groups", {"entries": [entry]})
    set_cri(market)

    market.move_to(GATE)
    market.run_jobs("deadlines-gate")

    (notice,) = desk.notices("supporting-points-unavailable")
    assert notice.data["delivery_points"] == {"up": [ean(1)], "down": []}
    (listed,) = desk.api.get("/supporting-groups").json()["results"]
    assert listed["unavailable"] == notice.data["delivery_points"]


def test_a_cri_after_the_gate_tells_of_supporting_points_at_once_and_only_of_news(desk, market):
    entry = {"start": TEN, "delivery_points": [ean(1), ean(2)]}
    desk.api.post("/supporting-groups", {"entries": [entry]})
    market.move_to(GATE)

    set_cri(market, "medium")
    set_cri(market, "high")
    market.run_jobs("deadlines-gate")
    set_cri(market, zone="South")

    told = desk.notices("supporting-points-unavailable")
    assert [each.data["delivery_points"]["up"] for each in told] == [[ean(1)], [ean(1), ean(2)]]
