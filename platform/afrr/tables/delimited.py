"""CSV and TSV, in the encodings and with the delimiters that spreadsheets save."""

import codecs
import csv
import re
from collections.abc import Iterator
from itertools import islice

from afrr.refusals import Unreadable, unreadable
from afrr.tables import limits
from afrr.tables.cells import Cell
from afrr.tables.sheets import Book, Row, Sheet

_MARKS = (
    (codecs.BOM_UTF32_LE, "UTF-32"),
    (codecs.BOM_UTF32_BE, "UTF-32"),
    (codecs.BOM_UTF16_LE, "UTF-16"),
    (codecs.BOM_UTF16_BE, "UTF-16"),
    (codecs.BOM_UTF8, "UTF-8"),
)
_DELIMITERS = {"\t": "tabs", ";": "semicolons", ",": "commas", "|": "bars"}
_SEP_LINE = re.compile(r'"?sep=([^\r\n"])"?[;,\t ]*(?=[\r\n])', re.IGNORECASE)
_LINE = re.compile(r"[^\r\n]*(?:\r*\n|\r)|[^\r\n]+")
_UTF8_LETTER = re.compile(rb"\xc3[\x80-\xbf]|\xe2[\x80-\x88][\x80-\xbf]")
_GUARDED_FORMULA = re.compile(r"'+[-=+@\t\r]")
_MOST_LINES = 1_100_000


def read_delimited(content: bytes) -> Book:
    text, encoding = decode(content)
    if declared := _SEP_LINE.match(text):
        delimiter, text = declared[1], text[declared.end() :]
    else:
        delimiter = _likeliest_delimiter(text)
    text = _without_empty_tail(text, delimiter)
    if max(text.count("\n"), text.count("\r")) > _MOST_LINES:
        raise limits.too_many_rows()
    if text.count(delimiter) > limits.MAX_CELLS:
        raise limits.too_many_cells()
    rows = list(islice(_rows(text, delimiter), limits.MAX_ROWS + limits.HEADER_ROWS + 1))
    if len(rows) > limits.MAX_ROWS + limits.HEADER_ROWS:
        raise limits.too_many_rows()
    _refuse_if_cut_off(text, rows)
    separated = _DELIMITERS.get(delimiter, f"“{delimiter}”")
    return Book(
        [Sheet("", rows, delimiter)], "csv", f"Text in {encoding}, separated by {separated}"
    )


def decode(content: bytes) -> tuple[str, str]:
    """The text, and the name of its encoding."""
    encoding = _encoding_of(content)
    try:
        text = content.decode(encoding)
    except UnicodeDecodeError as error:
        line = content.count(b"\n", 0, error.start) + 1
        raise _bad_line(line, f"is not valid {encoding}. Save the file as CSV UTF-8.") from None
    if "\0" in text:
        line = text.count("\n", 0, text.index("\0")) + 1
        raise _bad_line(line, "holds binary data. Send CSV, TSV, xlsx, xls or ods.")
    return text.lstrip("\ufeff").rstrip("\x1a"), encoding


def _encoding_of(content: bytes) -> str:
    for mark, encoding in _MARKS:
        if content.startswith(mark):
            return encoding
    head = content[:400]
    for offset, encoding in ((1, "UTF-16-LE"), (0, "UTF-16-BE")):
        if head[offset::2].count(0) > len(head) / 3:
            return encoding
    try:
        content.decode()
    except UnicodeDecodeError:
        # Damaged UTF-8 would decode as Windows-1252 too, into other letters.
        return "UTF-8" if _UTF8_LETTER.search(content) else "Windows-1252"
    return "UTF-8"


def _without_empty_tail(text: str, delimiter: str) -> str:
    """A spreadsheet saves a line of delimiters for every row that was ever formatted."""
    last = _LINE.match(text, len(text.rstrip(f"{delimiter} \r\n")))
    return text[: last.end()] if last else text


def _likeliest_delimiter(text: str) -> str:
    lines = [line for line in text[:200_000].splitlines() if line.strip()][: limits.HEADER_ROWS]
    unquoted = [re.sub(r'"[^"]*"', "text", line) for line in lines]
    return max(_DELIMITERS, key=lambda delimiter: _score(unquoted, delimiter))


def _score(lines: list[str], delimiter: str) -> tuple[int, int]:
    """Delimiters count only as far as a line of headings has them: a decimal comma is none."""
    split = [line.split(delimiter) for line in lines]
    worded = [
        cells for cells in split if all(re.search(r"[^\W\d]|^\s*$", cell) for cell in cells[:99])
    ]
    widest = max(map(len, worded), default=1)
    return sum(min(len(cells), widest) for cells in split), sum(len(cells) > 1 for cells in split)


class _Cleaned(dict[str, Cell]):
    """Cleans each distinct value once, and keeps one copy of it."""

    def __missing__(self, raw: str) -> Cell:
        text = raw.strip().strip("\ufeff\u200b")
        cleaned = text[1:] if _GUARDED_FORMULA.match(text) else text
        if len(self) < 100_000:
            self[raw] = cleaned
        return cleaned


def _rows(text: str, delimiter: str) -> Iterator[Row]:
    lines = (match[0] for match in _LINE.finditer(text))
    reader = csv.reader(lines, delimiter=delimiter, skipinitialspace=True, strict=True)
    cleaned = _Cleaned()
    number = 1
    try:
        for raw in reader:
            if len(raw) > limits.MAX_COLUMNS:
                raise limits.too_many_cells()
            if any(cells := [cleaned[cell] for cell in raw]):
                yield Row(number, cells)
            number = reader.line_num + 1
    except csv.Error:
        cause = "has a quotation mark that is not closed at the end of its cell, or a huge cell."
        raise _bad_line(number, cause) from None


def _refuse_if_cut_off(text: str, rows: list[Row]) -> None:
    if len(rows) < 3 or text.endswith(("\n", "\r")):
        return
    if len(rows[-1].cells) < min(len(row.cells) for row in rows[-20:-1]):
        raise _bad_line(rows[-1].number, "stops before its last column: the file seems cut off.")


def _bad_line(number: int, cause: str) -> Unreadable:
    message = f"Line {number} {cause}"
    return Unreadable(f"The file cannot be read. {message}", [unreadable(message, row=number)])
