import io
from codecs import BOM_UTF8
from typing import Any
from uuid import UUID

from django.http import HttpResponse
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import extend_schema
from rest_framework.parsers import JSONParser
from rest_framework.request import Request
from rest_framework.response import Response

from afrr.actors import CONTRACT_MANAGERS, READERS, TRADERS
from afrr.admission import observe
from afrr.api.base import ApiView
from afrr.api.pagination import PageQuery, paged, paged_list
from afrr.api.schema import example, page_of
from afrr.market_time import day_of
from afrr.tables import XLSX
from afrr.uploads import Upload
from pools.api import update_shapes as shapes
from pools.api.shapes import DryRunQuery, given, point_from
from pools.formats.annex4 import annex4_download, read_annex4
from pools.models import PoolUpdate
from pools.operations.updates import add_comment, check_update, submit_update, withdraw_update
from pools.queries.review import Review, review_of, review_of_request
from pools.queries.updates import draft_of, update_for, updates_for
from pools.rules.drafts import Draft

_POINT = {"name": "Battery 1", "ean": "541000000000001012", "kind": "pg"}
_VOLUMES = {"max_up": 25, "max_down": 25, "cb_up": 20, "cb_down": 20}
_EXAMPLE = {
    "go_live": "2027-03-01",
    "afrr_max_up": 20,
    "afrr_max_down": 20,
    "points": [_POINT | _VOLUMES],
}


def reviewed(update: PoolUpdate, review: Review | None = None) -> dict[str, Any]:
    review = review or review_of(update, observe())
    return {**shapes.PoolUpdateShape(update).data, **shapes.PoolReviewShape(review).data}


def _draft_in(upload: Upload) -> Draft:
    if not upload.is_json:
        return read_annex4(upload).draft
    sent = JSONParser().parse(io.BytesIO(upload.content.removeprefix(BOM_UTF8)))
    body = shapes.PoolUpdateBody(data=sent)
    body.is_valid(raise_exception=True)
    values = given(body.validated_data)
    return Draft(tuple(map(point_from, values.pop("points"))), **values)


class PoolUpdatesView(ApiView):
    allow = {"GET": READERS, "POST": TRADERS}

    @extend_schema(
        summary="List Annex 4 updates, the newest first",
        parameters=[shapes.PoolUpdateQuery],
        responses=page_of(shapes.PoolUpdateShape),
    )
    def get(self, request: Request) -> Response:
        query = self.query(shapes.PoolUpdateQuery)
        rows = updates_for(self.actor, query.get("bsp")).defer("points", "changes")
        if "status" in query:
            rows = rows.filter(status=query["status"])
        return paged(request, rows, lambda row: shapes.PoolUpdateShape(row).data, newest_first=True)

    @extend_schema(
        summary="Send the whole list of delivery points, as the Annex 4 workbook or as JSON",
        description="It replaces an update that is still pending. A dry run answers 200.",
        parameters=[DryRunQuery],
        request={"application/json": shapes.PoolUpdateBody, XLSX: OpenApiTypes.BINARY},
        responses={201: shapes.ReviewedUpdateShape, 200: shapes.PoolReviewShape},
        examples=[example("One battery", _EXAMPLE)],
    )
    def post(self, request: Request) -> Response:
        dry_run, draft = self.query(DryRunQuery)["dry_run"], _draft_in(self.upload())
        if dry_run:
            plan = check_update(actor=self.actor, draft=draft)
            return Response(shapes.PoolReviewShape(review_of_request(plan, draft)).data)
        return Response(reviewed(submit_update(actor=self.actor, draft=draft)), status=201)


class PoolUpdateView(ApiView):
    allow = {"GET": READERS}

    @extend_schema(
        summary="Read an Annex 4 update, with its changes and the open bids that it would hit",
        responses=shapes.ReviewedUpdateShape,
    )
    def get(self, request: Request, id: UUID) -> Response:
        return Response(reviewed(update_for(self.actor, id)))


class PoolUpdateWorkbookView(ApiView):
    allow = {"GET": READERS}

    @extend_schema(
        summary="Download an update as the Annex 4 workbook",
        responses={(200, XLSX): OpenApiTypes.BINARY},
    )
    def get(self, request: Request, id: UUID) -> HttpResponse:
        update = update_for(self.actor, id)
        return annex4_download(draft_of(update), update.bsp.code, day_of(update.submitted_at))


class WithdrawalView(ApiView):
    allow = {"POST": TRADERS}

    @extend_schema(
        summary="Withdraw a pending update", request=None, responses=shapes.ReviewedUpdateShape
    )
    def post(self, request: Request, id: UUID) -> Response:
        update = withdraw_update(actor=self.actor, update=update_for(self.actor, id))
        return Response(reviewed(update))


class CommentsView(ApiView):
    allow = {"GET": READERS, "POST": TRADERS | CONTRACT_MANAGERS}

    @extend_schema(
        summary="List the comments on an update",
        parameters=[PageQuery],
        responses=page_of(shapes.PoolCommentShape),
    )
    def get(self, request: Request, id: UUID) -> Response:
        comments = list(update_for(self.actor, id).comments.all())
        return paged_list(request, comments, lambda each: shapes.PoolCommentShape(each).data)

    @extend_schema(
        summary="Write a comment, which both the BSP and Elia read",
        request=shapes.PoolCommentBody,
        responses={201: shapes.PoolCommentShape},
    )
    def post(self, request: Request, id: UUID) -> Response:
        update, body = update_for(self.actor, id), self.body(shapes.PoolCommentBody)
        comment = add_comment(actor=self.actor, update=update, text=body["text"])
        return Response(shapes.PoolCommentShape(comment).data, status=201)
