"""Checking what is stored against itself, for a dispute."""

from collections.abc import Iterator, Mapping

import msgspec
from django.db import connection

from afrr.direction import Direction
from afrr.market_time import QUARTER_HOUR, rfc3339
from afrr.queries.parameters import load_parameters
from bids.formats.lists_message import content_of
from bids.formats.receipts import is_genuine
from bids.models import EnergyBid, ListRevision, Submission
from bids.operations.receipts import receipt_of
from bids.queries.book import bids_at_the_gate
from bids.queries.groups import group_names
from bids.rules.ranking import GroupName, rank
from bids.rules.seals import FIRST_SEAL, seal


def list_differences() -> Iterator[str]:
    """Rebuild every frozen list from the bids' history, and follow the chain of seals."""
    names, gates = group_names(), load_parameters().gates()
    previous, last_start = FIRST_SEAL, None
    for row in ListRevision.objects.order_by("id").iterator(chunk_size=200):
        place = f"List {rfc3339(row.start)} {row.direction}, revision {row.revision}"
        if row.seal != seal(previous, row.start, row.direction, row.revision, row.content):
            yield f"{place}: its seal does not follow from its bids and the seal before it."
        if row.closed_at != gates.closure(row.start):
            yield f"{place}: it was not frozen as of its gate closure."
        if not row.revision:
            if last_start is not None and row.start - last_start > QUARTER_HOUR:
                yield f"{place}: the quarter-hour before it has no list."
            last_start = row.start
        yield from (f"{place}: {difference}" for difference in _against_history(row, names))
        previous = row.seal


def _against_history(row: ListRevision, names: Mapping[int, GroupName]) -> Iterator[str]:
    bids = bids_at_the_gate(row.start, row.closed_at, row.applied)
    if (rebuilt := content_of(rank(bids, Direction(row.direction), names))) == row.content:
        return
    try:
        frozen = {bid["id"]: bid for bid in msgspec.json.decode(row.content)}
    except (msgspec.DecodeError, TypeError, KeyError):
        yield "it cannot be read."
        return
    history = {bid["id"]: bid for bid in msgspec.json.decode(rebuilt)}
    for bid_id in sorted({*frozen, *history}, key=str):
        if bid_id not in frozen or bid_id not in history:
            where = (
                "the list but not in history" if bid_id in frozen else "history but not in the list"
            )
            yield f"bid {bid_id} is in {where}."
            continue
        for name, value in history[bid_id].items():
            if (listed := frozen[bid_id].get(name)) != value:
                yield f"bid {bid_id} has {name} {listed} in the list and {value} in history."
    if frozen == history:
        yield "its bids are not in the order that history gives."


def book_differences() -> Iterator[str]:
    """The book is a copy of each bid's latest version."""
    columns = [field.column for field in EnergyBid._meta.fields if not field.primary_key]
    book, latest = (", ".join(f"{side}.{name}" for name in columns) for side in ("book", "latest"))
    with connection.cursor() as cursor:
        cursor.execute(
            f"""SELECT coalesce(book.id, latest.bid_id) FROM bids_energybid AS book FULL JOIN (
                    SELECT DISTINCT ON (bid_id) * FROM bids_bidversion ORDER BY bid_id, version DESC
                ) AS latest ON latest.bid_id = book.id WHERE ({book}) IS DISTINCT FROM ({latest})"""
        )
        yield from (f"Bid {bid_id}: the book differs from its history." for (bid_id,) in cursor)


def receipt_differences() -> Iterator[str]:
    signed = Submission.objects.exclude(signature="").select_related("bsp").defer("errors")
    for submission in signed.iterator():
        if not is_genuine(receipt_of(submission), submission.public_key):
            yield f"Submission {submission.public_id}: its signature does not fit its receipt."
