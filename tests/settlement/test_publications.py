import pytest
from django.test import Client

from afrr.market_time import QUARTER_HOUR, rfc3339
from tests.settlement import scene
from tests.support.bids import Desk, row
from tests.support.market import Api
from tests.support.pools import ean

NOON = "2027-03-27T11:00:00Z"


def published(name="energy-bids", day="2027-03-27"):
    return Api().get(f"/public/{name}?day={day}").json()["results"]


def terms(rows, *names):
    return [tuple(each[name] for name in names) for each in rows]


@pytest.mark.parametrize("senders", [("alder", "birch"), ("birch", "alder")])
def test_bids_are_published_alike_whoever_sent_which_and_when(market, senders):
    first, second = (Desk(market, code, first=1 + 2 * n) for n, code in enumerate(senders))
    volumes = (9, 5) if senders[0] == "alder" else (5, 9)
    for desk, volume in zip((first, second), volumes, strict=True):
        desk.accept(row(start=NOON, volume=volume, price="70", note="private"))
    first.accept(row("chiller", NOON, "down", price="-5"), row("chiller", NOON, price="60"))
    second.accept(row("chiller", NOON, "down", price="12", contracted=True))
    assert [tuple(each.values())[1:] for each in published()] == [
        ("up", 10, "60.00", False),
        ("up", 5, "70.00", False),
        ("up", 9, "70.00", False),
        ("down", 10, "12.00", True),
        ("down", 10, "-5.00", False),
    ]
    sums = terms(published("energy-bid-sums"), "volume", "contracted_volume", "average_price")
    assert sums == [(24, 0, "65.83"), (20, 10, "3.50")]
    for path in ("/api/v1/public/energy-bids?as=csv&", "/public?"):
        text = Client().get(f"{path}day=2027-03-27").text
        assert "70.00" in text
        assert not [
            w for w in ("alder", "birch", "chiller", "private", ean(1)) if w in text.lower()
        ]


def test_bids_are_published_from_the_day_before_as_of_each_full_hour(market, desk):
    desk.accept(row(start=NOON), row(start="2027-03-28T11:00:00Z"))
    market.move_to("2027-03-26T06:20:00Z")
    desk.accept(row(start=NOON, volume=7))
    assert (terms(published(), "volume"), published(day="2027-03-28")) == ([(10,)], [])
    market.move_to("2027-03-26T07:00:00Z")
    assert terms(published(), "volume") == [(7,)]
    market.move_to("2027-03-27T00:00:00+01:00")
    assert len(published(day="2027-03-28")) == 1


def test_activated_volumes_are_published_15_minutes_after_their_quarter_hour(market, desk):
    scene.activate(desk)
    seen = []
    for later in (1, 2):
        market.move_to(scene.TEN + later * QUARTER_HOUR)
        rows = published("activated-volumes", "2027-03-30")
        seen.append(terms([r for r in rows if r["start"] == rfc3339(scene.TEN)], "requested_mwh"))
    assert seen == [[], [(2.5,), (0,)]]


def test_capacity_bids_are_sealed_until_the_award_and_then_all_published(market, desk):
    other = Desk(market, "birch", first=3)
    market.move_to("2027-03-27T06:00:00Z")
    assert market.elia.put("/auctions/2027-03-28", {"up": 5, "down": 0}).status_code in (200, 201)
    for each, price in ((desk, "30.00"), (other, "12.00")):
        bid = {"up": 5, "down": 0, "price_up": price, "price_down": "0"}
        single = {"cctu": 2, "direction": "up", "volume": 3, "price": "99.00"}
        sent = each.api.put(
            "/auctions/2027-03-28/bids", {"all_cctu": [bid], "single_cctu": [single]}
        )
        assert sent.status_code == 200, sent.json()
    assert published("capacity-bids", "2027-03-28") == []
    market.move_to("2027-03-27T08:30:00Z")
    market.run_jobs()
    assert terms(
        published("capacity-bids", "2027-03-28"), "cctu", "volume", "price", "awarded"
    ) == [
        (None, 5, "12.00", 5),
        (None, 5, "30.00", 0),
        *[(2, 3, "99.00", 0)] * 2,
    ]
    results = published("capacity-results", "2027-03-28")
    assert terms(results, "awarded", "average_price") == [(5, "12.00")] * 6
    assert "30.00" in Client().get("/public/capacity?day=2027-03-28").text


@pytest.mark.parametrize("query", ["day=tomorrow", "day=0001-01-01", "as=pdf", "direction=left"])
def test_a_query_that_cannot_be_read_is_a_400(market, query):
    assert Api().get(f"/public/energy-bids?{query}").status_code == 400
