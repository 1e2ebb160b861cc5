"""From Annex 4 workbooks to frozen merit order lists at the controller, over HTTP."""

import csv
import io
import json
from datetime import date, timedelta
from decimal import Decimal
from random import Random

import pytest

from afrr.market_time import rfc3339
from tests.pools import workbooks
from tests.support.bids import DAY, GATE, TEN
from tests.support.market import made_up_eic, utc
from tests.support.pools import ean
from tests.support.shared import shared
from tests.support.system import ok, until

XLSX = "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet"
CONTRACT = {"signed_on": "2026-12-01", "valid_from": "2027-01-01", "valid_until": "2028-12-31"}


def made_up_market():
    dice = Random(1)
    for number, code in enumerate(("alder", "birch", "cedar")):
        su, pg, name = ean(10 * number + 1), ean(10 * number + 2), f"{code.title()} Example Energy"
        book, tested = workbooks.sheets(), date(2026, 9, 15)
        book["4.A"][1][1], book["4.A"][2][1], book["4.A"][4][1] = name, code, date(2027, 3, 1)
        book["4.A"][5][1], book["4.A"][6][1] = 40, -40
        book["4.B"][2] = ["Turbine", su, "", 25, -25, 20, -20, tested, "No"]
        book["4.C"][2] = ["Battery", pg, "", name, "N/A", 25, -25, 20, -20, tested, "No"]
        del book["4.D"][2]
        party = {"code": code, "name": name, "eic": made_up_eic(code)}
        entry = {
            "bsp": party
            | {"communication_test_passed": True, "contract": CONTRACT | {"reference": code}},
            "approval": {
                "go_live": "2027-03-01",
                "evidence_checked": True,
                "prequalification_reference": "PQ-1",
                "points": {
                    su: {"zone": "North", "technical_facility": code},
                    pg: {"zone": "South"},
                },
            },
            "bid_groups": {
                group: {"providing_group": group, "delivery_points": [point]}
                for group, point in (("turbine", su), ("battery", pg))
            },
        }
        lines = [
            f"{DAY},{n},{group},{way},{dice.randint(1, 25)},{dice.randint(-2, 3) * 12.5:.2f},no\n"
            for n in range(1, 97)
            for group in entry["bid_groups"]
            for way in ("up", "down")
        ]
        heading = "day,quarter_hour,group,direction,volume,price,contracted\n"
        yield entry, workbooks.xlsx(book), heading + "".join(lines)


def sample_market():
    folder = shared("samples")
    for entry in json.loads((folder / "market.json").read_text()):
        code = entry["bsp"]["code"]
        (workbook,) = (path for path in folder.glob("Annex4_*") if code in path.name.lower())
        yield entry, workbook.read_bytes(), (folder / f"bids_{code}_{DAY}.csv").read_text()


def join(platform, entry, workbook):
    elia, code = platform.elia, entry["bsp"]["code"]
    ok(elia.post("/bsps", json=entry["bsp"]))
    token = ok(elia.post(f"/bsps/{code}/tokens", json={"name": "desk", "scope": "write"}))["token"]
    client = platform.client(token)
    update = ok(client.post("/pool-updates", content=workbook, headers={"Content-Type": XLSX}))
    ok(elia.post(f"/pool-updates/{update['id']}/approve", json=entry["approval"]))
    for name, group in entry["bid_groups"].items():
        ok(client.put(f"/bid-groups/{name}", json=group))
    return client


def ranked(rows, start, direction):
    """Worked out from the files alone. Python's sort is stable, so ties keep the order sent."""
    number = (start - utc(f"{DAY}T00:00+01:00")) // timedelta(minutes=15) + 1
    bids = [r for r in rows if (int(r["quarter_hour"]), r["direction"]) == (number, direction)]
    bids.sort(key=lambda r: Decimal(r["price"]), reverse=direction == "down")
    prices = list(dict.fromkeys(r["price"] for r in bids))
    return [
        (prices.index(r["price"]) + 1, r["bsp"], r["group"], int(r["volume"]), r["price"])
        for r in bids
    ]


@pytest.mark.system
@pytest.mark.parametrize("make_market", [made_up_market, sample_market])
def test_three_workbooks_and_1152_bids_end_as_ranked_lists_at_the_controller(
    start_platform, make_market
):
    market = list(make_market())
    platform, rows = start_platform(controller=True), []
    for entry, workbook, bids in market:
        client = join(platform, entry, workbook)
        receipt = ok(client.post("/bids", content=bids, headers={"Content-Type": "text/csv"}))
        assert receipt["created"] == bids.count("\n") - 1
        rows += [row | {"bsp": entry["bsp"]["code"]} for row in csv.DictReader(io.StringIO(bids))]

    assert len(rows) == 1152
    platform.move_to(GATE)

    until(lambda: any(each["firm"] for each in platform.controller.held(start=TEN)["lists"]))
    held = [each for each in platform.controller.held()["lists"] if each["start"] >= TEN]
    starts = [utc(TEN) + n * timedelta(minutes=15) for n in range(96)]
    places = [(start, direction) for start in starts for direction in ("up", "down")]
    assert [(each["start"], each["direction"]) for each in held] == [
        (rfc3339(s), d) for s, d in places
    ]
    assert [each["firm"] for each in held] == [True] * 2 + [False] * 190
    fields = ("rank", "bsp", "group", "volume", "price")
    listed = [[tuple(bid[name] for name in fields) for bid in each["bids"]] for each in held]
    assert listed == [ranked(rows, *place) for place in places]
    assert len(listed[0]) == len(listed[1]) == 6
