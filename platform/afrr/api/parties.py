"""BSPs, their contracts and their suspensions."""

from uuid import UUID

from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response

from afrr import clock
from afrr.actors import CONTRACT_MANAGERS, SIGNED_IN
from afrr.api.base import ApiView
from afrr.api.fields import DayField, InstantField, Shape
from afrr.api.pagination import PageQuery, paged
from afrr.api.schema import example, page_of
from afrr.models import Bsp
from afrr.operations import parties, suspensions
from afrr.operations.parties import ContractDraft
from afrr.queries import scope
from afrr.queries.parties import bsps_for


class ContractTerms(Shape):
    reference = serializers.CharField(max_length=100)
    signed_on = DayField()
    valid_from = DayField()
    valid_until = DayField(help_text="The last day that it covers.")


class ContractShape(ContractTerms):
    id = serializers.UUIDField(source="public_id")


class SuspensionOrder(Shape):
    reason = serializers.CharField(max_length=2000)
    auctions_only = serializers.BooleanField(default=False)


class SuspensionShape(SuspensionOrder):
    id = serializers.UUIDField(source="public_id")
    start = InstantField()
    end = InstantField(allow_null=True)


class SuspensionPreview(Shape):
    notices = serializers.ListField(
        child=serializers.CharField(), help_text="What the BSP would be told, also of its bids."
    )


class DryRun(Shape):
    dry_run = serializers.BooleanField(default=False)


class BspChange(Shape):
    name = serializers.CharField(max_length=200, required=False)
    eic = serializers.CharField(max_length=32, required=False)
    communication_test_passed = serializers.BooleanField(required=False)


class BspFacts(Shape):
    code = serializers.SlugField(max_length=32)
    name = serializers.CharField(max_length=200)
    eic = serializers.CharField(max_length=32)
    communication_test_passed = serializers.BooleanField(default=False)


class NewBsp(BspFacts):
    contract = ContractTerms(required=False, allow_null=True)


class BspShape(BspFacts):
    suspended = serializers.BooleanField(help_text="From the whole service, now.")
    contracts = ContractShape(many=True)
    suspensions = SuspensionShape(many=True)


_CONTRACT = {
    "reference": "aFRR-2027-014",
    "signed_on": "2026-12-01",
    "valid_from": "2027-01-01",
    "valid_until": "2028-12-31",
}
_NEW_BSP = {
    "code": "alder",
    "name": "Alder Example Energy",
    "eic": "22XALDER-EXAMPLN",
    "communication_test_passed": True,
    "contract": _CONTRACT,
}


class _BspRoute(ApiView):
    def bsp(self, code: str) -> Bsp:
        return scope.one(bsps_for(self.actor, clock.now()), code=code)


class BspsView(_BspRoute):
    allow = {"GET": SIGNED_IN, "POST": CONTRACT_MANAGERS}

    @extend_schema(summary="List BSPs", parameters=[PageQuery], responses=page_of(BspShape))
    def get(self, request: Request) -> Response:
        return paged(request, bsps_for(self.actor, clock.now()), lambda bsp: BspShape(bsp).data)

    @extend_schema(
        summary="Register a BSP",
        request=NewBsp,
        responses={201: BspShape},
        examples=[example("With its contract", _NEW_BSP)],
    )
    def post(self, request: Request) -> Response:
        facts = self.body(NewBsp)
        terms = facts.pop("contract", None)
        contract = ContractDraft(**terms) if terms else None
        bsp = parties.register_bsp(actor=self.actor, contract=contract, **facts)
        return Response(BspShape(self.bsp(bsp.code)).data, status=201)


class BspView(_BspRoute):
    allow = {"GET": SIGNED_IN, "PATCH": CONTRACT_MANAGERS}

    @extend_schema(summary="Read a BSP, with its contracts and suspensions", responses=BspShape)
    def get(self, request: Request, code: str) -> Response:
        return Response(BspShape(self.bsp(code)).data)

    @extend_schema(
        summary="Change a BSP, or record its communication test",
        request=BspChange,
        responses=BspShape,
    )
    def patch(self, request: Request, code: str) -> Response:
        parties.change_bsp(actor=self.actor, bsp=self.bsp(code), **self.body(BspChange))
        return self.get(request, code)


class ContractsView(_BspRoute):
    allow = {"POST": CONTRACT_MANAGERS}

    @extend_schema(
        summary="Add a contract",
        request=ContractTerms,
        responses={201: ContractShape},
        examples=[example("Two years", _CONTRACT)],
    )
    def post(self, request: Request, code: str) -> Response:
        draft = ContractDraft(**self.body(ContractTerms))
        contract = parties.save_contract(actor=self.actor, bsp=self.bsp(code), draft=draft)
        return Response(ContractShape(contract).data, status=201)


class ContractView(_BspRoute):
    allow = {"GET": SIGNED_IN, "PUT": CONTRACT_MANAGERS}

    @extend_schema(summary="Read a contract", responses=ContractShape)
    def get(self, request: Request, code: str, id: UUID) -> Response:
        return Response(ContractShape(scope.one(self.bsp(code).contracts.all(), public_id=id)).data)

    @extend_schema(
        summary="Correct, extend or end a contract", request=ContractTerms, responses=ContractShape
    )
    def put(self, request: Request, code: str, id: UUID) -> Response:
        bsp = self.bsp(code)
        contract = parties.save_contract(
            actor=self.actor,
            bsp=bsp,
            contract=scope.one(bsp.contracts.all(), public_id=id),
            draft=ContractDraft(**self.body(ContractTerms)),
        )
        return Response(ContractShape(contract).data)


class SuspensionsView(_BspRoute):
    allow = {"POST": CONTRACT_MANAGERS}

    @extend_schema(
        summary="Suspend a BSP from now on",
        parameters=[DryRun],
        request=SuspensionOrder,
        responses={201: SuspensionShape, 200: SuspensionPreview},
    )
    def post(self, request: Request, code: str) -> Response:
        bsp, order = self.bsp(code), self.body(SuspensionOrder)
        if self.query(DryRun)["dry_run"]:
            told = suspensions.preview_suspension(actor=self.actor, bsp=bsp, **order)
            return Response({"notices": [notice.message for notice in told]})
        suspension = suspensions.suspend(actor=self.actor, bsp=bsp, **order)
        return Response(SuspensionShape(suspension).data, status=201)


class LiftView(_BspRoute):
    allow = {"POST": CONTRACT_MANAGERS}

    @extend_schema(summary="Lift a suspension", request=None, responses=SuspensionShape)
    def post(self, request: Request, code: str, id: UUID) -> Response:
        suspension = scope.one(self.bsp(code).suspensions.all(), public_id=id)
        lifted = suspensions.lift_suspension(actor=self.actor, suspension=suspension)
        return Response(SuspensionShape(lifted).data)
