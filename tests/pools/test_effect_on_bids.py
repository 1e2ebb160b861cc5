"""The approver sees first which bids a change hits, and then it hits just those."""

import re

import pytest

from tests.support.bids import GATE, TEN, Desk, row
from tests.support.pools import approve, ean, listed, point, send

LATER = "2027-03-02T09:15:00Z"


@pytest.fixture
def desk(market):
    """The battery has a firm bid and an open one, and the chiller an open one."""
    desk = Desk(market)
    desk.accept(row(), row(start=LATER), row("chiller", start=LATER))
    market.move_to(GATE)
    return desk


def unavailable(desk):
    return sorted((bid["group"], bid["start"]) for bid in desk.bids() if not bid["available"])


def at_risk(answer):
    return sorted((bid["group"], bid["start"]) for bid in answer.json()["bids_at_risk"])


def test_removing_a_point_hits_its_open_bids_and_leaves_its_firm_ones(market, desk):
    sent = send(desk.api, listed(2))
    assert at_risk(approve(market, sent, query="?dry_run=true")) == [("battery", LATER)]
    assert at_risk(approve(market, sent, query="?dry_run=true", go_live="2027-03-03")) == []
    assert unavailable(desk) == []
    approve(market, sent)
    assert unavailable(desk) == [("battery", LATER)]
    assert len(desk.notices("bids-unavailable")) == 1


def test_a_disqualification_hits_firm_bids_too(market, desk):
    body, both = {"ean": ean(1), "reason": "Unsafe."}, [("battery", TEN), ("battery", LATER)]
    assert at_risk(market.elia.post("/disqualifications?dry_run=true", body)) == both
    assert unavailable(desk) == []
    market.elia.post("/disqualifications", body)
    assert unavailable(desk) == both


def test_the_page_approves_nothing_until_it_has_shown_the_bids_for_the_chosen_day(market, desk):
    update = send(desk.api, listed(2), go_live="2027-03-03").json()["id"]
    client, form = (
        market.signed_in(market.staff),
        {"go_live": "2027-03-02", "evidence_checked": "on"},
    )

    def approve_from(page):
        (seen,) = re.findall(r'name="seen" value="(\d+)"', page.text)
        return client.post(f"/pool-updates/{update}/decision", form | {"seen": seen})

    warned = approve_from(client.get(f"/pool-updates/{update}"))
    assert "1 bid would become unavailable" in warned.text
    assert unavailable(desk) == []
    assert approve_from(warned).status_code == 302
    assert unavailable(desk) == [("battery", LATER)]


@pytest.fixture
def plant(market):
    """Two units of one facility offer 30 MW each, in one providing group."""
    units = [point(n, "su", 40, 40, facility="Plant") for n in (1, 2)]
    desk = Desk(market, points=units, groups={})
    for n in (1, 2):
        desk.put_group(f"unit-{n}", [n], "plant")
    desk.accept(row("unit-1", volume=30), row("unit-2", volume=30))
    return desk


def test_points_that_become_pg_hit_a_providing_group_for_as_long_as_it_is_over_50_mw(market, plant):
    both = [("unit-1", TEN), ("unit-2", TEN)]
    sent = send(plant.api, listed(1, max_up=40), listed(2, max_up=40))
    assert at_risk(approve(market, sent, query="?dry_run=true")) == both
    approve(market, sent)
    assert unavailable(plant) == both

    plant.accept(row("unit-1", volume=21))
    assert unavailable(plant) == both
    plant.accept(row("unit-1", volume=20))
    assert unavailable(plant) == []


def test_a_facility_that_is_split_hits_its_providing_group_until_a_group_moves(market, plant):
    sent = send(plant.api, listed(1, "su", max_up=40), listed(2, "su", max_up=40))
    approve(market, sent, points={ean(2): {"technical_facility": "Annex"}})
    assert unavailable(plant) == [("unit-1", TEN), ("unit-2", TEN)]

    plant.put_group("unit-2", [2], "annex")
    assert unavailable(plant) == []
