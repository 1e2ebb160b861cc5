"""Each file is read in a process with 600 MB and 20 CPU seconds, in which it must be refused."""

import io
import os
import subprocess
import sys
import zipfile

import pytest

from afrr.refusals import TooLarge, Unreadable
from tests.afrr.tables.reading import table_of
from tests.support.files import as_ods, as_xlsx, repacked

ROWS = [["name", "price"], ["a", 1]]
CAPPED_READER = """
import pathlib, resource, sys
from afrr.refusals import Problem
from afrr.tables import read_book
from afrr.uploads import Upload
from bids.formats.cim.records import read_records
resource.setrlimit(resource.RLIMIT_AS, (600 * 2**20,) * 2)
resource.setrlimit(resource.RLIMIT_CPU, (20, 20))
for path in sorted(pathlib.Path(sys.argv[1]).iterdir()):
    content = path.read_bytes()
    try:
        read_records(content) if path.suffix == ".xml" else read_book(Upload(content))
    except Problem as problem:
        print(path.name, problem.status)
"""


def far_cell():
    cell = b'<row r="1048576"><c r="XFD1048576"><v>1</v></c></row></sheetData>'
    sheet = "xl/worksheets/sheet1.xml"
    return repacked(as_xlsx(ROWS), sheet, lambda xml: xml.replace(b"</sheetData>", cell))


def repeated_cells():
    rows = b'<table:table-row table:number-rows-repeated="1000000">'
    cell = {"valuetype": "string", "numbercolumnsrepeated": 16000, "text": "x"}
    content = as_ods([[cell]])
    return repacked(content, "content.xml", lambda xml: xml.replace(b"<table:table-row>", rows))


def unpacks_to_201_mb():
    content = io.BytesIO()
    with (
        zipfile.ZipFile(content, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as archive,
        archive.open("xl/sharedStrings.xml", "w") as part,
    ):
        for _ in range(201):
            part.write(bytes(2**20))
    return content.getvalue()


def laughs():
    entities = "".join(f'<!ENTITY e{n + 1} "{f"&e{n};" * 10}">' for n in range(9))
    return f'<!DOCTYPE a [<!ENTITY e0 "ha">{entities}]><a>&e9;</a>'.encode()


@pytest.mark.skipif(sys.platform != "linux", reason="only Linux caps a process's memory")
def test_files_past_a_limit_are_refused_under_a_cap_on_memory_and_time(tmp_path):
    files = {
        "rows.csv": (b"name\n" + b"a\n" * 20_000_000, 413),
        "columns.csv": (b"a," * 20_000_000, 413),
        "cell.csv": (b"name\n" + b"a" * 40_000_000, 400),
        "far-cell.xlsx": (far_cell(), 413),
        "repeated.ods": (repeated_cells(), 413),
        "unpacked.xlsx": (unpacks_to_201_mb(), 413),
        "deep.xml": (b"<a>" * 1_000_000, 413),
        "elements.xml": (b"<a>" + b"<b/>" * 10_000_000, 413),
        "entities.xml": (laughs(), 400),
    }
    for name, (content, _) in files.items():
        (tmp_path / name).write_bytes(content)
    done = subprocess.run(
        [sys.executable, "-c", CAPPED_READER, tmp_path],
        env=os.environ | {"PYTHONPATH": os.pathsep.join(sys.path)},
        capture_output=True,
        text=True,
    )
    expected = [f"{name} {status}" for name, (_, status) in sorted(files.items())]
    assert done.stdout.splitlines() == expected, done.stderr


def test_200_000_rows_are_read_and_one_more_is_refused():
    content = b"name\n" + b"a\n" * 200_000
    assert len(table_of(content)) == 200_000
    with pytest.raises(TooLarge, match="200,000 rows"):
        table_of(content + b"a\n")


def test_reading_stops_past_20_000_errors_and_1_000_are_listed():
    with pytest.raises(Unreadable) as refusal:
        table_of(b"name,price\n" + b"a,x\n" * 20_001).numbers("price")
    assert len(refusal.value.as_json()["errors"]) == 1_000


def test_the_empty_rows_of_a_whole_formatted_sheet_do_not_count():
    assert len(table_of(b"name;price;;;;;\r\na;1;;;;;\r\n" + b";;;;;;\r\n" * 1_048_574)) == 1
    rest = b'<table:table-row table:number-rows-repeated="1048574">'
    rest += b'<table:table-cell table:number-columns-repeated="16384"/></table:table-row>'
    end = b"</table:table>"
    assert (
        len(table_of(repacked(as_ods(ROWS), "content.xml", lambda x: x.replace(end, rest + end))))
        == 1
    )
