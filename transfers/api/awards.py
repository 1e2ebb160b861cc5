from uuid import UUID

from django.http import HttpResponse
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import OpenApiParameter, extend_schema
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response

from afrr.actors import CONTRACT_MANAGERS, READERS
from afrr.api.base import ApiView
from afrr.api.fields import DayField, DirectionField, ExactField, InstantField, Shape
from afrr.api.pagination import PageQuery, paged
from afrr.api.schema import example, page_of
from afrr.tables import XLSX, download
from pools.api.shapes import BspQuery, DryRunQuery, MegawattField
from transfers.formats.awards import award_rows, read_awards
from transfers.models import Award
from transfers.operations.entries import enter_award, import_awards, remove_award
from transfers.queries.awards import award_for, awards_for, draft_of
from transfers.rules.awards import AwardDraft

_EXAMPLE = {
    "bsp": "alder",
    "day": "2027-03-02",
    "cctu": 3,
    "direction": "up",
    "volume": 20,
    "price": "12.50",
}
_KINDS = ["csv", "xlsx"]


class AwardFilter(BspQuery):
    day = DayField(required=False)


class AwardQuery(PageQuery, AwardFilter):
    pass


class AwardBody(Shape):
    bsp = serializers.CharField(max_length=200)
    day = DayField()
    cctu = serializers.IntegerField(min_value=1, max_value=6)
    direction = DirectionField()
    volume = MegawattField()
    price = ExactField(help_text="€/MW/h.")


class AwardShape(AwardBody):
    id = serializers.UUIDField(source="public_id")
    bsp = serializers.CharField(source="bsp.code")
    price = serializers.DecimalField(12, 2, help_text="€/MW/h.")  # type: ignore[assignment]
    source = serializers.ChoiceField(Award.Source.values)  # type: ignore[assignment]
    awarded_at = InstantField()


class AwardImportShape(Shape):
    created = serializers.IntegerField()
    unchanged = serializers.IntegerField()
    read_as = serializers.ListField(child=serializers.CharField())


class AwardsView(ApiView):
    allow = {"GET": READERS, "POST": CONTRACT_MANAGERS}

    @extend_schema(summary="List awards", parameters=[AwardQuery], responses=page_of(AwardShape))
    def get(self, request: Request) -> Response:
        query = self.query(AwardQuery)
        rows = awards_for(self.actor, query.get("bsp"), query.get("day"))
        return paged(request, rows, lambda row: AwardShape(row).data)

    @extend_schema(
        summary="Enter capacity that was won outside this platform",
        request=AwardBody,
        responses={201: AwardShape},
        examples=[example("20 MW up from 08:00 to 12:00", _EXAMPLE)],
    )
    def post(self, request: Request) -> Response:
        award = enter_award(actor=self.actor, draft=AwardDraft(**self.body(AwardBody)))
        return Response(AwardShape(award).data, status=201)


class AwardView(ApiView):
    allow = {"DELETE": CONTRACT_MANAGERS}

    @extend_schema(summary="Remove an award that was entered by mistake", responses={204: None})
    def delete(self, request: Request, id: UUID) -> Response:
        remove_award(actor=self.actor, award=award_for(self.actor, id))
        return Response(status=204)


class AwardImportView(ApiView):
    allow = {"POST": CONTRACT_MANAGERS}

    @extend_schema(
        summary="Import awards from a table",
        description="Its columns are bsp, day, cctu, direction, volume and price. It is taken "
        "whole or not at all, and a row equal to a stored award adds nothing.",
        parameters=[DryRunQuery],
        request={"text/csv": OpenApiTypes.BINARY, XLSX: OpenApiTypes.BINARY},
        responses=AwardImportShape,
    )
    def post(self, request: Request) -> Response:
        dry_run, reading = self.query(DryRunQuery)["dry_run"], read_awards(self.upload())
        done = import_awards(actor=self.actor, drafts=reading.drafts, dry_run=dry_run)
        return Response(
            {"created": len(done.new), "unchanged": done.unchanged, "read_as": reading.description}
        )


class AwardExportView(ApiView):
    allow = {"GET": READERS}

    @extend_schema(
        summary="Download awards as a table",
        parameters=[AwardFilter, OpenApiParameter("as", enum=_KINDS, default="csv")],
        responses={(200, "text/csv"): OpenApiTypes.STR, (200, XLSX): OpenApiTypes.BINARY},
    )
    def get(self, request: Request) -> HttpResponse:
        query, kind = self.query(AwardFilter), request.query_params.get("as", "csv")
        if kind not in _KINDS:
            raise serializers.ValidationError({"as": "Choose csv or xlsx."})
        rows = awards_for(self.actor, query.get("bsp"), query.get("day"))
        return download("awards", kind, award_rows(map(draft_of, rows)))
