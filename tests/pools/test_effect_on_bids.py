"""The approver sees first which bids a change hits, and then it hits just those."""

import re

import pytest

from tests.support.bids import GATE, TEN, Desk, row
from tests.support.pools import approve, ean, listed, send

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
