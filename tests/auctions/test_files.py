import io
import json
import os
import subprocess
import sys
from pathlib import Path

import pytest
from django.core.management import CommandError, call_command
from django.test.client import BOUNDARY, MULTIPART_CONTENT, encode_multipart
from openpyxl import Workbook

from afrr.tables import XLSX
from tests.auctions.helpers import (
    AUCTION,
    PROVIDER_1,
    PROVIDER_2,
    TABLE_3,
    all_day,
    bidder,
    buy,
    close,
    ladder,
    offer,
    singles,
)

HEADINGS = "cctu,direction,volume,price,up,down,price_up,price_down"


def send(api, text):
    return api.put(f"{AUCTION}/bids", text.encode(), content_type="text/csv")


def terms(answer):
    whole = [(b["up"], b["down"], b["price_up"], b["price_down"]) for b in answer["all_cctu"]]
    return whole + [(b["cctu"], b["direction"], b["price"]) for b in answer["single_cctu"]]


def cleared(*arguments):
    call_command("auction", "clear", *map(str, arguments), "--json", stdout=(out := io.StringIO()))
    return json.loads(out.getvalue())


def test_a_belgian_spreadsheets_csv_holds_both_kinds_of_bid(market):
    text = (
        "CCTU;Richting;Volume (MW);Prijs;Up;Down;Prijs up;Prijs down\r\n"
        "alle;;;;5;;5,1;\r\n;;;;5;5;4,5;2,5\r\nCCTU 3;Down;2;7,25;;;;\r\n"
    )
    assert terms(send(bidder(market)[1], text).json()) == [
        (5, 0, "5.10", "0.00"),
        (5, 5, "4.50", "2.50"),
        (3, "down", "7.25"),
    ]


def test_an_offer_can_be_put_as_a_multipart_file_and_its_key_holds_for_that_file_only(market):
    _, api = bidder(market)

    def put(volume):
        file = io.BytesIO(f"{HEADINGS}\n1,up,{volume},5,,,,".encode())
        body, key = encode_multipart(BOUNDARY, {"file": file}), {"Idempotency-Key": "one"}
        return api.put(f"{AUCTION}/bids", body, content_type=MULTIPART_CONTENT, headers=key)

    assert terms(put(2).json()) == [(1, "up", "5.00")]
    assert put(2)["Idempotent-Replayed"] == "true"
    assert put(3).status_code == 409


def test_a_workbook_with_table_3_gets_the_contracts_validation(market):
    book, content = Workbook(), io.BytesIO()
    book.active.append(["Up", "Down", "Price up", "Price down"])
    for up, down, price_up, price_down in TABLE_3:
        book.active.append([up, down, float(price_up), float(price_down)])
    book.save(content)
    answer = bidder(market)[1].put(f"{AUCTION}/bids", content.getvalue(), content_type=XLSX)
    assert [n for n, bid in enumerate(answer.json()["all_cctu"], 1) if bid["rule"]] == [7, 11, 15]


@pytest.mark.parametrize("kind", ["csv", "xlsx"])
def test_a_downloaded_offer_can_be_sent_back_unchanged(market, kind):
    _, api = bidder(market)
    saved = offer(api, ladder(*TABLE_3), singles((2, 3, 7.5))).json()
    file = api.get(f"{AUCTION}/bids?as={kind}")
    assert (
        api.put(f"{AUCTION}/bids", file.content, content_type=file["Content-Type"]).json() == saved
    )


def test_each_fault_in_a_file_names_its_row_and_column(market):
    _, api = bidder(market)
    rows = ["1,up,2,5,,,,", "7,up,2,5,,,,", "1,up,2,,,,,", "2,,,,5,0,4,", "all,,,,5,5,4,"]
    answer = send(api, "\n".join([HEADINGS, *rows]))
    faults = [(error["row"], error["field"]) for error in answer.json()["errors"]]
    assert (answer.status_code, faults) == (
        400,
        [(3, "cctu"), (4, "price"), (5, "cctu"), (6, "price_down")],
    )
    (error,) = send(api, f"{HEADINGS}\n1,up,2,5,,,,\n1,up,2.5,5,,,,").json()["errors"]
    assert (error["rule"], error["row"]) == ("volume-step", 3)


def test_a_file_that_is_empty_or_for_something_else_withdraws_nothing(market):
    _, api = bidder(market)
    saved = offer(api, ladder((5, 0, 4, 0))).json()
    for text in (HEADINGS, "bsp,up,price_up\nbirch,5,4", "day,up,price_up\n2027-03-03,5,4"):
        assert send(api, text).status_code == 400
    assert api.get(f"{AUCTION}/bids").json() == saved


def test_elias_export_clears_offline_to_the_same_award_or_with_other_factors(market, tmp_path):
    offer(bidder(market)[1], ladder(*TABLE_3))
    offer(bidder(market, "birch")[1], single_cctu=all_day(5, "3.90"))
    offer(bidder(market, "cedar", up=1)[1], single_cctu=all_day(5, 1))
    buy(market, 10, 10)
    close(market)
    (file := tmp_path / "day.json").write_bytes(market.elia.get(f"{AUCTION}/bids").content)
    (table := tmp_path / "day.csv").write_bytes(market.elia.get(f"{AUCTION}/bids?as=csv").content)
    awards = market.elia.get(f"{AUCTION}/result").json()["awards"]
    assert {award["bsp"] for award in awards} == {"alder", "birch"}
    assert cleared(file)["awards"] == cleared(table, "--up=10", "--down=10")["awards"] == awards
    assert {award["bsp"] for award in cleared(file, "--rc-factor=100")["awards"]} == {"alder"}


def test_the_command_needs_no_database_and_no_secret(tmp_path):
    providers = {"one": PROVIDER_1, "two": PROVIDER_2}
    rows = [f"{bsp},{c},up,{mw},{p}" for bsp, bids in providers.items() for c, mw, p in bids]
    (file := tmp_path / "bids.csv").write_text(
        "\n".join(["bsp,cctu,direction,volume,price", *rows])
    )
    unset = ("DATABASE_URL", "AFRR_SECRET_KEY", "DJANGO_SETTINGS_MODULE")
    env = {name: value for name, value in os.environ.items() if name not in unset}
    command = [sys.executable, Path(__file__).parents[2] / "manage.py", "auction", "clear", file]
    done = subprocess.run([*command, "--up=2"], env=env, capture_output=True, text=True, check=True)
    assert "Step 1  virtual bids: 4 MW up, 0 MW down" in done.stdout
    assert done.stdout.endswith("Total pay: 380.00 €\n")


@pytest.mark.parametrize(
    ("text", "options", "message"),
    [
        ("bsp,up,price_up\na,5,4", [], "Say how much to buy"),
        ("up,price_up\n5,4", ["--up=5"], "row 2: This bid names no BSP"),
        ("bsp,up,price_up\na,5.5,4", ["--up=5"], "row 2: .* whole MW"),
        ("bsp,up,price_up\na,5,4", ["--up=5", "--tdc-factor=1.2"], "percentage from 100"),
        ("", ["--up=5"], "holds no rows"),
    ],
)
def test_the_command_says_what_is_wrong(tmp_path, text, options, message):
    (file := tmp_path / "bids.csv").write_text(text)
    with pytest.raises(CommandError, match=message):
        cleared(file, *options)
