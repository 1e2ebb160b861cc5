"""A file that a person looks over before it is saved."""

import hashlib
from dataclasses import dataclass
from datetime import timedelta

from django.db import transaction
from django.utils import timezone

from afrr.actors import TRADERS, Actor
from afrr.admission import Moment
from afrr.market_time import day_of
from afrr.refusals import Conflict, Forbidden
from afrr.uploads import Upload
from bids.formats.reading import Reading, read_bids
from bids.models import StagedUpload, Submission
from bids.operations.documents import DocumentKeeper, Repeated
from bids.operations.submit import Outcome, submit
from bids.rules.drafts import Parsed
from bids.rules.judgement import Verdict

KEPT_FOR = timedelta(days=1)
KEPT_PER_PERSON = 5


@transaction.atomic
def stage(*, actor: Actor, upload: Upload, group: str) -> StagedUpload:
    actor.require(TRADERS, to_write=True)
    if actor.user_id is None:
        raise Forbidden("Only a person can look a file over. A program uses ?dry_run=true.")
    own = StagedUpload.objects.filter(user_id=actor.user_id).order_by("-staged_at")
    StagedUpload.objects.filter(pk__in=own.values("pk")[KEPT_PER_PERSON - 1 :]).delete()
    StagedUpload.objects.filter(staged_at__lt=timezone.now() - KEPT_FOR).delete()
    return StagedUpload.objects.create(
        bsp_id=actor.own_bsp_id(),
        user_id=actor.user_id,
        name=upload.name[:255],
        group=group,
        content=upload.content,
    )


def read_staged(staged: StagedUpload) -> Reading:
    return read_bids(Upload(bytes(staged.content), name=staged.name), staged.group)


def preview(*, actor: Actor, reading: Reading) -> Verdict:
    """Every error, and the changes that could be saved without the rows at fault."""
    keeper = _keeper(actor, reading)
    outcome = submit(
        actor=actor, parsed=reading.parsed, partial=True, dry_run=True, companion=keeper
    )
    return outcome.verdict


def confirm(*, actor: Actor, staged: StagedUpload, seen: str, partial: bool) -> Outcome:
    """Save the changes whose `fingerprint` the person has `seen`, and no others."""
    if staged.submission:
        raise Repeated(staged.submission)
    reading = read_staged(staged)
    keeper = _keeper(actor, reading)
    companion = _Confirmation(staged, seen, keeper)
    return submit(actor=actor, parsed=reading.parsed, partial=partial, companion=companion)


def _keeper(actor: Actor, reading: Reading) -> DocumentKeeper | None:
    return DocumentKeeper(actor.own_bsp_id(), reading.document) if reading.document else None


def fingerprint(verdict: Verdict) -> str:
    versions = sorted((change.after.id, change.after.version) for change in verdict.changes)
    return hashlib.sha256(repr(versions).encode()).hexdigest()


@dataclass(frozen=True)
class _Confirmation:
    staged: StagedUpload
    seen: str
    keeper: DocumentKeeper | None

    def prepare(self, parsed: Parsed, moment: Moment) -> Parsed:
        # A second click may have waited for the BSP's lock while the first was saved.
        done = StagedUpload.objects.filter(pk=self.staged.pk).values("submission")
        if submission := Submission.objects.filter(pk__in=done).first():
            raise Repeated(submission)
        return self.keeper.prepare(parsed, moment) if self.keeper else parsed

    def record(self, submission: Submission, verdict: Verdict) -> None:
        if fingerprint(verdict) != self.seen:
            raise Conflict(
                "Nothing was saved: bids changed or a gate closed since you saw this file's "
                "changes. Look them over again."
            )
        if self.keeper:
            self.keeper.record(submission, verdict)
        day = min((day_of(change.after.start) for change in verdict.changes), default=None)
        StagedUpload.objects.filter(pk=self.staged.pk).update(
            submission=submission, day=day, content=b""
        )
