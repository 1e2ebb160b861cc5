import pytest

from afrr.tables import XLSX, xlsx_bytes
from settlement.models import MarginalPrices
from tests.support.market import rules_of

HEAD = "start,end,up,down\n"
TEN = "2027-03-02T10:00:00+01:00"


def send(market, text, content_type="text/csv"):
    return market.elia.post("/marginal-prices", text, content_type=content_type)


def stored(market, day="2027-03-02"):
    rows = market.elia.get(f"/marginal-prices?day={day}&limit=10000").json()["results"]
    return [(row["start"][11:19], row["up"], row["down"]) for row in rows]


def test_a_row_is_one_step_or_a_period_and_an_empty_price_is_invalid(market):
    text = f"{HEAD}{TEN},,91.2,\n2027-03-02T10:14:56+01:00,2027-03-02T10:15:04+01:00,invalid,-3\n"
    assert send(market, text).json()["steps"] == 3
    assert stored(market) == [
        ("09:00:00", "91.20", None),
        ("09:14:56", None, "-3.00"),
        ("09:15:00", None, "-3.00"),
    ]


def test_a_second_import_replaces_only_the_steps_that_it_names(market):
    send(market, f"{HEAD}{TEN},2027-03-02T10:00:08+01:00,1,2\n")
    again = send(market, "start;up;down\n02/03/2027 10:00:04;7,5;2\n02/03/2027 10:00:00;1;2\n")
    assert again.json()["changed"] == 1
    assert stored(market) == [("09:00:00", "1.00", "2.00"), ("09:00:04", "7.50", "2.00")]


def test_the_export_reads_back_unchanged_also_in_the_hour_that_october_repeats(market):
    send(market, f"{HEAD}2027-10-31T00:59:00Z,2027-10-31T01:01:00Z,-5.25,N/A\n")
    for kind, content_type in (("csv", "text/csv"), ("xlsx", XLSX)):
        exported = market.elia.get(f"/marginal-prices?day=2027-10-31&as={kind}").content
        done = send(market, exported, content_type).json()
        assert (done["steps"], done["changed"]) == (30, 0)


def test_a_numbered_quarter_hour_holds_for_all_its_steps(market):
    book = xlsx_bytes({"Prices": [("day", "quarter_hour", "up", "down"), ("2027-03-02", 41, 5, 4)]})
    assert send(market, book, XLSX).json()["steps"] == 225


@pytest.mark.parametrize(
    ("line", "rule", "field"),
    [
        ("2027-03-02T11:00:02+01:00,,1,1", "time-step", "start"),
        ("2027-03-02T11:00:00+01:00,2027-03-02T11:00:07+01:00,1,1", "time-step", "end"),
        ("2027-03-02T11:00:00+01:00,,1.005,1", "price-decimals", "up"),
        ("2027-03-02T11:00:00+01:00,,1,-30000000", "marginal-price-range", "down"),
        (f"{TEN},,2,2", "marginal-price-overlap", "start"),
        ("2027-03-02T11:00:00+01:00,,high,1", "unreadable", "up"),
    ],
)
def test_a_bad_row_is_named_and_nothing_is_saved(market, line, rule, field):
    (error,) = send(market, f"{HEAD}{TEN},,1,1\n{line}\n").json()["errors"]
    assert (error["rule"], error["row"], error["field"]) == (rule, 3, field)
    assert not MarginalPrices.objects.exists()


@pytest.mark.parametrize(
    ("text", "status"),
    [(HEAD, 400), (f"start,up\n{TEN},1\n", 400), (f"{HEAD}{TEN},2150-01-01T00:00:00Z,1,1\n", 413)],
)
def test_a_file_with_no_prices_or_for_years_is_refused(market, text, status):
    assert send(market, text).status_code == status


def test_a_period_in_json_must_end_after_it_starts(market):
    body = {"prices": [{"start": TEN, "end": TEN, "up": 1, "down": None}]}
    assert rules_of(market.elia.post("/marginal-prices", body)) == ["time-step"]
