"""Tables through the API, and exports that come back unchanged."""

import csv
import io

import openpyxl
import pytest
from django.core.files.uploadedfile import SimpleUploadedFile

from tests.support.bids import DAY, GATE, TEN, row
from tests.support.documents import document, parsed, series, texts
from tests.support.market import rules_of
from tests.support.pools import ean

TABLE = "Bids\nday;time;group;direction;volume;price\n2/3/2027;10:00;battery;up;10;85,5\n"


def send(desk, content, query=""):
    file = SimpleUploadedFile("bids", content.encode() if isinstance(content, str) else content)
    return desk.api.post(f"/bids?{query}", {"file": file}, format="multipart")


def counts(response):
    return [response.json()[kind] for kind in ("created", "updated", "withdrawn", "unchanged")]


def test_a_table_is_the_raw_body_or_a_file_and_its_receipt_says_how_it_was_read(desk):
    raw = desk.api.post("/bids", TABLE, content_type="text/csv")
    assert (counts(raw), counts(send(desk, TABLE))) == ([1, 0, 0, 0], [0, 0, 0, 1])
    assert "Decimal comma" in raw.json()["read_as"]
    assert [(bid["start"], bid["price"]) for bid in desk.bids()] == [(TEN, "85.50")]


def test_unreadable_rows_and_broken_rules_are_listed_together_by_row(desk):
    text = f"{TABLE}\n2/3/2027;10:15;battery;up;30;1\n2/3/2027;10:30;battery;left;1;1\n"
    refused = send(desk, text)
    errors = [(error["index"], error["row"], error["rule"]) for error in refused.json()["errors"]]
    assert (refused.status_code, desk.bids()) == (400, [])
    assert errors == [(1, 5, "volume-over-points"), (2, 6, "unreadable")]
    assert counts(send(desk, text, "partial=true")) == [1, 0, 0, 0]


def test_an_error_in_the_wide_layout_says_which_bid_of_its_row_it_is_about(desk):
    text = "start;battery up MW;battery up price;chiller up MW;chiller up price\n"
    errors = send(desk, f"{text}{TEN};1;99999;1;99999\n").json()["errors"]
    assert [(error["row"], error["message"].split(":")[0]) for error in errors] == [
        (2, "battery up"),
        (2, "chiller up"),
    ]


def test_a_note_is_trimmed_in_json_too_and_so_stands_in_an_export(desk):
    desk.accept(row(note=" padded\n"))
    assert desk.bids()[0]["note"] == "padded"
    for kind in ("csv", "xml"):
        assert b"padded" in desk.api.get(f"/bids/export?day={DAY}&as={kind}").content


def test_a_local_time_that_does_not_exist_breaks_the_quarter_hour_rule(desk):
    response = send(desk, TABLE.replace("2/3/2027;10:00", "28/3/2027;02:30"))
    assert (response.status_code, rules_of(response)) == (422, ["quarter-hour"])


@pytest.mark.parametrize(
    "query", ["as=csv", "as=xlsx", "as=xml", "as=csv&layout=wide", "as=xlsx&layout=wide"]
)
def test_what_is_exported_imports_again_as_unchanged(desk, market, query):
    desk.put_group("both", [1, 2], "battery")
    notes = ["=1+1", '-a;b,"c"\nd', " padded ", "Liège <&> \x07", "#N/A", "x\r\ny"]
    desk.accept(
        row(note=notes[0], contracted=True, fat_activation=2.5, fat_deactivation=0.1),
        row(direction="down", price="-0.05"),
        row("both", "2027-03-02T22:45:00Z", price="1250.00", delivery_points=[ean(2)]),
        *(row(start=f"2027-03-02T1{n}:00:00Z", note=note) for n, note in enumerate(notes[1:])),
    )
    held = (
        series("one", start="2027-03-02T20:00Z"),
        series("two", (1, 1), (2, 2), start="2027-03-02T21:00Z"),
    )
    assert send(desk, document(*held)).status_code == 200
    market.move_to(GATE)
    desk.accept(row(direction="down", price="-0.05", volume=4, reason="forced-outage"))
    before = desk.bids()
    exported = desk.api.get(f"/bids/export?day={DAY}&{query}").content
    answer = send(desk, exported)
    assert (answer.status_code, desk.bids()) == (200, before)
    if query == "as=xml":
        assert texts(parsed(exported), "Bid_TimeSeries/mRID").count("one") == 1
        assert "11 unchanged" in texts(parsed(answer.content), "Reason/text")[0]
    else:
        assert counts(answer) == [0, 0, 0, 11]


