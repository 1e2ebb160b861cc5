from datetime import date

import pytest

from pools.models import Prequalification
from pools.queries.history import pool_history
from tests.support.market import rules_of, utc
from tests.support.pools import approve, ean, give_pool, listed, point, send

UNPROVEN = {"prequalification_reference": None}


def afrr_max(api, day="2027-03-01"):
    pool = api.get(f"/pool?day={day}").json()
    return pool["afrr_max_up"], pool["afrr_max_down"]


def test_an_approved_list_becomes_the_pool_and_the_bsp_is_told(market, alder, api):
    answer = approve(market, send(api, listed(1, max_down=-12.5, cb_down=-10)))
    assert (answer.status_code, answer.json()["status"]) == (200, "approved")
    (only,) = api.get("/pool").json()["points"]
    assert (only["ean"], only["zone"], only["max_down"]) == (ean(1), "North", 12.5)
    assert afrr_max(api) == (20, 10)
    assert market.notices(alder, "pool-decision")[0].data["status"] == "approved"


def test_a_list_that_goes_live_today_holds_from_the_first_open_quarter_hour(market, alder, api):
    market.move_to("2027-03-01T09:35:00Z")
    approve(market, send(api, listed(1)))
    history = pool_history(alder.pk)
    assert not history.at(utc("2027-03-01T10:00")).points
    assert history.at(utc("2027-03-01T10:15")).points


def test_a_list_that_goes_live_later_holds_from_midnight_in_brussels(market, alder, api):
    approve(market, send(api, listed(1)), go_live="2027-03-03")
    assert (afrr_max(api, "2027-03-02"), afrr_max(api, "2027-03-03")) == ((0, 0), (20, 20))
    assert api.get("/pool/versions").json()["results"][0]["start"] == "2027-03-02T23:00:00Z"


@pytest.mark.parametrize(
    ("today", "go_live", "allowed"),
    [
        ("2027-03-01", "2027-02-28", False),
        ("2027-03-01", "2027-03-01", True),
        ("2027-03-01", "2027-03-08", True),
        ("2027-03-01", "2027-03-09", False),
        ("2027-03-26", "2027-04-05", True),  # Easter Monday is no working day.
        ("2027-03-26", "2027-04-06", False),
    ],
)
def test_go_live_lies_within_five_working_days(market, api, today, go_live, allowed):
    market.move_to(f"{today}T08:00:00Z")
    answer = approve(market, send(api, listed(1)), go_live=go_live)
    assert answer.status_code == 200 if allowed else rules_of(answer) == ["go-live-date"]


def test_an_approval_needs_the_evidence_checked(market, api):
    sent = send(api, listed(1))
    assert rules_of(approve(market, sent, evidence_checked=False)) == ["evidence-missing"]
    assert api.get("/pool").json()["points"] == []
    assert approve(market, sent).status_code == 200


@pytest.mark.parametrize(
    ("kind", "too_little", "enough"),
    [
        ("pg", {"zone": " "}, {"zone": "North"}),
        ("su", {"zone": "North"}, {"zone": "North", "technical_facility": "Plant"}),
        ("lv_group", {"zone": "North", "max_up": 0}, {"zone": "North", "max_down": 0.05}),
    ],
)
def test_elia_gives_what_the_workbook_has_no_column_for(market, api, kind, too_little, enough):
    sent = send(api, listed(1, kind))
    assert rules_of(approve(market, sent, points={ean(1): too_little})) == ["point-details-missing"]
    assert approve(market, sent, points={ean(1): enough}).status_code == 200


def test_details_stay_with_a_point_through_later_updates(market, api):
    points = listed(1), listed(2, "lv_group")
    details = {"zone": "Stalen", "regime": "compensated", "supplier": "Example Supply"}
    sized = {"zone": "Ruien", "max_up": 2.4}
    approve(market, send(api, *points), points={ean(1): details, ean(2): sized})
    again = send(api, *points)
    assert again.json()["changes"]["changed"] == []
    assert approve(market, again, **UNPROVEN).status_code == 200
    first, second = api.get("/pool").json()["points"]
    assert first.items() >= details.items() and second.items() >= sized.items()


def test_elia_cannot_change_the_maximum_that_a_bsp_listed(market, api):
    answer = approve(market, send(api, listed(1)), points={ean(1): {"zone": "A", "max_up": 30}})
    assert rules_of(answer) == ["point-values"]


@pytest.mark.parametrize(
    ("fields", "total", "allowed"),
    [
        ({}, 20, True),
        ({"max_up": 40}, 20, True),
        ({"cb_up": 19}, 19, True),
        ({}, 20.001, False),
        ({"cb_up": 20.001}, 20, False),
        ({"cb_down": 21}, 20, False),
    ],
)
def test_nothing_grows_without_a_prequalification(market, api, fields, total, allowed):
    approve(market, send(api, listed(1)))
    sent = send(api, listed(1, **fields), afrr_max_up=total, afrr_max_down=20)
    answer = approve(market, sent, **UNPROVEN)
    assert answer.status_code == 200 if allowed else rules_of(answer) == ["afrr-max-raised"]


def test_a_new_point_that_adds_no_capacity_needs_no_test(market, api):
    assert approve(market, send(api, listed(1, cb_up=0, cb_down=0)), **UNPROVEN).status_code == 200


def test_a_test_passed_here_proves_its_result_once(market, alder, api):
    Prequalification.objects.create(
        bsp=alder, reference="T-1", passed_on=date(2027, 2, 1), eans=[ean(1)], up=20, down=20
    )
    too_much = approve(market, send(api, listed(1, cb_up=21)), **UNPROVEN)
    assert set(rules_of(too_much)) == {"afrr-max-raised"}
    assert approve(market, send(api, listed(1)), **UNPROVEN).status_code == 200
    again = approve(market, send(api, listed(1), afrr_max_up=40), **UNPROVEN)
    assert rules_of(again) == ["afrr-max-raised"]


@pytest.mark.parametrize(("asked", "left"), [(45, 25), (25, 25), (10, 10)])
def test_removing_a_point_lowers_afrr_max_by_its_cb(market, api, asked, left):
    stays = listed(2, max_up=30, cb_up=25)
    approve(market, send(api, listed(1), stays))
    assert approve(market, send(api, stays, afrr_max_up=asked), **UNPROVEN).status_code == 200
    assert afrr_max(api) == (left, 20)


def test_a_tested_point_that_replaces_another_keeps_afrr_max(market, api):
    approve(market, send(api, listed(1)))
    approve(market, send(api, listed(2)))
    assert afrr_max(api) == (20, 20)


def test_an_approval_runs_the_rules_again_for_its_own_day(market, api):
    sent = send(api, listed(1), listed(2, declaration_until="2027-03-02"))
    give_pool(market, market.bsp("birch"), point(1))
    answer = approve(market, sent, go_live="2027-03-03")
    assert rules_of(answer) == ["point-in-other-pool", "declaration-expired"]


def test_a_dry_run_answers_the_same_and_saves_nothing(market, api):
    sent, dry = send(api, listed(1)), "?dry_run=true"
    assert rules_of(approve(market, sent, query=dry, points={})) == ["point-details-missing"]
    assert approve(market, sent, query=dry).json()["status"] == "pending"
    assert api.get("/pool").json()["points"] == []
