"""What was sent, and what became of each bid."""

from typing import Any
from uuid import UUID

from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response

from afrr.actors import PUBLIC, READERS
from afrr.admission import observe
from afrr.api.base import ApiView
from afrr.api.fields import DayField, InstantField, Shape
from afrr.api.pagination import PageQuery, paged, paged_list
from afrr.api.schema import page_of
from afrr.market_time import day_period, rfc3339
from afrr.queries.scope import one_visible, visible
from bids.api.presenting import BidShape, Presenter
from bids.api.shapes import BspQuery, SignedShape
from bids.models import Submission
from bids.operations.receipts import public_key, receipt_of
from bids.queries.groups import group_names
from bids.queries.history import Version, history_of, visible_bid


class OriginShape(Shape):
    actor = serializers.CharField()
    via = serializers.CharField(help_text="api, web or platform.")
    format = serializers.CharField(allow_blank=True)
    kind = serializers.CharField(help_text="bids for a BSP's own change, else what happened.")


class BidVersionShape(BidShape, OriginShape):
    submission = serializers.UUIDField()
    effective_at = InstantField()
    withdrawn = serializers.BooleanField()
    reason = serializers.CharField(allow_blank=True)


class SubmissionShape(SignedShape, OriginShape):
    status = serializers.ChoiceField(["accepted", "refused"])
    public_key = serializers.CharField()


class SubmissionsQuery(BspQuery):
    day = DayField(required=False, help_text="The day on which it was received.")
    status = serializers.ChoiceField(["accepted", "refused"], required=False)


class ReceiptKeyShape(Shape):
    algorithm = serializers.CharField()
    public_key = serializers.CharField(help_text="32 bytes, in hexadecimal.")


def _origin(made: Submission) -> dict[str, Any]:
    return {"actor": made.actor, "via": made.via, "format": made.format, "kind": made.kind}


def _submission(made: Submission) -> dict[str, Any]:
    status = "refused" if made.refused else "accepted"
    more = {"status": status, "errors": made.errors, "public_key": made.public_key}
    return {**receipt_of(made), **_origin(made), **more}


SENT = Submission.objects.exclude(signature="").select_related("bsp")


class HistoryView(ApiView):
    allow = {"GET": READERS}

    @extend_schema(
        summary="Every version of a bid", parameters=[PageQuery], responses=page_of(BidVersionShape)
    )
    def get(self, request: Request, bid_id: int) -> Response:
        bid = visible_bid(self.actor, bid_id)
        present = Presenter(group_names(bid.bsp_id), observe().gates)

        def version(each: Version) -> dict[str, Any]:
            return {
                **present(each.bid, each.effective_at),
                **_origin(each.submission),
                "submission": each.submission.public_id,
                "effective_at": rfc3339(each.effective_at),
                "withdrawn": each.bid.is_withdrawn,
                "reason": each.submission.why or each.bid.reason,
            }

        return paged_list(request, history_of(bid.id), version)


class SubmissionsView(ApiView):
    allow = {"GET": READERS}

    @extend_schema(
        summary="List submissions, newest first",
        operation_id="submissions_list",
        parameters=[SubmissionsQuery],
        responses=page_of(SubmissionShape),
    )
    def get(self, request: Request) -> Response:
        query = self.query(SubmissionsQuery)
        rows = visible(SENT.all(), self.actor, query.get("bsp"))
        if "day" in query:
            start, end = day_period(query["day"])
            rows = rows.filter(received_at__gte=start, received_at__lt=end)
        if "status" in query:
            rows = rows.filter(refused=query["status"] == "refused")
        return paged(request, rows, _submission, newest_first=True)


class SubmissionView(ApiView):
    allow = {"GET": READERS}

    @extend_schema(summary="Read a submission's signed receipt", responses=SubmissionShape)
    def get(self, request: Request, submission_id: UUID) -> Response:
        return Response(_submission(one_visible(SENT.all(), self.actor, public_id=submission_id)))


class ReceiptKeyView(ApiView):
    allow = {"GET": PUBLIC}

    @extend_schema(summary="The key that checks receipts", responses=ReceiptKeyShape)
    def get(self, request: Request) -> Response:
        return Response({"algorithm": "Ed25519", "public_key": public_key()})
