from datetime import date
from decimal import Decimal

import pytest
from django.db import DatabaseError, transaction

from afrr.market_time import QUARTER_HOUR, rfc3339
from afrr.models import ParameterValue
from settlement.models import SettledDay, Statement
from tests.settlement import scene
from tests.settlement.scene import APRIL, BY_HAND, NINE, STATEMENT, TEN, amounts, issue
from tests.support.bids import Desk, row
from tests.support.market import rules_of
from tests.support.transfers import award


def test_a_month_with_nothing_in_it_comes_to_0(desk):
    statement = desk.api.get("/statements/2031-01").json()
    assert (statement["status"], statement["total"]) == ("provisional", "0.00")


@pytest.mark.parametrize("month", ["2027-13", "2027-00", "0000-01", "9999-12", "2027-3", "march"])
def test_what_is_not_a_month_is_not_found(desk, month):
    assert desk.api.get(f"/statements/{month}").status_code == 404


def test_capacity_and_shortfalls_show_as_they_pass_with_no_job_and_no_prices(market, desk):
    scene.place_bids(desk)
    seen = []
    for instant in (scene.EIGHT, NINE, NINE + QUARTER_HOUR):
        market.move_to(instant)
        statement = desk.api.get(STATEMENT).json()
        seen.append((statement["capacity_pay"], statement["incentives"]["made_available"]))
    assert seen == [("0.00", "0.00"), ("800.00", "0.00"), ("800.00", "20.00")]


def test_a_month_equals_what_is_worked_out_by_hand(desk):
    scene.settled_month(desk)
    statement = desk.api.get(STATEMENT).json()
    assert amounts(statement) == BY_HAND
    assert (statement["missing"], statement["progress"]["waiting"]) == ([], 0)


def test_a_month_says_what_is_missing_and_cannot_be_issued_until_it_has_it(market, desk):
    scene.place_bids(desk)
    assert "month-open" in rules_of(issue(desk))
    market.move_to(APRIL)
    assert rules_of(issue(desk)) == ["settlement-running"]
    scene.settle(market)
    assert rules_of(issue(desk)) == ["activation-missing", "prices-missing"]
    assert "08:00 on 2027-03-30 to 12:00" in desk.api.get(STATEMENT).json()["missing"][0]["message"]

    scene.activate(desk)
    scene.settle(market)
    statement = desk.api.get(STATEMENT).json()
    (gap,) = statement["missing"]
    assert (gap["what"], gap["start"]) == ("prices", rfc3339(TEN))
    assert statement["energy_pay"] == "200.00"
    assert (issue(desk).status_code, Statement.objects.count()) == (422, 0)

    scene.send_prices(market)
    scene.settle(market)
    assert amounts(issue(desk).json()) == BY_HAND


def test_settling_twice_gives_the_same_statement(market, desk):
    issued = scene.issued_month(desk)
    stored = set(SettledDay.objects.values_list("pk", flat=True))
    assert market.elia.post("/settlement/2027-03").json()["waiting"] == 1
    scene.settle(market)
    assert set(SettledDay.objects.values_list("pk", flat=True)) == stored
    assert amounts(desk.api.get(f"{STATEMENT}?version=provisional").json()) == amounts(issued)
    assert issue(desk, reason="Once more").status_code == 409


def test_an_issued_statement_stays_as_it_was_and_is_corrected_by_a_new_version(market, desk):
    first = scene.issued_month(desk)
    scene.send_prices(market, up="160")
    scene.settle(market)
    assert desk.api.get(STATEMENT).json() == first
    assert rules_of(issue(desk)) == ["correction-reason"]

    second = issue(desk, reason="The prices were revised.").json()
    assert (second["version"], second["energy_pay"]) == (2, "400.00")
    # 1.3 × 557.5 ÷ 2,250 × 1,200 = 386.53, which is 32.21 more.
    assert [line["amount"] for line in second["invoice_lines"]] == ["100.00", "-32.21"]
    assert desk.api.get(f"{STATEMENT}?version=1").json() == first
    assert desk.api.get(f"{STATEMENT}/bids?version=1").json()["results"][0]["pay"] == "300.000000"
    steps = f"{STATEMENT}/quarter-hours/{rfc3339(TEN)}?version="
    assert [desk.api.get(steps + n).json()["inputs_changed"] for n in "12"] == [True, False]
    assert desk.api.get(f"{STATEMENT}?version=3").status_code == 404
    assert [each["version"] for each in desk.api.get("/statements").json()["results"]] == [2, 1]
    assert len(desk.notices("statement-issued")) == 2


@pytest.mark.parametrize(
    "change",
    [
        lambda: Statement.objects.update(lines={}),
        lambda: SettledDay.objects.update(summary=b""),
    ],
)
def test_the_database_refuses_to_change_what_was_issued(desk, change):
    scene.issued_month(desk)
    with pytest.raises(DatabaseError), transaction.atomic():
        change()


def test_a_forced_outage_is_excused_for_4_hours(market, desk):
    for cctu in (3, 4):
        award(market, desk.bsp, "2027-03-30", cctu, "up", 10, "20.00")
    whole = {"start": "2027-03-30T08:00:00+02:00", "end": "2027-03-30T16:00:00+02:00"}
    desk.accept(row(**whole, contracted=True))
    market.move_to("2027-03-30T09:00:00+02:00")
    rest = {**whole, "start": rfc3339(TEN)}
    desk.accept(row(**rest, contracted=True, volume=6, reason="forced-outage"))
    market.move_to(APRIL)
    # 4 MW from 13:00 to 16:00, in one CCTU, at 20 €.
    assert desk.api.get(STATEMENT).json()["incentives"]["made_available"] == "240.00"


def test_a_factor_holds_from_its_date(desk):
    ParameterValue.objects.create(
        name="permitted_deviation_percent", value=Decimal(40), valid_from=date(2027, 3, 30)
    )
    scene.settled_month(desk)
    assert desk.api.get(STATEMENT).json()["incentives"]["discrepancy"] == "0.00"


def test_the_day_grid_shows_what_a_shortfall_would_cost_before_the_gate(market, desk):
    scene.place_bids(desk)
    assert desk.cover(rfc3339(NINE), day="2027-03-30")["shortfall_cost"] == "20.00"
    award(market, desk.bsp, "2027-03-29", 1, "up", 30, "40.00")
    # Two CCTUs fall short now, and CP_WA is (10 × 20 + 30 × 40) ÷ 40 = 35.
    assert desk.cover(rfc3339(NINE), day="2027-03-30")["shortfall_cost"] == "70.00"


def test_each_morning_a_bsp_hears_what_yesterday_cost_it(market, desk):
    blameless = Desk(market, "birch", first=3)
    scene.place_bids(desk)
    market.move_to("2027-03-31T00:10:00+02:00")
    scene.activate(desk)
    scene.settle(market)
    market.move_to("2027-03-31T06:00:00+02:00")
    scene.settle(market)
    (notice,) = desk.notices("statement-provisional")
    assert "20.00 €" in notice.message and "0.619 MWh" in notice.message
    assert blameless.notices("statement-provisional") == []


def test_a_bsp_reads_only_its_own_statement_and_elia_names_one(market, desk):
    other = Desk(market, "birch", first=3)
    scene.settled_month(desk)
    assert other.api.get(STATEMENT).json()["total"] == "0.00"
    assert other.api.get(f"{STATEMENT}?bsp=alder").status_code == 404
    assert market.elia.get(STATEMENT).status_code == 400
    assert amounts(market.elia.get(f"{STATEMENT}?bsp=alder").json()) == BY_HAND
