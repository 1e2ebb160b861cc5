import io
import zipfile
from datetime import date
from decimal import Decimal

import openpyxl
import pytest

from afrr.market_time import QUARTER_HOUR, rfc3339
from afrr.models import Bsp
from pools.rules.points import Regime
from settlement.rules.statement import Line
from tests.settlement import scene
from tests.settlement.random_days import RandomDays
from tests.settlement.scene import APRIL, INSTANT, STATEMENT, TEN
from tests.support.activation import offer, run_controller, store_telemetry
from tests.support.bids import Desk, row
from tests.support.pools import ean, point
from tests.support.transfers import award
from transfers.models import Transfer


def sheets(response):
    book = openpyxl.load_workbook(io.BytesIO(response.content), read_only=True)
    tables = {sheet.title: list(sheet.values) for sheet in book}
    return {
        name: [dict(zip(rows[0], values, strict=False)) for values in rows[1:]]
        for name, rows in tables.items()
    }


def summed(rows, column):
    return sum(Decimal(str(each[column] or 0)) for each in rows).quantize(Decimal("0.01"))


def test_each_line_is_the_sum_of_its_parts_in_the_workbook_and_has_its_page(market):
    days = RandomDays(market, seed=2)
    days.play()
    scene.settle(market)
    book = sheets(days.desks["alder"].api.get(f"{STATEMENT}/workbook"))
    lines = [Decimal(str(each["euros"])) for each in book["Statement"][:6]]
    assert all(lines) and all(each["article"] for each in book["Statement"][:6])
    columns = [name for name in book["Days"][0] if name.endswith(("_pay", "_incentive"))]
    assert [summed(book["Days"], name) for name in columns] == lines
    assert [
        summed(book["Awards"], "pay"),
        summed([bid for bid in book["Bids"] if bid["redispatching"] == "no"], "pay"),
        summed(book["Quarter-hours"], "redispatching_pay"),
        summed(book["Shortfalls"], "incentive"),
        summed(book["Tests"], "incentive"),
        summed(book["Quarter-hours"], "discrepancy_incentive"),
    ] == lines
    trader = market.signed_in(market.user(days.desks["alder"].bsp))
    for line, amount in zip(Line, lines, strict=True):
        page = trader.get(f"{STATEMENT}/lines/{line}").text
        assert f"{amount:,.2f}" in page and f"{STATEMENT}/" in page.partition("comes from")[2]


def test_a_quarter_hour_opens_to_the_inputs_of_every_step(desk):
    scene.settled_month(desk)
    path = f"{STATEMENT}/quarter-hours/{rfc3339(TEN)}"
    found = desk.api.get(path).json()
    assert found["steps"][2] == {
        "time": "2027-03-30T08:00:08Z",
        "requested": 10,
        "requested_two_steps_earlier": 10,
        "supplied": 6,
        "selected_volume": 10,
        "permitted_deviation": 1.5,
        "discrepancy": 2.5,
        "excluded": "",
        "marginal_price_up": "120.00",
        "marginal_price_down": None,
        "price_source": "cross-border",
    }
    book = sheets(desk.api.get(f"{path}?as=xlsx"))
    assert summed(book["Bids"], "pay") == 300
    assert (book["Points"][2]["ean"], book["Points"][2]["measured"]) == (ean(1), -6)
    assert desk.api.get(f"{STATEMENT}/quarter-hours/2027-03-30T18:00:00Z").status_code == 404


@pytest.fixture
def aggregator(market):
    """The case study of the design note: 25 MW requested, and 30.5 MW delivered by four points."""
    transfer = {"regime": Regime.COMPENSATED, "supplier": "Fern Supply", "brp": "Moss Balance"}
    points = [point(1, **transfer), point(2), point(3, **transfer), point(5)]
    desk = Desk(market, points=points, groups={"battery": [1, 2, 3, 5]})
    desk.accept(row(start=rfc3339(TEN), volume=25, **INSTANT))
    market.move_to(APRIL)
    run_controller(TEN, [offer("alder", "battery", "up", 25, 80, **INSTANT)], 25)
    for each, mw, baseline in zip(points, (4.8, 3.2, 17.4, 5.1), (20, 20, 10, 0), strict=True):
        store_telemetry(desk.bsp, each.ean, TEN, baseline - mw, baseline)
    scene.settle(market)
    return desk


