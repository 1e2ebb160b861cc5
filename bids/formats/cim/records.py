"""XML into flat records, within limits. A DOCTYPE is refused, so no entity is ever expanded."""

import codecs
import sys
from dataclasses import dataclass, field
from xml.parsers import expat

from afrr.refusals import TooLarge, Unreadable, unreadable

MAX_DEPTH = 16
MAX_ELEMENTS = 1_500_000
MAX_RECORDS = 500_000
MAX_FIELDS = 100
MAX_TEXT = 10_000
_MAX_ATTRIBUTES = 1_000_000
_PARTS = {
    "ReserveBid_MarketDocument": ("Bid_TimeSeries",),
    "Bid_TimeSeries": ("Period", "Reason"),
    "Period": ("Point",),
}


@dataclass(slots=True)
class Record:
    """A document, series, period, point or reason, with its leaves by path: "status/value"."""

    name: str
    line: int
    fields: dict[str, str] = field(default_factory=dict)
    parts: list["Record"] = field(default_factory=list)
    repeated: str | None = None
    """A leaf that came twice."""


def is_xml(content: bytes) -> bool:
    head = content[:400].replace(b"\0", b"")
    return head.lstrip(codecs.BOM_UTF8 + codecs.BOM_UTF16 + b" \t\r\n").startswith(b"<")


def read_records(content: bytes) -> tuple[str, Record]:
    """The root's namespace, and the root."""
    if content.count(b"=") > _MAX_ATTRIBUTES:
        raise _too_large()
    builder = _Builder()
    try:
        builder.parser.Parse(content.lstrip(b" \t\r\n"), True)
    except expat.ExpatError as error:
        message = f"Line {error.lineno}: {expat.ErrorString(error.code)}."
        raise Unreadable(
            f"The XML cannot be read. {message}", [unreadable(message, row=error.lineno)]
        ) from None
    except (LookupError, ValueError):
        raise Unreadable("The XML's encoding cannot be read. Use UTF-8.") from None
    return builder.namespace, builder.records[0]


class _Builder:
    def __init__(self) -> None:
        self.parser = expat.ParserCreate(namespace_separator=" ")
        self.parser.buffer_text = True
        self.parser.StartDoctypeDeclHandler = _refuse_doctype
        self.parser.StartNamespaceDeclHandler = _check_namespace
        self.parser.StartElementHandler = self.start
        self.parser.EndElementHandler = self.end
        self.parser.CharacterDataHandler = self.characters
        self.namespace = ""
        self.records: list[Record] = []
        self.paths: list[str] = []
        """One for each open element; "" for one that is a record."""
        self.text: str | None = None
        self.elements = self.record_count = 0

    def start(self, tag: str, _attributes: dict[str, str]) -> None:
        namespace, _, name = tag.rpartition(" ")
        self.elements += 1
        if len(self.paths) >= MAX_DEPTH:
            raise TooLarge(f"The XML is nested more than {MAX_DEPTH} levels deep.")
        if not self.records:
            self.namespace = namespace
        if not self.records or (
            not self.paths[-1] and name in _PARTS.get(self.records[-1].name, ())
        ):
            self.records.append(Record(sys.intern(name), self.parser.CurrentLineNumber))
            self.record_count += 1
            self.paths.append("")
        else:
            self.paths.append(sys.intern(f"{self.paths[-1]}/{name[:100]}".lstrip("/")))
        if self.elements > MAX_ELEMENTS or self.record_count > MAX_RECORDS:
            raise _too_large()
        self.text = ""

    def characters(self, text: str) -> None:
        if self.text is not None:
            self.text += text
            if len(self.text) > MAX_TEXT:
                line = self.parser.CurrentLineNumber
                raise TooLarge(f"The text at line {line} has more than {MAX_TEXT:,} characters.")

    def end(self, _tag: str) -> None:
        record = self.records[-1]
        if path := self.paths.pop():
            if self.text is not None:
                if path in record.fields:
                    record.repeated = path
                record.fields[path] = self.text.strip()
            if len(record.fields) > MAX_FIELDS:
                raise _too_large()
        elif len(self.records) > 1:
            self.records.pop()
            self.records[-1].parts.append(record)
        self.text = None


def _refuse_doctype(*_declaration: object) -> None:
    raise Unreadable("The XML has a DOCTYPE. Entities are never expanded: send it without one.")


def _check_namespace(_prefix: str | None, name: str | None) -> None:
    # The parser puts it in front of every name, so a long one would be copied without end.
    if len(name or "") > 200:
        raise TooLarge("The XML has a namespace of more than 200 characters.")


def _too_large() -> TooLarge:
    return TooLarge("The XML has too many elements. Send the bids in several documents.")
