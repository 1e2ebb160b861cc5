"""The paths through the pages that the browser tests do not take."""

import io

import pytest

from pools.models import PoolUpdate
from tests.support.pools import ean, give_pool, listed, point, send


@pytest.fixture
def trader(market, alder):
    give_pool(market, alder, point(1, max_up="1.125"), point(2))
    return market.signed_in(market.user(alder))


@pytest.fixture
def staff(market):
    return market.signed_in(market.staff)


def test_a_point_that_breaks_a_rule_is_refused_at_its_field_and_not_kept(trader):
    answer = trader.post("/pool/change/point", listed(3, cb_up=26))
    assert (answer.status_code, list(answer.context["form"].errors)) == (422, ["cb_up"])
    assert len(trader.get("/pool/change").context["draft"].points) == 2


def test_a_form_that_is_sent_back_as_it_was_shown_changes_nothing(trader):
    path = f"/pool/change/point?ean={ean(1)}"
    shown = {field.name: field.value() for field in trader.get(path).context["form"]}
    assert trader.post(path, {k: v for k, v in shown.items() if v}).status_code == 302
    assert trader.get("/pool/change").context["review"].changes.summary == "No point changes"


def test_an_unreadable_file_leaves_the_edits_and_discarding_drops_them(trader):
    trader.post(f"/pool/change/point?ean={ean(2)}", {"action": "remove"})
    answer = trader.post("/pool/change", {"action": "upload", "file": io.BytesIO(b"a,b\n1,2\n")})
    assert answer.status_code == 400 and "lacks 4.A" in answer.text
    assert len(answer.context["draft"].points) == 1
    assert trader.get(f"/pool/change/point?ean={ean(2)}").status_code == 409
    trader.post("/pool/change", {"action": "discard"})
    assert len(trader.get("/pool/change").context["draft"].points) == 2
    assert not PoolUpdate.objects.exists()


def test_a_rejection_keeps_the_typed_reasons_until_the_regulator_is_informed(api, trader, staff):
    page = f"/pool-updates/{send(api, listed(3)).json()['id']}"
    form = {"action": "reject", "reason": "No metering test."}
    refused = staff.post(f"{page}/decision", form)
    assert refused.status_code == 422 and form["reason"] in refused.text
    staff.post(f"{page}/decision", form | {"regulator_informed": "on"})
    assert form["reason"] in trader.get(page).text
    assert trader.post(page, {"action": "withdraw"}).status_code == 409


def test_the_queue_is_in_order_of_due_date_and_says_what_is_overdue(market, api, staff):
    send(market.api(market.bsp("birch")), listed(5))
    market.move_to("2027-03-09T08:00:00Z")
    send(api, listed(6))
    queue = staff.get("/pool-updates")
    assert [update.bsp.code for update, _ in queue.context["waiting"]] == ["birch", "alder"]
    assert queue.text.count("Overdue") == 1


def test_many_new_points_get_their_details_from_one_zone_and_a_table(api, staff):
    points = [listed(1, "su"), listed(2, "lv_group"), *map(listed, range(3, 121))]
    page = f"/pool-updates/{send(api, *points).json()['id']}"
    shown = staff.get(page)
    assert shown.text.count("<fieldset") == 1 and "Page 1 of 2" in shown.text
    form = {"go_live": "2027-03-01", "evidence_checked": "on", "prequalification_reference": "PQ"}

    def approve(table):
        return staff.post(f"{page}/decision", form | {"zone": "North", "table": table})

    untouched = approve(shown.context["details"][0]["table"].value())
    assert untouched.status_code == 422 and "a technical facility" in untouched.text
    table = f"ean\tzone\tfacility\tmax_up\n{ean(1)}\tSouth\tPlant\n{ean(2)}\t\t\t2,4\n"
    stray = approve(f"{table}{ean(999)}\tSouth")
    assert stray.status_code == 400 and f"Row 4: {ean(999)} is no new point" in stray.text
    assert approve(table).status_code == 302

    su, group, *others = api.get("/pool").json()["points"]
    assert (su["zone"], su["technical_facility"], group["max_up"]) == ("South", "Plant", 2.4)
    assert [each["zone"] for each in others] == ["North"] * 118
