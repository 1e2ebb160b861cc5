"""Columns that a trader's own file has. Each is honoured, harmless or refused by name."""

import pytest

from afrr.refusals import Unreadable
from afrr.uploads import Upload
from bids.formats.reading import read_bids
from tests.support.files import as_xlsx
from tests.support.market import utc

TEN = {"day": "02/03/2027", "time": "10:00"}
BID = {"group": "bat", "direction": "up", "volume": "10", "price": "85,5"}


def read(*rows, title=""):
    lines = [title, ";".join(rows[0] | BID), *(";".join((row | BID).values()) for row in rows)]
    return read_bids(Upload("\n".join(lines).encode())).parsed


def starts(*rows, title=""):
    parsed = read(*rows, title=title)
    assert parsed.violations == []
    return [draft.start for draft in parsed.drafts]


@pytest.mark.parametrize(
    ("when", "first", "count"),
    [
        (TEN | {"Timezone": "UTC"}, "10:00", 1),
        (TEN | {"Timezone": "Europe/Brussels"}, "09:00", 1),
        (TEN | {"UTC offset": "+2", "Einduur": "11:00"}, "08:00", 4),
        (TEN | {"Heure de fin": "10:30"}, "09:00", 2),
        (TEN | {"End date": "03/03/2027", "End time": "10:00"}, "09:00", 96),
        ({"Start date": "di 02/03/2027", "Start time": "10:00"}, "09:00", 1),
        ({"day": "02/03/2027", "Hour": "10:00"}, "09:00", 1),
        ({"day": "02/03/2027", "Hour": "10", "Quarter": "42"}, "09:15", 1),
        ({"UTC start": "2027-03-02 10:00"}, "10:00", 1),
        ({"Date et heure": "02/03/2027 10:00"}, "09:00", 1),
        ({"MTU (CET/CEST)": "02.03.2027 23:30 - 03.03.2027 00:00"}, "22:30", 2),
        (TEN | {"Currency": "EUR", "Unit": "Battery 1", "Resolution": "PT15M"}, "09:00", 1),
    ],
)
def test_every_column_about_time_counts(when, first, count):
    found = starts(when)
    assert (found[0], len(found)) == (utc(f"2027-03-02T{first}"), count)


def test_a_column_of_zones_settles_the_repeated_hour_and_cet_alone_is_brussels_time():
    twice = [{"start": "31/10/2027 02:00", "tz": zone} for zone in ("CET", "CEST")]
    assert starts(*twice) == [utc("2027-10-31T01:00"), utc("2027-10-31T00:00")]
    assert starts({"start": "01/07/2027 10:00", "tz": "CET"}) == [utc("2027-07-01T08:00")]


def test_quarters_that_count_within_the_hour_are_not_taken_for_the_days_first_four():
    with pytest.raises(Unreadable, match="count within each hour"):
        read({"day": "02/03/2027", "Hour": "10", "Quarter": "2"})


def test_a_title_that_says_utc_is_not_passed_over():
    assert "the title says “Times in UTC”" in read(TEN, title="Times in UTC").violations[0].message
    settled = {"start (UTC)": "02/03/2027 10:00"}
    assert starts(settled, title="Times in UTC") == [utc("2027-03-02T10:00")]
    assert starts(TEN, title="Exported at 06:00 UTC") == [utc("2027-03-02T09:00")]


@pytest.mark.parametrize(
    ("row", "cause"),
    [
        (TEN | {"Timezone": "Europe/London"}, "is not a time zone"),
        (TEN | {"End date": "03/03/2027"}, "The end needs a time"),
        ({"start": "02/03/2027 10:00 - 04/03/2027 10:00"}, "not a range within one day"),
        (TEN | {"Currency": "USD"}, "“USD” is not EUR"),
        (TEN | {"Unit": "kW"}, "“kW” is not converted"),
        (TEN | {"Resolution": "PT60M"}, "“PT60M” is not PT15M"),
        # As LibreOffice saves an EAN that it took for a number.
        (TEN | {"EAN code": "5,41000000000001E+017"}, "was stored as a number"),
    ],
)
def test_what_would_change_the_bid_if_it_were_passed_over_is_refused(row, cause):
    parsed = read(row)
    assert parsed.drafts == []
    assert cause in parsed.violations[0].message


@pytest.mark.parametrize(
    ("more", "terms"),
    [
        ({"Sous contrat": "oui", "Remarques": "a"}, (True, "a")),
        ({"Contracted": "non-contracted", "Notes": "b"}, (False, "b")),
        ({"Onder contract": "1", "Opmerkingen": "c"}, (True, "c")),
    ],
)
def test_contracted_and_the_note_go_by_their_everyday_names(more, terms):
    (draft,) = read(TEN | more).drafts
    assert (draft.contracted, draft.note) == terms


def test_a_csv_that_a_spreadsheet_left_in_one_column_is_told_so():
    rows = [[",".join(TEN | BID)], ["02/03/2027,10:00,bat,up,10,85.5"]]
    with pytest.raises(Unreadable, match="Each row stands in a single cell"):
        read_bids(Upload(as_xlsx(rows)))
