from collections.abc import Callable, Sequence
from datetime import date, datetime
from typing import Any, NamedTuple

from django.http import HttpResponseBase
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import OpenApiParameter, extend_schema
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response

from afrr import clock
from afrr.actors import CONTRACT_MANAGERS, READERS
from afrr.api.base import ApiView
from afrr.api.fields import DayField, Shape
from afrr.api.pagination import PageQuery, paged
from afrr.api.schema import example, page_of
from afrr.market_time import rfc3339
from afrr.queries import scope
from afrr.refusals import NotFound
from afrr.tables import XLSX, attachment
from settlement.api import shapes
from settlement.api.shapes import StatementQuery, StatementShape, StatementTotalsShape
from settlement.api.tables import (
    MONTH,
    WORKBOOK,
    TableQuery,
    answer_table,
    shape_of,
    table_responses,
)
from settlement.models import Statement
from settlement.operations.issuing import issue_statement
from settlement.queries import statements
from settlement.queries.statements import Account
from settlement.reports.rows import as_json
from settlement.reports.steps import BidStepRow, PointStepRow, StepRow, trace_of
from settlement.reports.workbook import quarter_hour_workbook, statement_workbook
from settlement.rules.month import Month

_START = OpenApiParameter("start", OpenApiTypes.DATETIME, OpenApiParameter.PATH)


class BspQuery(Shape):
    bsp = serializers.CharField(required=False, help_text="For Elia's staff: the BSP's code.")


class BspListQuery(PageQuery, BspQuery):
    pass


class AccountView(ApiView):
    allow = {"GET": READERS}

    def account(self, month: Month) -> Account:
        version = self.query(StatementQuery).get("version")
        return statements.account(self.one_bsp(), month, clock.now(), version)


def _file_name(account: Account) -> str:
    return f"statement-{account.bsp.code}-{account.month}-{account.version}"


def _totals(issued: Statement) -> dict[str, Any]:
    amounts = statements.amounts_of(issued)
    values = shapes.totals(issued.bsp.code, issued.period, amounts, issued)
    return StatementTotalsShape(values).data


class StatementsView(ApiView):
    allow = {"GET": READERS}

    @extend_schema(
        summary="List the issued statements, newest first",
        operation_id="statements_list",
        parameters=[BspListQuery],
        responses=page_of(StatementTotalsShape),
    )
    def get(self, request: Request) -> Response:
        code = self.query(BspListQuery).get("bsp")
        issued = scope.visible(statements.issued_statements(), self.actor, code)
        return paged(request, issued, _totals, newest_first=True)


class StatementView(AccountView):
    @extend_schema(
        summary="Read a month's statement, provisional until it is issued",
        parameters=[MONTH, StatementQuery],
        responses=StatementShape,
    )
    def get(self, request: Request, month: Month) -> Response:
        return Response(shapes.present(self.account(month)))


class StatementIssue(Shape):
    reason = serializers.CharField(
        max_length=2000, default="", allow_blank=True, help_text="Needed for a correction."
    )


class IssueView(ApiView):
    allow = {"POST": CONTRACT_MANAGERS}

    @extend_schema(
        summary="Issue a statement, or correct it by a new version",
        parameters=[MONTH, BspQuery],
        request=StatementIssue,
        responses={201: StatementShape},
        examples=[example("A correction", {"reason": "The prices of 2 March were revised."})],
    )
    def post(self, request: Request, month: Month) -> Response:
        reason = self.body(StatementIssue)["reason"]
        issued = issue_statement(actor=self.actor, bsp=self.one_bsp(), month=month, reason=reason)
        return Response(shapes.present(statements.as_issued(issued)), status=201)


class WorkbookView(AccountView):
    @extend_schema(
        summary="Download a statement with its method and its inputs",
        parameters=[MONTH, StatementQuery],
        responses=WORKBOOK,
    )
    def get(self, request: Request, month: Month) -> HttpResponseBase:
        account = self.account(month)
        return attachment(f"{_file_name(account)}.xlsx", statement_workbook(account), XLSX)


class PartQuery(StatementQuery, TableQuery):
    day = DayField(required=False)


def part_view(
    summary: str, row: type[NamedTuple], rows: Callable[[Account, date | None], Sequence[Any]]
) -> type[ApiView]:
    class PartView(AccountView):
        @extend_schema(
            summary=summary, parameters=[MONTH, PartQuery], responses=table_responses(row)
        )
        def get(self, request: Request, month: Month) -> HttpResponseBase:
            day, account = self.query(PartQuery).get("day"), self.account(month)
            name = f"{_file_name(account)}-{request.path.rpartition('/')[2]}"
            return answer_table(request, name, row, rows(account, day))

    return PartView


class TraceQuery(StatementQuery):
    def get_fields(self) -> dict[str, Any]:
        return {**super().get_fields(), "as": serializers.ChoiceField(["xlsx"], required=False)}


class TimeStepsShape(Shape):
    inputs_changed = serializers.BooleanField(
        help_text="These inputs are newer than those that this version was made from."
    )
    steps = shape_of(StepRow)(many=True)
    bids = shape_of(BidStepRow)(many=True)
    points = shape_of(PointStepRow)(many=True)


class TimeStepsView(AccountView):
    @extend_schema(
        summary="Read the inputs of a statement's quarter-hour, step by step",
        operation_id="statements_time_steps_retrieve",
        parameters=[MONTH, _START, TraceQuery],
        responses={200: TimeStepsShape, **WORKBOOK},
    )
    def get(self, request: Request, month: Month, start: datetime) -> HttpResponseBase:
        as_file, account = self.query(TraceQuery).get("as"), self.account(month)
        if (trace := trace_of(account, start)) is None:
            raise NotFound(f"This statement holds no energy for {rfc3339(start)}.")
        if as_file:
            name = f"{_file_name(account)}-{start:%Y%m%dT%H%MZ}.xlsx"
            return attachment(name, quarter_hour_workbook(trace), XLSX)
        return Response(
            {
                "inputs_changed": not trace.matches,
                "steps": [as_json(row) for row in trace.steps()],
                "bids": [as_json(row) for row in trace.bid_steps()],
                "points": [as_json(row) for row in trace.point_steps()],
            }
        )
