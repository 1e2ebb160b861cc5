import random

import numpy as np
import pytest

from activation.formats.plain_csv import read_plain_csv
from activation.formats.telemetry import read_telemetry
from afrr.uploads import Upload
from tests.support.pools import ean

GOOD = f"time,ean,measured\n2027-03-01T05:00:00Z,{ean(1)},1.5\n"


def random_file(dice):
    names = ["time", "ean", *dice.sample(["measured", "baseline", "taking_part", "supplied"], 3)]
    dice.shuffle(names)
    lines = [",".join(names)]
    for _ in range(50):
        zone = dice.choice(["Z", "+01:00", "+02:00"])
        cells = {
            "time": f"2027-10-31T02:{dice.randrange(60):02}:{dice.randrange(0, 60, 4):02}{zone}",
            "ean": dice.choice([ean(1), ean(2), "total"]),
            "taking_part": dice.choice(["", "0", "1"]),
        }
        numbers = ["", "0", "1.250", f"{dice.uniform(-999, 999):.{dice.randrange(7)}f}"]
        lines.append(",".join(cells.get(name, dice.choice(numbers)) for name in names))
    return dice.choice(["\n", "\r\n"]).join(lines).encode()


@pytest.mark.parametrize("seed", range(8))
def test_the_fast_road_reads_what_the_table_reader_reads(seed):
    content = random_file(random.Random(seed))
    with_mark = b"\xef\xbb\xbf" + content
    assert read_plain_csv(with_mark) is None
    fast, general = read_plain_csv(content), read_telemetry(Upload(with_mark))
    for name in ("eans", "meter", "step", "item", "values", "items", "rows", "faults"):
        np.testing.assert_array_equal(getattr(fast, name), getattr(general, name), name)


@pytest.mark.parametrize(
    ("old", "new"),
    [
        ("1.5", "1,5"),
        ("1.5", "nan"),
        (",1.5", ""),
        ("00Z", "00"),
        ("00Z", "01Z"),
        ("03-01", "02-30"),
        ("2027", "9999"),
        ("measured", "measured (kW)"),
        ("measured\n", "measured\n\n"),
    ],
)
def test_anything_unusual_is_left_to_the_table_reader(old, new):
    assert read_plain_csv(GOOD.encode()) is not None
    assert read_plain_csv(GOOD.replace(old, new).encode()) is None