@pytest.mark.parametrize(("layout", "cells"), [("long", ("F42", "G42")), ("wide", ("D42", "E42"))])
def test_a_template_takes_a_bid_in_one_row_and_leaves_the_rest(desk, layout, cells):
    template = desk.api.get(f"/bids/template?day={DAY}&as=xlsx&layout={layout}").content
    book, filled = openpyxl.load_workbook(io.BytesIO(template)), io.BytesIO()
    book.active[cells[0]], book.active[cells[1]] = 10, 85.5
    book.save(filled)
    assert counts(send(desk, filled.getvalue())) == [1, 0, 0, 0]
    assert [(bid["group"], bid["start"]) for bid in desk.bids()] == [("battery", TEN)]


def test_elia_exports_every_bsp_in_one_table(desk, market):
    type(desk)(market, "birch", first=11).accept(row())
    desk.accept(row())
    text = market.elia.get(f"/bids/export?day={DAY}").content.decode()
    assert [line["bsp"] for line in csv.DictReader(io.StringIO(text))] == ["alder", "birch"]


def test_a_list_exports_as_a_merit_order_list_with_ranks_and_availability(desk, market):
    desk.accept(row(price="90"), row("chiller", volume=3, price="-1.5"))
    market.move_to(GATE)
    withheld = next(bid["id"] for bid in desk.bids() if bid["group"] == "battery")
    assert market.elia.post(f"/bids/{withheld}/withhold", {"reason": "A slip"}).status_code == 200
    root = parsed(market.elia.get(f"/merit-order/export?start={TEN}&direction=up").content)
    assert texts(root, "type") == ["A66"]
    assert texts(root, "TimeSeries/priority") == ["1", "2"]
    assert texts(root, "TimeSeries/Period/Point/energy_Price.amount") == ["-1.50", "90.00"]
    assert texts(root, "TimeSeries/marketObjectStatus.status") == ["A06", "A11"]


def test_supporting_groups_come_from_a_table_and_export_unchanged(desk):
    def post(content):
        return desk.api.post("/supporting-groups", content, content_type="text/csv")

    assert counts(post(f"day;time;EAN\n2/3/2027;10:00-10:30;{ean(1)} {ean(2)}\n")) == [2, 0, 0, 0]
    exported = desk.api.get(f"/supporting-groups/export?day={DAY}&as=xlsx").content
    assert counts(post(exported)) == [0, 0, 0, 96]


def test_the_page_for_supporting_groups_imports_a_table_whole_or_not_at_all(desk, market):
    trader = market.signed_in(market.user(desk.bsp))

    def post(*numbers):
        rows = "".join(f"2/3/2027;1{n}:00;{ean(n)}\n" for n in numbers)
        file = SimpleUploadedFile("points.csv", f"day;time;EAN\n{rows}".encode())
        return trader.post("/supporting-groups", {"do": "import", "file": file}, follow=True)

    refused = post(1, 9)
    assert refused.status_code == 422 and "point-not-in-pool" in refused.text
    saved = post(1, 2).text
    assert "imported: 2 created" in saved and "11:00–11:15" in saved


def test_cri_comes_from_a_table(desk, market):
    text = "datetime,resolutioncode,zonename,cri_level_up,cap_up,cri_level_down,cap_down\n"
    text += f"{TEN},PT30M,North,High,0,Low,\n"
    assert market.elia.post("/cri", text, content_type="text/csv").json() == {"imported": 2}
    found = market.elia.get(f"/cri?day={DAY}").json()["results"]
    assert [(cell["direction"], cell["level"]) for cell in found] == [("up", "high")] * 2
