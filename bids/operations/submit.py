"""The one road for a bid: admit, lock, load, judge, write, record."""

from dataclasses import dataclass
from datetime import datetime
from typing import Any, Protocol

from django.db import transaction

from afrr.actors import TRADERS, Actor
from afrr.admission import Moment, admit, observe
from afrr.locks import lock_bsps
from afrr.market_time import is_quarter_hour
from bids.models import Submission
from bids.operations import ledger, receipts
from bids.operations.holds import reassess_after_mending
from bids.operations.outage_records import date_outages, record_outages
from bids.operations.reductions import await_validation
from bids.queries.book import book_of
from bids.queries.circumstances import circumstances_of, span, uses_elsewhere
from bids.queries.groups import group_values
from bids.rules.drafts import Parsed
from bids.rules.judgement import Verdict, judge
from bids.rules.rows import Rows
from bids.rules.warnings import warnings_on
from transfers.queries.obligations import obligations


class Companion(Protocol):
    """What an input needs done under the BSP's lock, in the submission's own transaction."""

    def prepare(self, parsed: Parsed, moment: Moment) -> Parsed: ...

    def record(self, submission: Submission, verdict: Verdict) -> None: ...


@dataclass(frozen=True)
class Outcome:
    entry: Submission
    verdict: Verdict
    dry_run: bool

    @property
    def submission(self) -> Submission | None:
        return None if self.dry_run else self.entry

    @property
    def received_at(self) -> datetime:
        return self.entry.received_at

    def as_json(self) -> dict[str, Any]:
        verdict = self.verdict
        return receipts.answer_to(
            self.entry, verdict.errors, verdict.warnings, dry_run=self.dry_run
        )


def submit(
    *,
    actor: Actor,
    parsed: Parsed,
    partial: bool = False,
    dry_run: bool = False,
    companion: Companion | None = None,
) -> Outcome:
    """Raises a refusal only after the transaction that stores the record of it."""
    actor.require(TRADERS, to_write=True)
    bsp_id = actor.own_bsp_id()
    with transaction.atomic():
        if dry_run:
            moment, sequence = observe(), 0
        else:
            # A companion may add bids in any quarter-hour.
            moment = admit(None if companion else _starts(parsed))
            lock_bsps(bsp_id)
            sequence = ledger.next_sequence()
        if companion:
            parsed = companion.prepare(parsed, moment)
        verdict = _judge(bsp_id, parsed, moment, sequence, partial)
        entry = ledger.submission_by(
            actor,
            bsp_id,
            moment.now,
            "bids",
            pk=sequence,
            format=parsed.format,
            sha256=parsed.sha256,
            refused=bool(verdict.errors) and not partial,
            refused_rows=verdict.refused,
            **(verdict.counts() if partial or not verdict.errors else {}),
        )
        if not dry_run:
            receipts.record(entry, verdict.errors, actor)
        if not dry_run and not entry.refused:
            _write(verdict, entry, moment)
            if companion:
                companion.record(entry, verdict)
    if entry.refused:
        total = len(parsed.drafts) + len({(v.index, v.row) for v in parsed.violations})
        raise receipts.refusal_of(entry, verdict.errors, total, dry_run=dry_run)
    return Outcome(entry, verdict, dry_run)


def _starts(parsed: Parsed) -> set[datetime]:
    return set(filter(is_quarter_hour, {draft.start for draft in parsed.drafts}))


def _judge(bsp_id: int, parsed: Parsed, moment: Moment, sequence: int, partial: bool) -> Verdict:
    starts = _starts(parsed)
    circumstances = circumstances_of(bsp_id, starts, moment)
    book = {bid.id: bid for bid in book_of(bsp_id, starts)}
    rows = Rows(circumstances, group_values(bsp_id), book)
    verdict = judge(
        parsed,
        rows,
        lambda: uses_elsewhere(circumstances, starts),
        sequence=sequence,
        partial=partial,
    )
    if partial or not verdict.errors:
        owed = obligations(*span(starts, moment), bsp_id)
        totals = {(start, way): due.total for (_, start, way), due in owed.items()}
        verdict.warnings = warnings_on(verdict, totals, circumstances)
    return verdict


def _write(verdict: Verdict, submission: Submission, moment: Moment) -> None:
    verdict.changes, outages = date_outages(verdict.changes, submission)
    bids = [change.after for change in verdict.changes]
    ledger.write_versions(bids, submission, moment)
    await_validation(bids)
    record_outages(outages, submission)
    reassess_after_mending((c.before for c in verdict.changes if c.before is not None), moment)
