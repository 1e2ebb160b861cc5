import pytest

from afrr.admission import observe
from afrr.models import AuditEntry, ParameterValue
from tests.support.market import rules_of, utc


def change(market, value, valid_from="2027-03-03"):
    return market.elia.put("/parameters/gate_minutes", {"value": value, "valid_from": valid_from})


def test_a_new_value_holds_from_its_day_and_is_audited_and_announced(market):
    alder = market.bsp()
    answer = change(market, 20).json()
    assert (answer["value"], answer["changes"]) == (
        "25",
        [{"valid_from": "2027-03-03", "value": "20"}],
    )
    gates = observe().gates
    assert gates.closure(utc("2027-03-02T23:45+01:00")) == utc("2027-03-02T23:20+01:00")
    assert gates.closure(utc("2027-03-03T00:00+01:00")) == utc("2027-03-02T23:40+01:00")
    entry = AuditEntry.objects.get(action="parameter.changed")
    assert (entry.before["value"], entry.after["value"]) == ("25", "20")
    assert "20 min" in market.notices(alder, "parameter-changed")[0].message
    market.move_to("2027-03-03T00:00+01:00")
    assert market.api(alder).get("/parameters/gate_minutes").json()["value"] == "20"


def test_a_day_whose_deadlines_fall_today_cannot_be_changed(market):
    market.move_to("2027-03-01T23:59:59+01:00")
    first_open = observe().first_open
    assert change(market, 120).status_code == 200
    assert observe().first_open == first_open
    market.move_to("2027-03-02T00:00+01:00")
    assert rules_of(change(market, 5)) == ["parameter-date"]


@pytest.mark.parametrize(("value", "taken"), [(4, 0), (5, 1), (120, 1), (121, 0), ("20.5", 0)])
def test_a_value_is_taken_within_its_range_and_never_rounded(market, value, taken):
    assert change(market, value).status_code == (200 if taken else 422)
    assert ParameterValue.objects.count() == taken


def test_a_change_to_come_is_taken_back_by_a_later_one_for_its_day(market):
    change(market, 20)
    assert change(market, 25).json()["changes"] == [{"valid_from": "2027-03-03", "value": "25"}]
    assert observe().gates.closure(utc("2027-03-03T10:00")) == utc("2027-03-03T09:35")


def test_an_unknown_parameter_is_not_found(market):
    body = {"value": 1, "valid_from": "2027-04-01"}
    assert market.elia.put("/parameters/unknown", body).status_code == 404
