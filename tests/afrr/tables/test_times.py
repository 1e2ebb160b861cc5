from datetime import timedelta

import pytest

from afrr.refusals import Unreadable
from afrr.tables import read_periods, read_starts
from tests.afrr.tables.reading import column_of, messages, table_of
from tests.support.market import utc

QUARTER = timedelta(minutes=15)
WALL = [f"{hour:02}:{minute:02}" for hour in range(24) for minute in (0, 15, 30, 45)]
OCTOBER_WALL = WALL[:12] + WALL[8:]
OCTOBER = [utc("2027-10-30T22:00") + step * QUARTER for step in range(100)]


@pytest.mark.parametrize(
    ("headings", "cells"),
    [
        ("start", "2027-03-02T10:00:00+01:00"),
        ("start", "2027-03-02T09:00:00.000Z"),
        ("start", "2027-03-02 04:00:00-05:00"),
        ("start", "2027-03-02T04:00-05:00"),
        ("start", "02/03/2027 10:00"),
        ("start", "2-3-27 10u00"),
        ("start", "02.03.2027 10:00 CET"),
        ("start", "di 2 maart 2027 10:00"),
        ("start", "March 2, 2027 10:00 AM"),
        ("start", "2027-03-02 10:00-10:15"),
        ("start", "46448,4166666667"),
        ("start (UTC)", "2027-03-02 09:00"),
        ("start (UTC+2)", "2027-03-02 11:00"),
        ("start (CET, UTC+1/+2)", "2027-03-02 10:00"),
        ("start (UTC);end", "2027-03-02 09:00;2027-03-02 09:15"),
        ("date (UTC);time", "2027-03-02;09:00"),
        ("day;MTU (UTC)", "2027-03-02;09:00-09:15"),
        ("start_utc", "2027-03-02 09:00"),
        ("date", "02/03/2027 10:00"),
        ("date (mm/dd/yyyy);time", "03/02/2027;10:00"),
        ("Datum;Tijd", "02/03/2027;10:00 – 10:15"),
        ("Jour;Heure", "2 mars 2027;10h"),
        ("day;start;end", "20270302;10:00:00;10:15:00"),
        ("day;time", "2027-03-02 00:00:00;10.00"),
        ("Dag;Kwartier", "2027-03-02;41"),
        ("Dag;Kwartier", "2027-03-02;10:00-10:15"),
        ("day;quarter_hour;time;start", "2027-03-02;41;10:00;2027-03-02T09:00Z"),
    ],
)
def test_ten_o_clock_is_read_however_it_is_written(headings, cells):
    table = column_of(headings, cells)
    assert (read_starts(table), table.errors) == ([utc("2027-03-02T09:00")], [])


@pytest.mark.parametrize(
    ("headings", "cells", "rule", "cause"),
    [
        ("day;time", "2027-03-28;02:15", "quarter-hour", "does not exist"),
        ("day;time", "2027-10-31;02:15", "quarter-hour", "comes twice"),
        ("day;quarter_hour", "2027-03-28;93", "quarter-hour", "1 to 92"),
        ("day;quarter_hour", "2027-03-02;0", "quarter-hour", "1 to 96"),
        ("day;time;end", "2027-03-02;10:00;09:00", "quarter-hour", "not after the start"),
        ("day;time;quarter_hour", "2027-03-02;10:00;40", "unreadable", "disagree"),
        ("day;start", "2027-03-03;2027-03-02 10:00", "unreadable", "disagree"),
        ("day;time", "2027-07-01;10:00 CET", "unreadable", "Brussels is on CEST"),
        ("day;time", "30/02/2027;10:00", "unreadable", "not a day that exists"),
        ("day;time", "2027-03-02;24:15", "unreadable", "between 00:00 and 24:00"),
        ("day;time", "0001-01-01;00:00", "unreadable", "years"),
        ("day;time", "2027-03-02;10:00-11:00", "unreadable", "one quarter-hour"),
        ("day;time", "2027-03-02;", "unreadable", "does not say when"),
        ("start", "2027-03-02", "unreadable", "does not say when"),
    ],
)
def test_a_row_that_names_no_single_quarter_hour_is_refused(headings, cells, rule, cause):
    table = column_of(headings, cells)
    read_starts(table)
    assert [error.rule for error in table.errors] == [rule]
    assert cause in messages(table)


def test_midnight_under_a_utc_heading_is_utc_too():
    assert read_starts(column_of("date (UTC)", "2027-03-02 00:00")) == [utc("2027-03-02T00:00")]


def test_one_american_date_casts_doubt_on_its_whole_column():
    table = column_of("day;time", "03/02/2027;10:00", "03/28/2027;10:00", "2027-03-02;10:00")
    assert read_starts(table) == [None, None, utc("2027-03-02T09:00")]


@pytest.mark.parametrize("cells", ["23:00-24:00;", "23:00-00:00;", "23:00;24:00", "23:00;00:00"])
def test_a_period_may_end_at_midnight(cells):
    periods = read_periods(column_of("day;time;end", f"2027-03-02;{cells}"))
    assert periods == ([utc("2027-03-02T22:00")], [utc("2027-03-02T23:00")])


def test_a_start_at_24_00_is_the_next_midnight_unless_the_rows_name_their_ends():
    assert read_starts(column_of("day;time", "2027-03-02;24:00")) == [utc("2027-03-02T23:00")]
    with pytest.raises(Unreadable, match="ends of the quarter-hours"):
        read_starts(column_of("day;time", *(f"2027-03-02;{at}" for at in [*WALL[1:], "24:00"])))


@pytest.mark.parametrize(
    ("headings", "cells"),
    [
        ("time", ["02:15+02:00", "02:15+01:00"]),
        ("time", ["02:15 CEST", "02:15 CET"]),
        ("time;quarter_hour", ["02:15;10", "02:15;14"]),
    ],
)
def test_the_repeated_hour_is_read_by_offset_or_by_number(headings, cells):
    table = column_of(f"day;{headings}", *(f"31/10/2027;{cell}" for cell in cells))
    assert read_starts(table) == [OCTOBER[9], OCTOBER[13]]


@pytest.mark.parametrize("interleaved", [True, False])
def test_the_repeated_hour_is_read_by_its_order_in_a_whole_day(interleaved):
    rows = [(name, step) for name in "ab" for step in range(100)]
    rows = sorted(rows, key=lambda row: row[1]) if interleaved else rows
    lines = [f"{name};31/10/2027;{OCTOBER_WALL[step]}\n" for name, step in rows]
    table = table_of("name;day;time\n" + "".join(lines))
    assert read_starts(table, table.texts("name")) == [OCTOBER[step] for _, step in rows]


@pytest.mark.parametrize("walls", [WALL, sorted(OCTOBER_WALL), OCTOBER_WALL[4:20]])
def test_order_settles_nothing_in_a_day_that_is_not_whole_and_in_order(walls):
    table = column_of("day;time", *(f"31/10/2027;{wall}" for wall in walls))
    read_starts(table)
    assert {walls[index] for index in table.failed} == set(WALL[8:12])


def test_ranges_run_through_the_nights_in_which_the_clocks_change():
    ends = [*OCTOBER_WALL[1:], "24:00"]
    spans = [f"31/10/2027;{start}-{end}" for start, end in zip(OCTOBER_WALL, ends, strict=True)]
    table = column_of("day;time", *spans)
    assert (read_starts(table), table.errors) == (OCTOBER, [])
    table = column_of("day;time", "28/03/2027;01:45-02:00", "28/03/2027;01:45-03:00")
    assert (read_starts(table), table.errors) == ([utc("2027-03-28T00:45")] * 2, [])
