"""Answering a ReserveBid document with an Acknowledgement."""

import uuid

from django.http import HttpResponse

from afrr import clock
from afrr.actors import Actor
from afrr.market_time import rfc3339
from afrr.models import Bsp
from afrr.refusals import Refusal, Violation
from bids.formats.cim.acknowledgement import Answer, acknowledgement
from bids.formats.cim.writing import XML
from bids.models import Submission
from bids.operations.documents import DocumentKeeper, Repeated
from bids.operations.submit import Outcome, submit
from bids.rules.documents import Document, is_taken
from bids.rules.drafts import Parsed

_NOT_TAKEN = "The document was refused; nothing was saved."


def answer_document(
    actor: Actor, document: Document, parsed: Parsed, *, partial: bool, dry_run: bool
) -> HttpResponse:
    bsp = Bsp.objects.get(pk=actor.own_bsp_id())
    keeper = DocumentKeeper(bsp.pk, document)
    try:
        outcome = submit(
            actor=actor, parsed=parsed, partial=partial, dry_run=dry_run, companion=keeper
        )
    except Repeated as repeated:
        answer = _repeated(repeated.submission)
    except Refusal as refusal:
        mrid = refusal.extra.get("submission") or str(uuid.uuid4())
        answer = Answer(mrid, clock.now(), False, _NOT_TAKEN, refusal.errors)
    else:
        answer = _judged(outcome)
    content = acknowledgement(document, answer, bsp.eic)
    return HttpResponse(content, XML, status=200 if answer.accepted else 422)


def _judged(outcome: Outcome) -> Answer:
    entry, verdict = outcome.entry, outcome.verdict
    taken = is_taken(verdict.errors)
    summary = _counts(entry) + (" This was a dry run; nothing was saved." * outcome.dry_run)
    return Answer(
        str(entry.public_id),
        entry.received_at,
        taken,
        summary if taken else _NOT_TAKEN,
        verdict.errors,
        verdict.warnings,
    )


def _repeated(first: Submission) -> Answer:
    summary = (
        f"This document was already taken at {rfc3339(first.received_at)}, and changes nothing "
        f"now. Then: {_counts(first)}"
    )
    errors = [Violation(**error) for error in first.errors]
    return Answer(str(first.public_id), first.received_at, True, summary, errors)


def _counts(entry: Submission) -> str:
    kinds = ("created", "updated", "withdrawn", "unchanged")
    return ", ".join(f"{getattr(entry, kind)} {kind}" for kind in kinds) + "."
