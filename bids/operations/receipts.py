"""Recording a submission, accepted or refused, and signing its receipt."""

from collections.abc import Sequence
from typing import Any

from django.conf import settings

from afrr import audit
from afrr.actors import Actor
from afrr.market_time import rfc3339
from afrr.refusals import MAX_LISTED, Problem, Refusal, Unreadable, Violation
from bids.formats import receipts
from bids.models import Submission


def receipt_of(submission: Submission) -> dict[str, Any]:
    return {
        "submission": str(submission.public_id),
        "bsp": submission.bsp.code,
        "received_at": rfc3339(submission.received_at),
        "sha256": submission.sha256,
        "created": submission.created,
        "updated": submission.updated,
        "withdrawn": submission.withdrawn,
        "unchanged": submission.unchanged,
        "refused": submission.refused_rows,
        "signature": submission.signature,
    }


def public_key() -> str:
    return receipts.public_key(settings.SECRET_KEY)


def record(submission: Submission, errors: Sequence[Violation], actor: Actor) -> None:
    submission.errors = [error.as_json() for error in errors[:MAX_LISTED]]
    receipt = receipt_of(submission)
    submission.signature = receipts.sign(receipt, settings.SECRET_KEY)
    submission.public_key = public_key()
    submission.save(force_insert=True)
    outcome = "refused" if submission.refused else "submitted"
    audit.record(
        actor,
        f"{submission.kind}.{outcome}",
        f"submission {submission.public_id}",
        now=submission.received_at,
        after={name: receipt[name] for name in receipts.SIGNED_FIELDS[3:]},
    )


def refusal_of(
    submission: Submission, errors: Sequence[Violation], total: int, *, dry_run: bool
) -> Problem:
    what = "bids" if submission.kind == "bids" else "entries"
    verb = "was" if submission.refused_rows == 1 else "were"
    title = f"{submission.refused_rows} of {total} {what} {verb} refused; nothing was saved"
    kind = Unreadable if any(error.rule == "unreadable" for error in errors) else Refusal
    return kind(title, errors, submission=None if dry_run else str(submission.public_id))


def answer_to(
    submission: Submission,
    errors: Sequence[Violation],
    warnings: Sequence[Violation],
    *,
    dry_run: bool,
) -> dict[str, Any]:
    unsaved = {"submission": None, "signature": None} if dry_run else {}
    return {
        **receipt_of(submission),
        **unsaved,
        "dry_run": dry_run,
        "warnings": [warning.as_json() for warning in warnings[:MAX_LISTED]],
        "errors": [error.as_json() for error in errors[:MAX_LISTED]],
    }
