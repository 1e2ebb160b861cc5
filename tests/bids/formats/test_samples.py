"""The sample days, saved in the ways in which people save them, give the same bids."""

import csv
from datetime import UTC, datetime, timedelta
from decimal import Decimal
from zoneinfo import ZoneInfo

import pytest

from afrr.uploads import Upload
from bids.formats.reading import read_bids
from tests.support.files import as_csv, as_ods, as_xls, as_xlsx
from tests.support.shared import shared

BRUSSELS = ZoneInfo("Europe/Brussels")
QUARTER = timedelta(minutes=15)
SAMPLES = [
    "alder_2027-03-02",
    "alder_2027-03-28",
    "alder_2027-10-31",
    "birch_2027-03-02",
    "cedar_2027-03-02",
]


def bids_in(path):
    """(start, group, direction, volume, price, contracted), by the standard library."""
    found = []
    for line in csv.DictReader(path.read_text().splitlines()):
        midnight = datetime.fromisoformat(line["day"]).replace(tzinfo=BRUSSELS).astimezone(UTC)
        start = midnight + (int(line["quarter_hour"]) - 1) * QUARTER
        offer = int(line["volume"]), Decimal(line["price"]), line["contracted"] == "yes"
        found.append((start, line["group"], line["direction"], *offer))
    return found


def wall(start):
    return start.astimezone(BRUSSELS).replace(tzinfo=None)


def belgian(price):
    return f"{price:,.2f}".translate(str.maketrans(",.-", ".,−"))


def in_dutch(bids):
    yield from (["Biedingen, versie 2"], [])
    yield ["PRIJS (€/MWh)", "Datum", "Tijd", "Groep", "Richting", "Volume", "Gecontracteerd", "Wie"]
    for start, group, direction, volume, price, contracted in bids:
        when = f"{wall(start):%d/%m/%Y}", f"{wall(start):%H:%M}"
        way = {"up": "Op", "down": "Af"}[direction]
        yield [
            belgian(price),
            *when,
            group,
            way,
            f"{volume} MW",
            "ja" if contracted else "nee",
            "ik",
        ]


def in_french(bids):
    yield ["Jour", "Heure", "Groupe", "Sens", "Quantité [MW]", "Prix", "Contracté"]
    for start, group, direction, volume, price, contracted in bids:
        span = f"{wall(start):%H:%M}-{wall(start + QUARTER):%H:%M}".replace("-00:00", "-24:00")
        way = {"up": "hausse", "down": "baisse"}[direction]
        amount = f"{price} €".replace(".", ",")
        yield [
            f"{wall(start):%d-%m-%y}",
            span,
            group,
            way,
            volume,
            amount,
            "oui" if contracted else "non",
        ]


def with_offsets(bids):
    yield ["start", "group", "direction", "volume", "price", "contracted"]
    yield from ([start.astimezone(BRUSSELS).isoformat(), *rest] for start, *rest in bids)


def in_own_cells(bids):
    yield ["Date", "Time", "Group", "Direction", "Volume", "Price", "Contracted"]
    for start, group, direction, volume, price, contracted in bids:
        noisy = (float(price) + 1000.1) - 1000.1
        yield [wall(start).date(), wall(start).time(), group, direction, volume, noisy, contracted]


def wide(bids):
    sides = list(dict.fromkeys(bid[1:3] for bid in bids))
    offers = {bid[:3]: [bid[3], float(bid[4]), bid[5]] for bid in bids}
    measures = ("MW", "€/MWh", "contracted")
    yield ["start", *(f"{group} {way} {each}" for group, way in sides for each in measures)]
    for start in dict.fromkeys(bid[0] for bid in bids):
        yield [
            wall(start),
            *(cell for side in sides for cell in offers.get((start, *side), [None] * 3)),
        ]


WAYS = {
    "dutch utf-16": lambda bids: as_csv(in_dutch(bids), "\t", "utf-16"),
    "dutch sep line": lambda bids: as_csv(in_dutch(bids), ";", "utf-8-sig", prefix="sep=;\r\n"),
    "dutch commas": lambda bids: as_csv(in_dutch(bids), newline="\n"),
    "french 1252": lambda bids: as_csv(in_french(bids), ";", "cp1252"),
    "offsets": lambda bids: as_csv(with_offsets(bids)),
    "xlsx": lambda bids: as_xlsx(in_own_cells(bids)),
    "xls": lambda bids: as_xls(in_own_cells(bids)),
    "ods": lambda bids: as_ods(in_own_cells(bids)),
    "wide csv": lambda bids: as_csv(wide(bids), ";"),
    "wide xlsx": lambda bids: as_xlsx(wide(bids)),
}


@pytest.mark.parametrize("sample", SAMPLES)
def test_a_sample_day_gives_the_same_bids_however_it_is_saved(sample):
    path = shared("samples", f"bids_{sample}.csv")
    bids = bids_in(path)
    files = {"as it is": path.read_bytes()} | {way: save(bids) for way, save in WAYS.items()}
    for way, content in files.items():
        parsed = read_bids(Upload(content)).parsed
        found = [
            (d.start, d.group, d.direction, d.volume, d.price, d.contracted) for d in parsed.drafts
        ]
        assert (way, parsed.violations, sorted(found)) == (way, [], sorted(bids))
