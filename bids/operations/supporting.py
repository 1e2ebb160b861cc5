"""Submitting the supporting providing group, by the same gate and record as bids."""

from collections.abc import Mapping, Sequence
from datetime import datetime
from typing import Any

from django.db import connection, transaction

from afrr.actors import TRADERS, Actor
from afrr.admission import admit, observe
from afrr.locks import lock_bsps
from afrr.market_time import is_quarter_hour
from afrr.refusals import Violation
from bids.models import Submission, SupportingVersion
from bids.operations import ledger, receipts
from bids.queries.circumstances import circumstances_of, span
from bids.queries.supporting import supporting_between
from bids.rules.drafts import SupportingDraft
from bids.rules.supporting import judge_supporting


def submit_supporting(
    *,
    actor: Actor,
    drafts: Sequence[SupportingDraft],
    violations: Sequence[Violation] = (),
    partial: bool = False,
    dry_run: bool = False,
    sha256: str = "",
) -> dict[str, Any]:
    """Gives the receipt. Raises a refusal only after the transaction that stores the record."""
    actor.require(TRADERS, to_write=True)
    bsp_id = actor.own_bsp_id()
    starts = {draft.start for draft in drafts if is_quarter_hour(draft.start)}
    with transaction.atomic():
        moment = observe() if dry_run else admit(starts)
        if not dry_run:
            lock_bsps(bsp_id)
        rows = supporting_between(*span(starts, moment), bsp_id, cleared=True)
        stored = {row.start: tuple(row.points) for row in rows}
        verdict = judge_supporting(drafts, stored, circumstances_of(bsp_id, starts, moment))
        errors = sorted([*violations, *verdict.errors], key=lambda error: error.index or 0)
        unread = len({violation.index for violation in violations})
        refused = bool(errors) and not partial
        entry = ledger.submission_by(
            actor,
            bsp_id,
            moment.now,
            "supporting-groups",
            sha256=sha256,
            refused=refused,
            refused_rows=unread + len(drafts) - sum(verdict.counts.values()),
            **({} if refused else verdict.counts),
        )
        if not dry_run:
            receipts.record(entry, errors, actor)
            _write([] if refused else verdict.changes, {row.start: row for row in rows}, entry)
    if refused:
        raise receipts.refusal_of(entry, errors, len(drafts) + unread, dry_run=dry_run)
    return receipts.answer_to(entry, errors, verdict.warnings, dry_run=dry_run)


def _write(
    changes: Sequence[SupportingDraft], stored: Mapping[datetime, SupportingVersion], by: Submission
) -> None:
    columns = "bsp_id, start, version, points, submission_id, effective_at"
    statement = f"COPY bids_supportingversion ({columns}) FROM STDIN"
    with connection.cursor() as cursor, cursor.copy(statement) as copy:
        for draft in changes:
            version, at = 1, by.received_at
            if last := stored.get(draft.start):
                version, at = last.version + 1, max(at, last.effective_at)
            copy.write_row((by.bsp_id, draft.start, version, list(draft.points), by.pk, at))
