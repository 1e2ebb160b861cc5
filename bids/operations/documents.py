"""What a ReserveBid document adds to a submission: its order, and the places of its mRIDs."""

from collections.abc import Sequence
from dataclasses import replace

from django.db import connection

from afrr.admission import Moment
from afrr.models import Bsp
from afrr.refusals import Refusal
from bids.models import ReceivedDocument, Submission
from bids.queries.documents import holders_of, known_series
from bids.queries.groups import groups_of
from bids.rules import documents as rules
from bids.rules import mrids
from bids.rules.documents import Document, Series
from bids.rules.drafts import Parsed
from bids.rules.judgement import Verdict
from bids.rules.mrids import Register


class Repeated(Exception):
    """It was taken before. Taking it again would undo whatever came since."""

    def __init__(self, submission: Submission) -> None:
        super().__init__(submission.public_id)
        self.submission = submission


class DocumentKeeper:
    """The `Companion` of one document."""

    def __init__(self, bsp_id: int, document: Document) -> None:
        self._bsp_id = bsp_id
        self._document = document
        self._named: Sequence[Series] = ()
        self._series: Sequence[Series] = ()
        """Those without a fault of their own."""
        self._register = Register({}, {}, {})

    def prepare(self, parsed: Parsed, moment: Moment) -> Parsed:
        document, header = self._document, self._document.header
        eic = Bsp.objects.values_list("eic", flat=True).get(pk=self._bsp_id)
        found = [rules.check_party(header, eic), *document.violations]
        if not any(fault and fault.index is None for fault in found):
            found.append(rules.check_revision(header, self._latest_revision()))
        self._named = series = self._look_up()
        violations = [*filter(None, found), *mrids.check_series(header, series, self._register)]
        faulty = {violation.index for violation in violations}
        if None not in faulty:
            self._series = [one for one in series if one.index not in faulty]
        drafts = mrids.drafts_of(self._series, self._register)
        return replace(parsed, drafts=drafts, violations=violations)

    def record(self, submission: Submission, verdict: Verdict) -> None:
        if not rules.is_taken(verdict.errors):
            return
        ReceivedDocument.objects.create(
            bsp_id=self._bsp_id,
            mrid=str(self._document.header.mrid),
            revision=self._document.header.revision or 1,
            digest=self._document.digest,
            submission=submission,
        )
        taken = [*verdict.unchanged, *(change.draft for change in verdict.changes)]
        claims = mrids.claims_of(self._series, taken, self._register)
        handed = mrids.handed_over(self._named, self._register)
        if handed.difference(*(claim.holders for claim in claims)):
            # Taking a part would leave a bid standing that the document cancels.
            raise Refusal("Nothing was saved", verdict.errors)
        self._remember_places(claims)
        self._remember_holders(claims)

    def _latest_revision(self) -> int | None:
        header = self._document.header
        earlier = ReceivedDocument.objects.filter(bsp_id=self._bsp_id, mrid=header.mrid or "")
        latest = None
        for received in earlier.select_related("submission").order_by("revision"):
            if (received.revision, received.digest) == (header.revision, self._document.digest):
                raise Repeated(received.submission)
            latest = received.revision
        return latest

    def _look_up(self) -> list[Series]:
        document = self._document
        group_ids = dict(groups_of(self._bsp_id).values_list("name", "id"))
        known = known_series(self._bsp_id, (one.mrid for one in document.series))
        series = [mrids.with_group(one, document.default_group, known) for one in document.series]
        holders = holders_of(bid_id for one in series for bid_id in one.by_bid_id(group_ids))
        self._register = Register(group_ids, known, holders)
        return series

    def _remember_places(self, claims: Sequence[mrids.Claim]) -> None:
        header = self._document.header
        with connection.cursor() as cursor:
            cursor.execute(
                """INSERT INTO bids_documentseries AS known
                       (bsp_id, document, created_at, mrid, "group", direction, start, "end")
                   SELECT %s, %s, %s, * FROM unnest(
                       %s::text[], %s::text[], %s::text[], %s::timestamptz[], %s::timestamptz[])
                   ON CONFLICT (bsp_id, mrid) DO UPDATE SET
                       document = excluded.document,
                       created_at = greatest(known.created_at, excluded.created_at),
                       start = least(known.start, excluded.start),
                       "end" = greatest(known."end", excluded."end")""",
                [
                    *(self._bsp_id, header.mrid, header.created_at),
                    [claim.mrid for claim in claims],
                    [claim.place.group for claim in claims],
                    [claim.place.direction.value for claim in claims],
                    [claim.place.start for claim in claims],
                    [claim.place.end for claim in claims],
                ],
            )

    def _remember_holders(self, claims: Sequence[mrids.Claim]) -> None:
        holders = {bid_id: mrid for claim in claims for bid_id, mrid in claim.holders.items()}
        with connection.cursor() as cursor:
            cursor.execute(
                """INSERT INTO bids_bidholder (bid_id, mrid)
                   SELECT * FROM unnest(%s::bigint[], %s::text[])
                   ON CONFLICT (bid_id) DO UPDATE SET mrid = excluded.mrid
                   WHERE bids_bidholder.mrid <> excluded.mrid""",
                [list(holders), list(holders.values())],
            )
