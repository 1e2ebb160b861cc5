"""The one write: a submission, its bids' new versions, and the lists that they change."""

from collections.abc import Sequence
from datetime import datetime
from functools import lru_cache
from typing import Any

from django.db import connection

from afrr.actors import Actor
from afrr.admission import Moment
from bids.models import ListChange, Submission
from bids.rules.bid import Bid, Points, first_id

_COLUMNS = """
    version, bsp_id, group_id, start, direction, volume, price, contracted, points,
    providing_group, fat_activation, fat_deactivation, turn, note, reason, holds, locked,
    gate_volume, reduction_volume, reduction_status, outage_volume, outage_since,
    submission_id, effective_at
"""
_NULL = r"\N"
_ESCAPES = str.maketrans({"\\": r"\\", "\t": r"\t", "\n": r"\n", "\r": r"\r"})
_BATCH = 5000


def next_sequence() -> int:
    """The id of a submission to come. Taken under the BSP's lock, it orders that BSP's changes."""
    with connection.cursor() as cursor:
        cursor.execute("SELECT nextval(pg_get_serial_sequence('bids_submission', 'id'))")
        return int(cursor.fetchone()[0])


def submission_by(actor: Actor, bsp_id: int, now: datetime, kind: str, **more: Any) -> Submission:
    return Submission(
        bsp_id=bsp_id, received_at=now, actor=actor.name, via=actor.via, kind=kind, **more
    )


def amend(
    bids: Sequence[Bid], *, actor: Actor, moment: Moment, kind: str, why: str, listed: bool = True
) -> None:
    """Write new versions of one BSP's bids that no row of a submission asked for."""
    if bids:
        submission = submission_by(actor, bids[0].bsp_id, moment.now, kind, why=why)
        submission.updated = len(bids)
        submission.save()
        write_versions(bids, submission, moment, listed=listed)


def write_versions(
    bids: Sequence[Bid], submission: Submission, moment: Moment, *, listed: bool = True
) -> None:
    """The caller was admitted, and holds the BSP's lock. `listed`: whether a list would differ."""
    if not bids:
        return
    effective = _effective_times({bid.start for bid in bids}, submission)
    ends = {start: f"{submission.pk}\t{at.isoformat()}\n" for start, at in effective.items()}
    starts = {start: start.isoformat() for start in effective}
    text = [
        "".join([_line(bid, starts[bid.start], ends[bid.start]) for bid in batch]).encode()
        for batch in (bids[first : first + _BATCH] for first in range(0, len(bids), _BATCH))
    ]
    replaced = ",".join([str(bid.id) for bid in bids if bid.version > 1])
    with connection.cursor() as cursor, connection.wrap_database_errors:
        cursor.execute(
            "DELETE FROM bids_energybid WHERE id = ANY(%s::bigint[])", [f"{{{replaced}}}"]
        )
        for table in ("bids_bidversion (bid_id,", "bids_energybid (id,"):
            with cursor.copy(f"COPY {table} {_COLUMNS}) FROM STDIN") as copy:
                for part in text:
                    copy.write(part)
    firm = {start for start, at in effective.items() if moment.gates.is_closed(start, at)}
    if listed and firm:
        ListChange.objects.bulk_create(
            ListChange(start=start, direction=direction, submission_id=submission.pk)
            for start, direction in sorted(
                {(b.start, b.direction) for b in bids if b.start in firm}
            )
        )


def _effective_times(starts: set[datetime], submission: Submission) -> dict[datetime, datetime]:
    """A submission may get the BSP's lock after a later one. It then takes effect with that one."""
    with connection.cursor() as cursor:
        cursor.execute(
            """SELECT start, max(effective_at) FROM bids_energybid
               WHERE EXISTS (
                   SELECT FROM bids_submission WHERE bsp_id = %(bsp)s AND received_at > %(now)s
               ) AND bsp_id = %(bsp)s AND id >= %(first)s AND id < %(last)s + (1::bigint << 32)
               AND effective_at > %(now)s GROUP BY start""",
            {
                "bsp": submission.bsp_id,
                "now": submission.received_at,
                "first": first_id(min(starts)),
                "last": first_id(max(starts)),
            },
        )
        later = dict(cursor.fetchall())
    return {start: later.get(start, submission.received_at) for start in starts}


@lru_cache(maxsize=4096)
def _text(text: str) -> str:
    return text.translate(_ESCAPES)


@lru_cache(maxsize=4096)
def _array(points: Points) -> str:
    """Accepted points are EANs, which need no quoting."""
    return f"{{{','.join(points)}}}"


def _line(bid: Bid, start: str, end: str) -> str:
    return (
        f"{bid.id}\t{bid.version}\t{bid.bsp_id}\t{bid.group_id}\t{start}\t{bid.direction}\t"
        f"{bid.volume}\t{bid.price}\t{'t' if bid.contracted else 'f'}\t{_array(bid.points)}\t"
        f"{_text(bid.providing_group)}\t{bid.fat_activation}\t{bid.fat_deactivation}\t{bid.turn}\t"
        f"{bid.note and _text(bid.note)}\t{bid.reason}\t{bid.holds}\t{'t' if bid.locked else 'f'}\t"
        f"{bid.gate_volume or _NULL}\t"
        f"{_NULL if bid.reduction_volume is None else bid.reduction_volume}\t"
        f"{bid.reduction_status}\t{bid.outage_volume}\t{bid.outage_since or _NULL}\t{end}"
    )
