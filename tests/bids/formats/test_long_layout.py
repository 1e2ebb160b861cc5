from decimal import Decimal

import pytest

from afrr.refusals import TooLarge, Unreadable
from afrr.tables import read_book
from afrr.uploads import Upload
from bids.formats.table_bids import read_bid_table
from bids.rules.drafts import Draft
from tests.support.market import utc

HEADINGS = "day,time,group,direction,volume,price"
ONE, TWO = "541000000000001012", "541000000000001029"


def read(text, group=""):
    drafts, table = read_bid_table(read_book(Upload(text.encode())), group)
    return drafts, [(error.row, error.rule, error.field) for error in table.sorted_errors()]


def test_every_column_reaches_the_draft():
    drafts, errors = read(
        "Start;Groep;Richting;Hoeveelheid;Prijs;Gecontracteerd;Leveringspunten;FAT activatie;"
        "FAT deactivatie;Reden;Opmerking\n"
        f"02/03/2027 10:00;battery;af;10 MW;−3,10;ja;{TWO}, {ONE};2,5;2 min;Forced outage;=x\n"
    )
    start, price, fats = utc("2027-03-02T09:00"), Decimal("-3.1"), (Decimal("2.5"), 2)
    assert errors == []
    assert drafts == [
        Draft(
            0,
            2,
            "battery",
            start,
            "down",
            10,
            price,
            True,
            (ONE, TWO),
            *fats,
            "forced-outage",
            "=x",
        )
    ]


def test_an_end_or_a_range_repeats_the_bid():
    drafts, _ = read(
        f"{HEADINGS},end\n2027-03-02,10:00,a,up,1,2,10:30\n2027-03-02,23:30-24:00,a,up,1,2,\n"
    )
    starts = [(draft.row, f"{draft.start:%H:%M}") for draft in drafts]
    assert starts == [(2, "09:00"), (2, "09:15"), (3, "22:30"), (3, "22:45")]


def test_an_end_that_expands_past_the_limit_is_refused():
    with pytest.raises(TooLarge):
        read(f"{HEADINGS},end\n2027-03-02,10:00,a,up,1,2,2199-01-01 00:00\n")


def test_a_row_left_empty_changes_nothing_and_a_price_without_a_volume_is_an_error():
    drafts, errors = read(
        f"{HEADINGS}\n2027-03-02,10:00,a,up,,\n2027-03-02,10:15,a,up,,5\n"
        "2027-03-02,10:30,a,up,0,\n2027-03-02,10:45,,up,1,5\n2027-03-02,11:00,a,up,ten,5\n"
    )
    assert [(draft.row, draft.volume, draft.price) for draft in drafts] == [(4, 0, None)]
    assert errors == [
        (3, "unreadable", "volume"),
        (5, "unreadable", "group"),
        (6, "unreadable", "volume"),
    ]


def test_a_third_decimal_is_left_for_the_price_rule_and_1_250_is_not_guessed():
    drafts, errors = read(
        f"{HEADINGS}\n2027-03-02,10:00,a,up,1,85.505\n2027-03-02,10:15,a,up,1,1.250\n"
    )
    assert [draft.price for draft in drafts] == [Decimal("85.505")]
    assert errors == [(3, "unreadable", "price")]


def test_the_default_group_serves_where_the_file_names_none():
    text = "start,direction,volume,price\n2027-03-02T09:00Z,up,1,2\n"
    assert [draft.group for draft in read(text, "wind")[0]] == ["wind"]
    with pytest.raises(Unreadable, match="no column “group”"):
        read(text)


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("day,time,group,direction,volume,tarief\n2027-03-02,10:00,a,up,1,2\n", "“price”"),
        ("group,direction,volume,price\na,up,1,2\n", "No column says when"),
        (f"{HEADINGS}\n", "holds no bids"),
        ("2027-03-02,10:00,a,up,1,2\n", "no column “direction”"),
    ],
)
def test_a_file_without_what_a_bid_needs_is_refused(text, cause):
    with pytest.raises(Unreadable, match=cause):
        read(text)


def test_an_unquoted_decimal_comma_is_not_taken_for_a_price_and_a_note():
    rows = [f"2027-03-02,10:00,battery,up,10,{rest}" for rest in ("85,50", "85.00,50", "85,late")]

    drafts, errors = read("\n".join([f"{HEADINGS},note", *rows]))

    assert errors == [(2, "unreadable", "price")]
    assert [(draft.price, draft.note) for draft in drafts] == [(85, "50"), (85, "late")]
