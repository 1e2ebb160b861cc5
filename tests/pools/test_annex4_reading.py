import random
from contextlib import suppress
from datetime import date
from decimal import Decimal

import pytest

from afrr.refusals import Problem, Unreadable
from afrr.uploads import Upload
from pools.formats.annex4 import read_annex4
from pools.rules.points import Kind, Point
from tests.pools.workbooks import ods, sheets, stacked_csv, xls, xlsx
from tests.support.pools import ean

POINTS = (
    Point(ean(1), "=Turbine", Kind.SU, 70, 0, 60, 0, last_prequalification=date(2026, 9, 15)),
    Point(
        ean(2),
        "Électrolyseur",
        Kind.PG,
        Decimal("6.5"),
        4,
        Decimal("5.5"),
        4,
        access_point=ean(9),
        grid_user="Example User",
        declaration_until=date(2029, 12, 3),
        realtime_baseline=True,
    ),
    Point(ean(3), "Home batteries", Kind.LV_GROUP),
)
DUTCH = [
    "Naam van het leveringspunt",
    "EAN leveringspunt",
    "EAN toegangspunt",
    "Netgebruiker",
    "Verklaring geldig tot",
    "Max opwaarts",
    "Max neerwaarts",
    "cb opwaarts",
    "cb neerwaarts",
    "Laatste prekwalificatietest",
    "Gebruik van real-time baseline (Ja/Nee)",
]
FRENCH = [
    "Nom du point de livraison",
    "EAN",
    "EAN du point d’accès",
    "Utilisateur du réseau",
    "Déclaration valable jusqu'au",
    "Max hausse",
    "Max baisse",
    "cb hausse",
    "cb baisse",
    "Dernier test de préqualification",
    "Baseline en temps réel (Oui/Non)",
]


def assert_read_right(content):
    draft = read_annex4(Upload(content)).draft.as_meant()
    assert draft.points == POINTS
    assert (draft.afrr_max_up, draft.afrr_max_down, draft.go_live) == (65.5, 4, date(2027, 3, 2))


def refusal_of(book):
    with pytest.raises(Unreadable) as caught:
        read_annex4(Upload(xlsx(book)))
    return caught.value


@pytest.mark.parametrize("save", [xlsx, xls, ods, stacked_csv])
def test_every_kind_of_file_gives_the_same_list(save):
    assert_read_right(save(sheets()))


@pytest.mark.parametrize(("headings", "yes"), [(DUTCH, "ja"), (FRENCH, "OUI")])
def test_headings_may_be_dutch_or_french(headings, yes):
    book = sheets()
    book["4.C"][1], book["4.C"][2][-1] = headings, yes
    assert_read_right(xlsx(book))


@pytest.mark.parametrize("titled", [True, False])
def test_sheets_are_found_whatever_their_names_order_and_margins(titled):
    book = {"Notes": [["Sent by the trading desk"]]}
    for number, rows in enumerate(reversed(sheets().values())):
        lines = [["", *row] for row in rows[0 if titled else 1 :]]
        book[f"Blad{number}"] = [["Our pool"], [], *lines]
    assert_read_right(xlsx(book))


def test_columns_may_be_reordered_added_and_in_capitals():
    book = sheets()
    book["4.A"] = [line[::-1] for line in book["4.A"]]
    title, headings, row = book["4.C"]
    book["4.C"] = [title, ["Remark", *map(str.upper, headings[::-1])], [], ["New", *row[::-1]]]
    assert_read_right(xlsx(book))


def test_an_ean_stored_as_a_number_is_never_guessed():
    book = sheets()
    book["4.C"][2][1] = int(ean(2))
    (error,) = refusal_of(book).errors
    assert (error.index, error.row, error.field) == (1, 3, "ean")
    assert "Sheet 4.C" in error.message and "Format the column as Text" in error.message


def test_every_bad_cell_on_every_sheet_is_named_at_once():
    book = sheets()
    book["4.A"][5][1], book["4.B"][2][3], book["4.C"][2][4] = "lots", "1,250", "31/02/2029"
    book["4.D"][2][0] = "x" * 201
    places = [(error.message[:9], error.row, error.field) for error in refusal_of(book).errors]
    assert places == [
        ("Sheet 4.A", 6, "afrr_max_up"),
        ("Sheet 4.B", 3, "max_up"),
        ("Sheet 4.C", 3, "declaration_until"),
        ("Sheet 4.D", 3, "name"),
    ]


def test_what_is_missing_or_doubled_is_not_read_as_empty():
    book = sheets()
    assert "lacks 4.B" in refusal_of({k: v for k, v in book.items() if k != "4.B"}).title
    assert "4.C of Annex 4 twice" in refusal_of(book | {"4.C (2)": book["4.C"]}).title
    assert "aFRR_max,down" in refusal_of(book | {"4.A": book["4.A"][:-1]}).errors[0].message
    narrow = [row[:3] for row in book["4.B"]]
    assert "no column “DP_aFRR_max,up (MW)”" in refusal_of(book | {"4.B": narrow}).title


def test_a_mangled_file_is_read_or_refused_and_never_crashes():
    dice, read = random.Random(4), 0
    odd = ["", "4.A", "4.D", "N/A", "#REF!", "1e99", "-", "BSP name", "EAN", "\0", "9" * 400, '"']
    for _ in range(150):
        book = sheets()
        for _ in range(dice.randint(1, 3)):
            row = dice.choice(dice.choice(list(book.values())))
            row[dice.randrange(len(row))] = dice.choice(odd)
        with suppress(Problem):
            read_annex4(Upload(stacked_csv(book)))
            read += 1
    assert 0 < read < 150
