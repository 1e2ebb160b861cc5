"""Opening a file by what it holds, whatever its name and content type say."""

from afrr.refusals import Unreadable
from afrr.tables.delimited import read_delimited
from afrr.tables.sheets import Book
from afrr.tables.workbooks import read_workbook
from afrr.uploads import Upload

_WORKBOOKS = (b"PK\x03\x04", b"\xd0\xcf\x11\xe0")
_OTHERS = {b"%PDF": "a PDF", b"\x1f\x8b": "compressed with gzip", b"<": "XML or a web page"}


def read_book(upload: Upload) -> Book:
    if upload.content.startswith(_WORKBOOKS):
        return read_workbook(upload.content)
    for signature, kind in _OTHERS.items():
        if upload.content.startswith(signature):
            raise Unreadable(f"The file is {kind}. Save it as CSV, TSV, xlsx, xls or ods.")
    return read_delimited(upload.content)
