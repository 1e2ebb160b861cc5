import pytest

from afrr.actors import Role
from afrr.models import AuditEntry
from tests.support.market import rules_of
from tests.support.pools import approve, ean, listed, run_deadlines, send

REJECTION = {"reason": "The metering test failed.", "regulator_informed": True}


def path(sent, verb=""):
    return f"/pool-updates/{sent.json()['id']}{verb}"


def test_an_update_says_what_changes_and_when_the_decision_is_due(market, api):
    approve(market, send(api, listed(1), listed(2), listed(3)))
    update = send(api, listed(1), listed(2, max_up=30), listed(4, cb_up=5)).json()
    changes = update["changes"]
    assert (update["status"], update["decision_due"]) == ("pending", "2027-03-08")
    assert [[p["ean"] for p in changes[verb]] for verb in ("added", "removed", "changed")] == [
        [ean(4)],
        [ean(3)],
        [ean(2)],
    ]
    assert [changes["changed"][0][side]["max_up"] for side in ("before", "after")] == [25, 30]
    assert changes["afrr_max_up"] == {"before": 60, "after": 45}


def test_the_checklist_follows_the_kind_of_each_new_point(api):
    sent = send(api, listed(1, "su"), listed(2, grid_user="Other", declaration_until="2028-01-01"))
    needs = {(each["article"], *each["delivery_points"]) for each in sent.json()["evidence"]}
    assert {("II.3.6", ean(1)), ("II.4", ean(2)), ("II.3.11", ean(2))} <= needs
    assert ("II.3.8", ean(1), ean(2)) in needs


def test_a_new_update_replaces_the_pending_one(market, api):
    first, second = send(api, listed(1)), send(api, listed(2))
    assert api.get(path(first)).json()["status"] == "replaced"
    assert approve(market, first).status_code == 409
    pending = market.elia.get("/pool-updates?status=pending").json()["results"]
    assert [each["id"] for each in pending] == [second.json()["id"]]


def test_a_refused_update_and_a_dry_run_leave_the_pending_one(api):
    first = send(api, listed(1))
    assert send(api, listed(2, ean="2")).status_code == 422
    assert send(api, listed(2), query="?dry_run=true").json()["changes"]["added"][0]["ean"] == ean(
        2
    )
    assert [each["status"] for each in api.get("/pool-updates").json()["results"]] == ["pending"]
    assert api.get(path(first)).json()["status"] == "pending"


@pytest.mark.parametrize(
    ("fields", "rule"),
    [
        ({"reason": " "}, "reason-missing"),
        ({"regulator_informed": False}, "regulator-not-informed"),
    ],
)
def test_a_rejection_needs_reasons_and_the_regulator_told(market, api, fields, rule):
    answer = market.elia.post(path(send(api, listed(1)), "/reject"), REJECTION | fields)
    assert rules_of(answer) == [rule]


def test_a_rejection_reaches_the_bsp_and_is_final(market, alder, api):
    sent = send(api, listed(1))
    assert market.elia.post(path(sent, "/reject"), REJECTION).json()["status"] == "rejected"
    assert REJECTION["reason"] in market.notices(alder, "pool-decision")[0].message
    assert AuditEntry.objects.get(action="pool-update.rejected").after == REJECTION
    assert approve(market, sent).status_code == 409


def test_only_a_pending_update_can_be_withdrawn(market, api):
    sent = send(api, listed(1))
    assert api.post(path(sent, "/withdraw")).json()["status"] == "withdrawn"
    assert api.post(path(sent, "/withdraw")).status_code == 409
    assert approve(market, sent).status_code == 409


def test_each_side_is_told_of_the_others_comment(market, alder, api):
    comments = path(send(api, listed(1)), "/comments")
    market.elia.post(comments, {"text": "Where is the metering report?"})
    api.post(comments, {"text": "It follows today."})
    assert [each["by_elia"] for each in api.get(comments).json()["results"]] == [True, False]
    assert "metering report" in market.notices(alder, "pool-comment")[0].message
    assert "follows today" in market.notices(None, "pool-comment")[0].message


def test_of_elias_staff_only_a_contract_manager_comments(market, api):
    update, body = path(send(api, listed(1))), {"text": "Hello"}
    others = market.user(None, Role.ELIA_ADMINISTRATOR, Role.DISPATCHER, Role.AUDITOR)
    assert market.api_of(others).post(f"{update}/comments", body).status_code == 403
    assert market.signed_in(others).post(update, body).status_code == 403


def test_elia_is_reminded_on_the_last_day_only_of_what_is_still_pending(market, api):
    send(api, listed(1))
    approve(market, send(market.api(market.bsp("birch")), listed(2)))
    market.move_to("2027-03-08T06:59:59Z")
    run_deadlines("pool-decision-due")
    assert market.notices(None, "pool-decision-due") == []
    market.move_to("2027-03-08T07:00:00Z")
    run_deadlines("pool-decision-due")
    assert [each.data["bsp"] for each in market.notices(None, "pool-decision-due")] == ["alder"]


def test_a_bsp_is_warned_once_thirty_days_before_a_declaration_ends(market, alder, api):
    points = listed(1, declaration_until="2027-04-05"), listed(2, declaration_until="2027-04-06")
    approve(market, send(api, *points))
    market.move_to("2027-03-05T23:59:59+01:00")
    run_deadlines("declaration-ending")
    assert market.notices(alder, "declaration-ending") == []
    market.move_to("2027-03-06T00:00:00+01:00")
    approve(market, send(api, points[0], listed(2, declaration_until="2028-04-06")))
    market.move_to("2027-03-08T00:00:00+01:00")
    run_deadlines("declaration-ending")
    (warning,) = market.notices(alder, "declaration-ending")
    assert warning.data == {"declaration_until": "2027-04-05", "delivery_points": [ean(1)]}