def corrections(market, query=""):
    rows = market.elia.get(f"/settlement/2027-03/perimeters?{query}").json()["results"]
    return {each["brp"]: round(each["correction_mwh"] * 4, 1) for each in rows}


def test_a_supplier_and_a_brp_get_only_sums_of_the_points_that_transfer_energy(market, aggregator):
    assert corrections(market) == {"Alder Example Energy": -6.8, "Moss Balance": -18.2}
    (volume,) = aggregator.api.get("/settlement/2027-03/suppliers").json()["results"]
    assert (volume["supplier"], round(volume["up_mwh"] * 4, 1)) == ("Fern Supply", 18.2)
    other = market.api(market.bsp("birch"))
    for path, own in (("points", 4), ("suppliers", 1)):
        answers = (api.get(f"/settlement/2027-03/{path}") for api in (aggregator.api, other))
        assert [len(answer.json()["results"]) for answer in answers] == [own, 0]
    for path in ("suppliers?party=Fern Supply", "perimeters?party=Moss Balance"):
        lines = market.elia.get(f"/settlement/2027-03/{path}&as=csv").text.splitlines()
        assert len(lines) == 2 and "5410" not in lines[1]


def test_named_brps_take_over_the_bsps_perimeter_and_a_points_injection(market, aggregator):
    for name, more in (("Own Balance", {}), ("Injection Balance", {"ean": ean(3)})):
        party = {"bsp": "alder", "name": name, "valid_from": "2027-03-30", **more}
        assert market.elia.post("/balance-parties", party).status_code == 201
    # Point 3 ended on 7.4 MW of injection, which is corrected first.
    assert corrections(market) == {
        "Own Balance": -6.8,
        "Injection Balance": -7.4,
        "Moss Balance": -10.8,
    }
    assert market.elia.post("/balance-parties", {**party, "ean": ean(9)}).status_code == 422


def test_the_regulator_gets_capacity_transfers_availability_prices_and_concentration(market, desk):
    other = Desk(market, "birch", first=3)
    scene.place_bids(desk)
    award(market, desk.bsp, date(2027, 3, 28), 1, "up", 10, "6.00")
    other.accept(row(start=rfc3339(TEN), volume=24, price="200"))
    Transfer.objects.create(
        giver=desk.bsp,
        taker=other.bsp,
        proposer=desk.bsp,
        status="accepted",
        direction="up",
        start=TEN,
        end=TEN + 3 * QUARTER_HOUR,
        volume=4,
        proposed_at=TEN,
        closes_at=TEN,
    )
    market.move_to(APRIL)
    report = market.elia.get("/settlement/2027-03/regulator-report")
    book = sheets(report)
    figures = {name: [tuple(each.values()) for each in rows] for name, rows in book.items()}
    alder, birch = desk.bsp.name, other.bsp.name
    assert figures["Capacity"] == [(alder, "up", 70, 14, 980)]
    assert figures["Transfers"] == [(alder, birch, "up", 3, 3)]
    assert figures["Obligations"] == [(alder, "up", 67, 36, 53.73), (birch, "up", 3, 0, 0)]
    assert figures["Availability"] == [("2027-03", 0, round(180 / 2972, 6), 34, 0, 0, 0)]
    assert figures["Prices"] == [("2027-03", 80, 96, 200, None, None, None)]
    assert figures["Concentration"] == [("2027-03", 39, 6, 7689)]
    assert book["Shares"] == [{"month": "2027-03", alder: 86.67, birch: 13.33}]
    parts = zipfile.ZipFile(io.BytesIO(report.content)).namelist()
    assert sum(name.startswith("xl/charts/chart") for name in parts) == 3


def test_the_regulator_can_tell_two_bsps_of_one_name_apart(market, desk):
    other = market.bsp("birch")
    Bsp.objects.update(name="Twin")
    award(market, desk.bsp, date(2027, 3, 29), 1, "up", 10, "6.00")
    award(market, other, date(2027, 3, 29), 1, "up", 5, "9.00")
    market.move_to(APRIL)
    book = sheets(market.elia.get("/settlement/2027-03/regulator-report"))
    pay = {each["bsp"]: each["pay"] for each in book["Capacity"]}
    assert pay == {"Twin (alder)": 240, "Twin (birch)": 180}
