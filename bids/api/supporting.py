from collections.abc import Sequence
from dataclasses import replace
from hashlib import sha256
from typing import Any

from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response

from afrr.actors import READERS, TRADERS
from afrr.admission import Moment, observe
from afrr.api.base import ApiView
from afrr.api.fields import InstantField, Shape
from afrr.api.pagination import paged, paged_list
from afrr.api.schema import page_of
from afrr.direction import Direction
from afrr.market_time import day_of, day_period, rfc3339
from afrr.models import Bsp
from bids.api.shapes import (
    STATUSES,
    TABLE_BODIES,
    BspQuery,
    DayQuery,
    Eans,
    ReceiptShape,
    SubmitQuery,
)
from bids.formats.reading import read_supporting
from bids.models import SupportingVersion
from bids.operations.supporting import submit_supporting
from bids.queries.circumstances import circumstances_of
from bids.queries.supporting import supporting_between
from bids.rules.supporting import congested_points


class SupportingRowShape(Shape):
    start = InstantField()
    end = InstantField(required=False, help_text="Repeats the entry up to it.")
    delivery_points = Eans(help_text="An empty list clears the quarter-hour.")


class SupportingBody(Shape):
    entries = SupportingRowShape(many=True)


class CongestedPointsShape(Shape):
    up = Eans()
    down = Eans()


class SupportingShape(Shape):
    bsp = serializers.CharField()
    start = InstantField()
    version = serializers.IntegerField()
    delivery_points = Eans()
    status = serializers.ChoiceField(STATUSES)
    unavailable = CongestedPointsShape(help_text="The points that a CRI makes unavailable.")


class SupportingQuery(DayQuery):
    as_of = InstantField(required=False, help_text="The entries as they stood at that instant.")


class SupportingVersionShape(Shape):
    version = serializers.IntegerField()
    delivery_points = Eans()
    effective_at = InstantField()
    actor = serializers.CharField()
    via = serializers.CharField()
    submission = serializers.UUIDField()


class SupportingHistoryQuery(BspQuery):
    start = InstantField()


class SupportingView(ApiView):
    allow = {"GET": READERS, "POST": TRADERS}

    @extend_schema(
        summary="List a day's supporting providing groups",
        parameters=[SupportingQuery],
        responses=page_of(SupportingShape),
    )
    def get(self, request: Request) -> Response:
        query, bsp, moment = self.query(SupportingQuery), self.chosen_bsp(), observe()
        period = day_period(query.get("day") or day_of(moment.now))
        rows = supporting_between(*period, bsp.pk if bsp else None, query.get("as_of"))
        moment = replace(moment, now=min(moment.now, query.get("as_of", moment.now)))
        return paged_list(request, _present(rows, moment), dict)

    @extend_schema(
        summary="Send supporting providing groups",
        parameters=[SubmitQuery],
        request={"application/json": SupportingBody, **TABLE_BODIES},
        responses=ReceiptShape,
    )
    def post(self, request: Request) -> Response:
        options, upload = self.query(SubmitQuery), self.upload()
        drafts, violations = read_supporting(upload)
        digest = sha256(upload.content).hexdigest()
        return Response(
            submit_supporting(
                actor=self.actor, drafts=drafts, violations=violations, sha256=digest, **options
            )
        )


def _present(rows: Sequence[SupportingVersion], moment: Moment) -> list[dict[str, Any]]:
    starts = {row.start for row in rows}
    codes = dict(Bsp.objects.filter(pk__in={row.bsp_id for row in rows}).values_list("id", "code"))
    circumstances = {bsp_id: circumstances_of(bsp_id, starts, moment) for bsp_id in codes}
    return [
        {
            "bsp": codes[row.bsp_id],
            "start": rfc3339(row.start),
            "version": row.version,
            "delivery_points": row.points,
            "status": STATUSES[quarter.closed],
            "unavailable": {d: congested_points(tuple(row.points), d, quarter) for d in Direction},
        }
        for row in rows
        for quarter in [circumstances[row.bsp_id].quarter(row.start)]
    ]


class SupportingHistoryView(ApiView):
    allow = {"GET": READERS}

    @extend_schema(
        summary="Every version of one quarter-hour's supporting group",
        parameters=[SupportingHistoryQuery],
        responses=page_of(SupportingVersionShape),
    )
    def get(self, request: Request) -> Response:
        start = self.query(SupportingHistoryQuery)["start"]
        rows = SupportingVersion.objects.filter(bsp=self.one_bsp(), start=start)
        return paged(request, rows.select_related("submission"), _version)


def _version(row: SupportingVersion) -> dict[str, Any]:
    return {
        "version": row.version,
        "delivery_points": row.points,
        "effective_at": rfc3339(row.effective_at),
        "actor": row.submission.actor,
        "via": row.submission.via,
        "submission": row.submission.public_id,
    }
