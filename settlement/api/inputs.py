from uuid import UUID

from django.http import HttpResponseBase
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response

from afrr.actors import CONTRACT_MANAGERS, READERS
from afrr.api.base import ApiView
from afrr.api.fields import DayField, ExactField, InstantField, Shape
from afrr.api.pagination import paged
from afrr.api.schema import example, page_of
from afrr.queries import scope
from settlement.api.statements import BspListQuery
from settlement.api.tables import TableQuery, answer_table, table_responses
from settlement.formats.prices import read_prices
from settlement.operations import inputs
from settlement.operations.prices import import_prices
from settlement.queries.inputs import balance_parties, erroneous_periods
from settlement.queries.prices import MarginalPriceRow, price_rows
from settlement.rules.price_import import PriceDraft


class NewMarginalPrice(Shape):
    start = InstantField()
    end = InstantField(required=False, allow_null=True, help_text="One time step if left out.")
    up = ExactField(allow_null=True, help_text="Null where the price is invalid.")
    down = ExactField(allow_null=True)


class NewMarginalPrices(Shape):
    prices = NewMarginalPrice(many=True, max_length=25_000)  # type: ignore[call-arg]


class PriceImportShape(Shape):
    start = InstantField()
    end = InstantField()
    steps = serializers.IntegerField()
    changed = serializers.IntegerField(help_text="The steps that were new or differed.")


class DayTableQuery(TableQuery):
    day = DayField()


class MarginalPricesView(ApiView):
    allow = {"GET": READERS, "POST": CONTRACT_MANAGERS}

    @extend_schema(
        summary="List a day's cross-border marginal prices",
        parameters=[DayTableQuery],
        responses=table_responses(MarginalPriceRow),
    )
    def get(self, request: Request) -> HttpResponseBase:
        day = self.query(DayTableQuery)["day"]
        return answer_table(request, f"marginal-prices-{day}", MarginalPriceRow, price_rows(day))

    @extend_schema(
        summary="Import cross-border marginal prices",
        request={"application/json": NewMarginalPrices, "text/csv": OpenApiTypes.STR},
        responses=PriceImportShape,
        examples=[
            example(
                "One step, with no valid price down",
                {"prices": [{"start": "2027-03-02T10:00:00+01:00", "up": "91.20", "down": None}]},
            )
        ],
    )
    def post(self, request: Request) -> Response:
        if request.content_type.startswith("application/json"):
            drafts = [
                PriceDraft(each["start"], each.get("end"), each["up"], each["down"], index)
                for index, each in enumerate(self.body(NewMarginalPrices)["prices"])
            ]
        else:
            drafts = read_prices(self.upload())
        return Response(PriceImportShape(import_prices(actor=self.actor, drafts=drafts)).data)


class NewErroneousData(Shape):
    bsp = serializers.CharField(required=False, allow_null=True, help_text="All if left out.")
    start = InstantField()
    end = InstantField()
    reason = serializers.CharField(max_length=2000)


class ErroneousDataShape(Shape):
    id = serializers.UUIDField(source="public_id")
    bsp = serializers.CharField(source="bsp.code", allow_null=True)
    start = InstantField()
    end = InstantField()
    reason = serializers.CharField()


class ErroneousDataView(ApiView):
    allow = {"GET": READERS, "POST": CONTRACT_MANAGERS}

    @extend_schema(
        summary="List the periods of erroneous data",
        parameters=[BspListQuery],
        responses=page_of(ErroneousDataShape),
    )
    def get(self, request: Request) -> Response:
        periods = erroneous_periods(self.chosen_bsp())
        return paged(request, periods, lambda each: ErroneousDataShape(each).data)

    @extend_schema(
        summary="Leave a period of erroneous data out of the activation control",
        request=NewErroneousData,
        responses={201: ErroneousDataShape},
    )
    def post(self, request: Request) -> Response:
        body = self.body(NewErroneousData)
        bsp = scope.chosen_bsp(self.actor, body.pop("bsp", None))
        period = inputs.declare_erroneous(actor=self.actor, bsp=bsp, **body)
        return Response(ErroneousDataShape(period).data, status=201)


class ErroneousPeriodView(ApiView):
    allow = {"DELETE": CONTRACT_MANAGERS}

    @extend_schema(summary="Withdraw a period of erroneous data", responses={204: None})
    def delete(self, request: Request, id: UUID) -> Response:
        period = scope.one(erroneous_periods(None), public_id=id)
        inputs.withdraw_erroneous(actor=self.actor, period=period)
        return Response(status=204)


class BalancePartyShape(Shape):
    bsp = serializers.CharField(source="bsp.code")
    name = serializers.CharField(max_length=200)
    valid_from = DayField()
    ean = serializers.CharField(
        max_length=18,
        default="",
        allow_blank=True,
        help_text="Empty for the BSP's own BRP; else the point whose net injection it follows.",
    )


class BalancePartiesView(ApiView):
    allow = {"GET": READERS, "POST": CONTRACT_MANAGERS}

    @extend_schema(
        summary="List the balance responsible parties that a pool does not name",
        parameters=[BspListQuery],
        responses=page_of(BalancePartyShape),
    )
    def get(self, request: Request) -> Response:
        parties = balance_parties(self.chosen_bsp())
        return paged(request, parties, lambda each: BalancePartyShape(each).data)

    @extend_schema(
        summary="Name a balance responsible party",
        request=BalancePartyShape,
        responses={201: BalancePartyShape},
    )
    def post(self, request: Request) -> Response:
        body = self.body(BalancePartyShape)
        bsp = scope.one_bsp(self.actor, body.pop("bsp")["code"])
        party = inputs.name_balance_party(actor=self.actor, bsp=bsp, **body)
        return Response(BalancePartyShape(party).data, status=201)
