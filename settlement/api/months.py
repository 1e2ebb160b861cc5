"""A month of the whole market: how far it is settled, and what goes to third parties."""

from django.http import HttpResponseBase
from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response

from afrr import clock
from afrr.actors import CONTRACT_MANAGERS, ELIA_READERS, READERS
from afrr.api.base import ApiView
from afrr.tables import XLSX, attachment
from settlement.api.shapes import SettlementProgressShape
from settlement.api.statements import BspQuery
from settlement.api.tables import MONTH, WORKBOOK, TableQuery, answer_table, table_responses
from settlement.operations.marks import settle_again
from settlement.queries.days import progress
from settlement.reports import energy_transfer as transfer
from settlement.reports.regulator import regulator_workbook
from settlement.rules.month import Month


class SettlementView(ApiView):
    allow = {"GET": READERS, "POST": CONTRACT_MANAGERS}

    @extend_schema(
        summary="See how far a month is settled",
        parameters=[MONTH, BspQuery],
        responses=SettlementProgressShape,
    )
    def get(self, request: Request, month: Month) -> Response:
        bsp = self.chosen_bsp()
        return Response(
            SettlementProgressShape(progress(month, clock.now(), bsp.pk if bsp else None)).data
        )

    @extend_schema(
        summary="Settle a month again",
        parameters=[MONTH, BspQuery],
        request=None,
        responses={202: SettlementProgressShape},
    )
    def post(self, request: Request, month: Month) -> Response:
        settle_again(actor=self.actor, month=month, bsp=self.chosen_bsp())
        return Response(self.get(request, month).data, status=202)


class RegulatorReportView(ApiView):
    allow = {"GET": ELIA_READERS}

    @extend_schema(
        summary="Download the monthly report to the regulator",
        parameters=[MONTH],
        responses=WORKBOOK,
    )
    def get(self, request: Request, month: Month) -> HttpResponseBase:
        content = regulator_workbook(month, clock.now())
        return attachment(f"regulator-report-{month}.xlsx", content, XLSX)


class PointVolumeQuery(TableQuery, BspQuery):
    pass


class PartyQuery(TableQuery):
    party = serializers.CharField(default="", help_text="Only this party's rows, to send to it.")


class SupplierQuery(PartyQuery, BspQuery):
    pass


class PointVolumesView(ApiView):
    allow = {"GET": READERS}

    @extend_schema(
        summary="List the energy that each point delivered",
        parameters=[MONTH, PointVolumeQuery],
        responses=table_responses(transfer.PointVolumeRow),
    )
    def get(self, request: Request, month: Month) -> HttpResponseBase:
        self.query(PointVolumeQuery)
        rows = transfer.point_rows(month, self.one_bsp())
        return answer_table(request, f"delivered-{month}", transfer.PointVolumeRow, rows)


class SupplierVolumesView(ApiView):
    allow = {"GET": READERS}

    @extend_schema(
        summary="List the transferred energy per supplier and BSP",
        parameters=[MONTH, SupplierQuery],
        responses=table_responses(transfer.SupplierVolumeRow),
    )
    def get(self, request: Request, month: Month) -> HttpResponseBase:
        rows = transfer.supplier_rows(month, self.chosen_bsp(), self.query(SupplierQuery)["party"])
        return answer_table(request, f"suppliers-{month}", transfer.SupplierVolumeRow, rows)


class PerimetersView(ApiView):
    allow = {"GET": ELIA_READERS}

    @extend_schema(
        summary="List the corrections of the balance perimeters",
        parameters=[MONTH, PartyQuery],
        responses=table_responses(transfer.PerimeterRow),
    )
    def get(self, request: Request, month: Month) -> HttpResponseBase:
        rows = transfer.perimeter_rows(month, self.query(PartyQuery)["party"])
        return answer_table(request, f"perimeters-{month}", transfer.PerimeterRow, rows)
