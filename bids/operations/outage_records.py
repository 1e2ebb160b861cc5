"""Keeping the forced outages that a submission declares."""

from collections.abc import Sequence

from afrr.market_time import label, rfc3339
from afrr.notify import ELIA, notify
from bids.models import OutageDeclaration, Submission
from bids.rules.changes import Change
from bids.rules.outages import Outage, dated, outages_declared


def date_outages(changes: list[Change], by: Submission) -> tuple[list[Change], list[Outage]]:
    """The changes with the start of their outage's grace, and the outages that they declare."""
    if not (lowered := [c for c in changes if c.after.reason and c.declares_outage]):
        return changes, []
    first = min(change.after.start for change in lowered)
    rows = OutageDeclaration.objects.filter(bsp_id=by.bsp_id, end__gte=first)
    earlier = [Outage(tuple(row.points), row.start, row.end, row.since) for row in rows]
    declared = outages_declared(lowered, earlier, by.received_at)
    return [dated(change, declared) for change in changes], list(declared.values())


def record_outages(outages: Sequence[Outage], by: Submission) -> None:
    if not outages:
        return
    OutageDeclaration.objects.bulk_create(
        OutageDeclaration(
            bsp_id=by.bsp_id,
            submission=by,
            points=list(outage.points),
            start=outage.start,
            end=outage.end,
            since=outage.since,
        )
        for outage in outages
    )
    start, end = min(o.start for o in outages), max(o.end for o in outages)
    notify(
        ELIA,
        "forced-outage",
        f"{by.bsp.name} declares a forced outage from {label(start)} to {label(end)}.",
        now=by.received_at,
        data={"bsp": by.bsp.code, "start": rfc3339(start), "end": rfc3339(end)},
        link="/control-room",
    )
