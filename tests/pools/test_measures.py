"""What Elia, a test or settlement does to a pool without an Annex 4 update."""

from datetime import date
from decimal import Decimal
from types import SimpleNamespace

from afrr.actors import PLATFORM
from afrr.direction import Direction
from pools.operations.adjustments import file_prequalified, lower_afrr_max, resize_group
from pools.queries.history import pool_history
from tests.support.market import rules_of, utc
from tests.support.pools import approve, ean, give_pool, listed, point, send

LOCAL = f"/distribution-points/{ean(7)}?bsp=alder"
ENTRY = {"name": "Cold store", "zone": "North", "max_up": 4, "cb_up": 3, "evidence_checked": True}
PROVEN = ENTRY | {"prequalification_reference": "PQ-2"}


def state(api, day="2027-03-01"):
    pool = api.get(f"/pool?day={day}").json()
    return pool["afrr_max_up"], sorted(p["ean"] for p in pool["points"])


def passed(bsp, *numbers, up):
    update = file_prequalified(
        actor=PLATFORM,
        bsp_id=bsp.pk,
        reference="T-1",
        passed_on=date(2027, 3, 1),
        eans=[ean(n) for n in numbers],
        up=Decimal(up),
        down=Decimal(0),
    )
    return SimpleNamespace(json=lambda: {"id": update.public_id, "changes": update.changes})


def test_a_distribution_point_meets_the_rules_of_an_approval(market, api):
    give_pool(market, market.bsp("birch"), point(8))
    assert set(rules_of(market.elia.put(LOCAL, ENTRY))) == {"afrr-max-raised"}
    assert rules_of(market.elia.put(LOCAL, PROVEN | {"zone": ""})) == ["point-details-missing"]
    assert rules_of(market.elia.put(LOCAL, PROVEN | {"access_point": ean(8)})) == ["point-cascade"]
    assert market.elia.put(f"{LOCAL}&dry_run=true", PROVEN).status_code == 200
    assert state(api) == (0, [])


def test_a_workbook_neither_removes_nor_lists_a_distribution_point(market, alder, api):
    market.elia.put(LOCAL, PROVEN)
    approve(market, send(api, listed(1), afrr_max_up=23))
    assert state(api) == (23, [ean(1), ean(7)])
    assert rules_of(send(api, listed(7))) == ["point-duplicate"]
    listed_already = market.elia.put(f"/distribution-points/{ean(1)}?bsp=alder", PROVEN)
    assert rules_of(listed_already) == ["point-duplicate"]
    assert market.elia.delete(f"/distribution-points/{ean(1)}?bsp=alder").status_code == 404
    assert market.elia.delete(LOCAL).status_code == 200
    assert state(api) == (20, [ean(1)])
    assert len(market.notices(alder, "pool-changed")) == 2


def test_a_distribution_point_entered_meanwhile_stops_an_update_that_lists_it(market, api):
    sent = send(api, listed(7))
    market.elia.put(LOCAL, PROVEN)
    assert "point-duplicate" in rules_of(approve(market, sent))


def test_a_measure_holds_in_the_versions_that_are_agreed_for_later(market, api):
    approve(market, send(api, listed(1)), go_live="2027-03-05")
    market.elia.put(LOCAL, PROVEN)
    assert (state(api), state(api, "2027-03-05")) == ((3, [ean(7)]), (23, [ean(1), ean(7)]))


def test_an_update_that_goes_live_sooner_does_not_undo_a_cut_for_later(market, alder, api):
    approve(market, send(api, listed(1)))
    lower_afrr_max(
        actor=PLATFORM,
        bsp_id=alder.pk,
        direction=Direction.UP,
        to=Decimal(12),
        reason="Two availability tests failed.",
        day=date(2027, 3, 5),
    )
    approve(market, send(api, listed(1), listed(2, cb_up=0)))
    assert (state(api, "2027-03-04")[0], state(api, "2027-03-05")) == (20, (12, [ean(1), ean(2)]))
    assert "12 MW" in market.notices(alder, "afrr-max-lowered")[0].message
    back = send(api, listed(1), listed(2, cb_up=0))
    answer = approve(market, back, go_live="2027-03-05", prequalification_reference="")
    assert rules_of(answer) == ["afrr-max-raised"]


