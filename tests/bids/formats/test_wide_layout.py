from datetime import date

import pytest

from afrr.market_time import quarter_hours
from afrr.refusals import Unreadable
from afrr.tables import csv_bytes, read_book
from afrr.uploads import Upload
from bids.formats.table_bids import read_bid_table
from bids.formats.table_export import wide_rows
from tests.support.files import as_xlsx

ROW = "02/03/2027;10:00;10;85,5;5;-3;7;90;;"
BIDS = [("bat-1", "up", 10, 85.5), ("bat-1", "down", 5, -3), ("bat-2", "up", 7, 90)]


def read(content, group=""):
    content = content.encode() if isinstance(content, str) else content
    drafts, table = read_bid_table(read_book(Upload(content)), group)
    assert table.errors == []
    return drafts


def offers(drafts):
    return [(draft.group, draft.direction, draft.volume, draft.price) for draft in drafts]


def one_row(pattern, ways=("up", "down"), measures=("volume", "price")):
    headings = [
        pattern.format(group=group, way=way, measure=measure)
        for group in ("bat-1", "bat-2")
        for way in ways
        for measure in measures
    ]
    return ";".join(["day", "time", *headings])


@pytest.mark.parametrize(
    "headings",
    [
        one_row("{group} {way} {measure}"),
        one_row("{group}_{way}_{measure}"),
        one_row("{group}: {measure} ({way})"),
        one_row("{group} {way} {measure}", measures=("MW", "€/MWh")),
        one_row("{group} {way} {measure}", ("↑", "↓"), ("[MW]", "[EUR/MWh]")),
        one_row("{group} - {measure} {way}", ("à la hausse", "à la baisse"), ("Quantité", "Prix")),
        "Bids of Alder\n"
        + one_row("{group} {way} {measure}", ("op", "af"), ("volume MW", "prijs")),
        ";;bat-1;;;;bat-2;;;\nday;time;up volume;up price;down volume;down price;"
        "up volume;up price;down volume;down price",
        "Bids\nday;time;bat-1;;;;bat-2;;;\n;;Up;;Down;;Up;;Down;\n;;MW;€/MWh;MW;€/MWh;MW;€/MWh;MW;€/MWh",
    ],
)
def test_the_same_bids_come_from_headings_in_one_two_or_three_rows(headings):
    assert offers(read(f"{headings}\n{ROW}\n")) == BIDS


def test_the_day_grids_own_headings_are_read_and_its_cover_columns_are_not():
    text = (
        ";;Obligation and cover, MW;;;;wind;;;\n;;↑ Up;;↓ Down;;↑ Up;;↓ Down;\n"
        "Day;Start;Due;Cover;Due;Cover;MW;€/MWh;MW;€/MWh\n2027-03-02;10:00;5;5;0;0;1;2;3;4\n"
    )
    assert offers(read(text)) == [("wind", "up", 1, 2), ("wind", "down", 3, 4)]


def test_headings_in_merged_cells_are_read():
    rows = [
        ["day", "time", "wind"],
        [None, None, "down MW", "down price"],
        ["2027-03-02", "10:00", 3, -9],
    ]

    def merge(book):
        for cells in ("A1:A2", "B1:B2", "C1:D1"):
            book.active.merge_cells(cells)

    assert offers(read(as_xlsx(rows, merge))) == [("wind", "down", 3, -9)]


def test_the_group_may_be_a_column_or_the_default():
    text = "Bids of Alder\nstart;{}up MW;up price\n2027-03-02T09:00Z;{}1;2\n"
    assert offers(read(text.format("group;", "wind;"))) == [("wind", "up", 1, 2)]
    assert offers(read(text.format("", ""), "sun")) == [("sun", "up", 1, 2)]


def test_contracted_holds_for_a_direction_or_for_the_whole_group():
    headings = one_row("{group} {way} {measure}") + ";bat-1 down contracted;bat-2 contracted"
    drafts = read(f"{headings}\n{ROW};yes;no\n")
    assert [draft.contracted for draft in drafts] == [None, True, False]


@pytest.mark.parametrize(
    ("old", "new", "cause"),
    [
        ("bat-2 up price", "bat-2 up cost", "no column “bat-2 up price”"),
        ("bat-2 up volume", "bat-2 up volume (kW)", "is in kW"),
        ("bat-2 up volume", "bat-1 up volume", "both give"),
        ("day;", "day;bat-1 up contrcted;", "“bat-1 up contrcted” is not"),
        ("day;", "day;bat-3 contracted;", "“bat-3 contracted” is not"),
    ],
)
def test_a_heading_that_is_not_understood_is_refused(old, new, cause):
    with pytest.raises(Unreadable, match=cause):
        read(f"{one_row('{group} {way} {measure}').replace(old, new)}\n{ROW}\n")


@pytest.mark.parametrize("day", [date(2027, 3, 28), date(2027, 10, 31)])
def test_a_filled_template_reads_back_whatever_its_groups_are_called(day):
    names = [
        "up",
        "wind down",
        "price",
        "a (b)",
        "x-",
        "-y",
        "time",
        "MW",
        "1",
        "a.b",
        "a_b",
        "A.b",
    ]
    headings, *rows = wide_rows(day, dict(enumerate(names)))
    filled = [[*row[:3], *[1, 2, True] * 2 * len(names)] for row in rows]
    drafts = read(csv_bytes([headings, *filled]))
    assert [(d.start, d.group, d.direction, d.contracted) for d in drafts] == [
        (start, name, way, True)
        for start in quarter_hours(day)
        for name in names
        for way in ("up", "down")
    ]
