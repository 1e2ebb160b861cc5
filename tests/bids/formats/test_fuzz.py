"""Damaged files end in bids or in a refusal that can be stored and shown, never in a crash."""

import json
import os
import random
import re
from decimal import Decimal

import pytest

from afrr.market_time import YEARS
from afrr.refusals import Problem
from afrr.tables import read_book
from afrr.uploads import Upload
from bids.formats.cim.acknowledgement import Answer, acknowledgement
from bids.formats.cim.reserve_bid import read_reserve_bid
from bids.formats.table_bids import read_bid_table
from bids.formats.table_cri import read_cri_table
from bids.formats.table_supporting import read_supporting_table
from bids.rules.drafts import is_sane
from tests.support.documents import ALDER, document, parsed, series
from tests.support.files import as_ods, as_xls, as_xlsx, repacked
from tests.support.market import utc

ROUNDS = int(os.environ.get("AFRR_FUZZ_ROUNDS", 200))
LONG = (
    "day;time;quarter_hour;end;group;direction;volume;price (€/MWh);contracted;delivery_points\n"
    "31/10/2027;02:15;10;04:00;a;up;10;1.250,50;ja;541000000000001012\n"
    "2027-03-28;01:45-02:00;;;b;down;5 MW;−3,10;no;\n"
    "2 mars 2027;10:00 CET;41;2027-03-02T10:00:00Z;b;down;0;;;\n"
)
WIDE = "start,a,,,\n,up,,down,\n,MW,price,MW,price\n2027-03-02T10:00:00+01:00,1,2.5,3,-4\n"
CRI = "datetime;resolutioncode;zonename;cri_level_up;cap_up\n2027-03-02T09:00Z;PT1H;N;High;5\n"
XML = document(series("a", (1, 2), (3, 4), reasons=[("A95", "fat_deactivation=PT1M")]), series("b"))
PIECES = [
    *"\0\n\r\t\"',;.:-+/ <>&()[]−²٣ſİ€\ufeff\u2028\U0001f600",
    *("", "0", "24:00", "99", "9999", "1e99", "9" * 70, "0001", "2199-12-31", "2000-01-01", "Z"),
    *("#N/A", "N/A", "up", "price", "time", "+14:00", "CEST", "pm", "<Point/>", "<Period/>"),
]


def damaged(text, dice):
    parts = re.findall(r"\w+|\W", text)
    for _ in range(dice.randint(1, 3)):
        at = dice.randrange(len(parts))
        piece = dice.choice(dice.choice([PIECES, parts]))
        parts[at] = dice.choice([piece, parts[at] + piece])
    return "".join(parts)


def check(drafts, violations):
    for draft in drafts:
        assert draft.start.year in range(YEARS.start - 1, YEARS.stop + 1)
        assert is_sane(getattr(draft, "volume", None) or Decimal(0))
    assert "\\u0000" not in json.dumps([violation.as_json() for violation in violations])


def read_bids(content):
    drafts, table = read_bid_table(read_book(Upload(content)))
    return drafts, table.errors


def read_document(content):
    read = read_reserve_bid(content)
    parsed(
        acknowledgement(read, Answer("id", utc("2027-03-01"), False, "No", read.violations), ALDER)
    )
    return [draft for one in read.series for draft in one.drafts], read.violations


def taken(read, content):
    try:
        drafts, violations = read(content)
    except Problem as problem:
        drafts, violations = [], problem.errors
    check(drafts, violations)
    return bool(drafts) and not violations


@pytest.mark.parametrize(
    ("read", "seed"),
    [
        (read_bids, LONG),
        (read_bids, WIDE),
        (lambda content: read_supporting_table(Upload(content)), LONG),
        (lambda content: (read_cri_table(Upload(content)), []), CRI),
        (read_document, XML),
    ],
    ids=["long", "wide", "supporting", "cri", "reserve-bid"],
)
def test_damaged_text_never_crashes_a_reader(read, seed):
    dice = random.Random(62325)
    assert taken(read, seed.encode())
    assert {taken(read, damaged(seed, dice).encode()) for _ in range(ROUNDS)} == {True, False}


@pytest.mark.parametrize(
    ("save", "part"),
    [(as_xlsx, "xl/worksheets/sheet1.xml"), (as_ods, "content.xml"), (as_xls, None)],
)
def test_a_damaged_workbook_never_crashes_the_reader(save, part):
    dice = random.Random(62325)
    whole = save([line.split(";") for line in LONG.splitlines()])
    assert taken(read_bids, whole)
    for _ in range(ROUNDS // 100):
        content = bytearray(whole)
        for _ in range(8):
            content[dice.randrange(4, len(content))] = dice.randrange(256)
        taken(read_bids, bytes(content))
        if part:
            taken(
                read_bids, repacked(whole, part, lambda xml: damaged(xml.decode(), dice).encode())
            )