def test_a_passed_test_files_an_update_that_needs_no_reference(market, alder, api):
    give_pool(market, alder, *(point(n, max_up=10, cb_up=2) for n in (1, 2, 3, 4)))
    answer = approve(market, passed(alder, 1, 2, 3, up=20), prequalification_reference="")
    assert answer.status_code == 200
    cbs = [p["cb_up"] for p in api.get("/pool").json()["points"]]
    assert (state(api)[0], cbs) == (22, [6.666, 6.667, 6.667, 2])


def test_a_new_test_restores_afrr_max_after_a_cut(market, alder, api):
    give_pool(market, alder, point(1, cb_up=20), afrr_max_up=12)
    approve(market, passed(alder, 1, up=20), prequalification_reference="")
    assert state(api)[0] == 20


def test_a_tested_distribution_point_raises_afrr_max_through_an_update_too(market, alder, api):
    market.elia.put(LOCAL, ENTRY | {"cb_up": 0})
    update = passed(alder, 7, up=4)
    assert state(api)[0] == 0
    assert approve(market, update, prequalification_reference="").status_code == 200
    assert state(api)[0] == 4


def test_a_group_that_shrinks_under_its_cb_takes_afrr_max_with_it(market, alder, api):
    give_pool(market, alder, point(1, "lv_group", max_up=3))
    resize_group(
        actor=PLATFORM, bsp_id=alder.pk, ean=ean(1), max_up=Decimal("2.4009"), max_down=Decimal(25)
    )
    assert state(api)[0] == api.get("/pool").json()["points"][0]["max_up"] == 2.4


def test_elia_corrects_a_zone_from_the_first_open_quarter_hour(market, alder):
    give_pool(market, alder, point(1, declaration_until=date(2027, 2, 1)))
    path = f"/pool/points/{ean(1)}?bsp=alder"
    assert rules_of(market.elia.patch(path, {"zone": ""})) == ["point-details-missing"]
    assert market.elia.patch(path, {"zone": "South"}).json()["start"] == "2027-03-01T06:30:00Z"
    history = pool_history(alder.pk)
    zones = [history.at(utc(f"2027-03-01T{t}")).points[ean(1)].zone for t in ("06:15", "06:30")]
    assert zones == ["North", "South"]
    assert [zone["name"] for zone in market.elia.get("/zones").json()["results"]] == [
        "North",
        "South",
    ]


def test_a_disqualification_holds_from_its_notice_until_the_first_open_gate(market, alder, api):
    give_pool(market, alder, point(1))
    market.move_to("2027-03-01T09:05:00Z")
    body = {"ean": ean(1), "reason": "It endangers the grid."}
    row = market.elia.post("/disqualifications", body).json()
    assert market.elia.post("/disqualifications", body).status_code == 409
    assert api.get("/pool").json()["points"][0]["disqualified"] is True
    assert body["reason"] in market.notices(alder, "point-disqualified")[0].message
    market.move_to("2027-03-01T11:00:00Z")
    assert market.elia.post(f"/disqualifications/{row['id']}/lift").status_code == 200
    assert market.elia.post(f"/disqualifications/{row['id']}/lift").status_code == 409
    history = pool_history(alder.pk)
    times = ("08:45", "09:00", "11:15", "11:30")
    barred = [bool(history.at(utc(f"2027-03-01T{t}")).obstacle(ean(1))) for t in times]
    assert barred == [False, True, True, False]


def test_a_disqualification_follows_the_point_into_another_pool(market, alder):
    give_pool(market, alder, point(1))
    assert market.elia.post("/disqualifications", {"ean": ean(2), "reason": "x"}).status_code == 404
    market.elia.post("/disqualifications", {"ean": ean(1), "reason": "It endangers the grid."})
    birch = market.bsp("birch")
    give_pool(market, birch, point(1), start="2027-03-05")
    assert pool_history(birch.pk).at(utc("2027-03-06")).disqualified == {ean(1)}
