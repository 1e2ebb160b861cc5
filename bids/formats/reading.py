"""Choosing the reader for what was sent, by what it holds."""

import hashlib
from collections.abc import Sequence
from dataclasses import dataclass, replace

from afrr.refusals import Violation
from afrr.tables import read_book
from afrr.uploads import Upload
from bids.formats.cim.records import is_xml
from bids.formats.cim.reserve_bid import read_reserve_bid
from bids.formats.json_bids import read_json_bids, read_json_supporting
from bids.formats.table_bids import read_bid_table
from bids.formats.table_supporting import read_supporting_table
from bids.rules.documents import Document
from bids.rules.drafts import Parsed, SupportingDraft


@dataclass(frozen=True)
class Reading:
    parsed: Parsed
    description: Sequence[str] = ()
    """How a file was read, for the person who sent it."""
    document: Document | None = None
    """A ReserveBid document gives its drafts only once its mRIDs are looked up."""


def read_bids(upload: Upload, default_group: str = "") -> Reading:
    reading = _read(upload, default_group)
    sha256 = hashlib.sha256(upload.content).hexdigest()
    return replace(reading, parsed=replace(reading.parsed, sha256=sha256))


def read_supporting(upload: Upload) -> tuple[list[SupportingDraft], list[Violation]]:
    return read_json_supporting(upload.content) if upload.is_json else read_supporting_table(upload)


def _read(upload: Upload, default_group: str) -> Reading:
    if is_xml(upload.content) or upload.content_type.endswith("/xml"):
        document = read_reserve_bid(upload.content, default_group)
        description = f"ReserveBid document with {len(document.mrids):,} series"
        return Reading(Parsed((), format="xml"), [description], document)
    if upload.is_json:
        return Reading(read_json_bids(upload.content))
    book = read_book(upload)
    drafts, table = read_bid_table(book, default_group)
    return Reading(Parsed(drafts, table.sorted_errors(), book.kind), table.description)
