"""BSPs, their contracts and their suspensions."""

from dataclasses import asdict, fields
from typing import Any
from uuid import UUID

from django import forms
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect

from afrr import clock
from afrr.actors import CONTRACT_MANAGERS, SIGNED_IN, Actor
from afrr.market_time import day_of
from afrr.models import Bsp, Contract
from afrr.operations import parties, suspensions
from afrr.operations.parties import ContractDraft
from afrr.queries import scope
from afrr.queries.access import OVERSEERS
from afrr.queries.parties import bsps_for
from afrr.views.editing import EditingPage
from afrr.views.forms import DayField


class BspForm(forms.Form):
    name = forms.CharField(max_length=200)
    eic = forms.CharField(label="EIC", max_length=32)
    communication_test_passed = forms.BooleanField(required=False)


class ContractForm(forms.Form):
    reference = forms.CharField(label="Contract reference", max_length=100)
    signed_on = DayField()
    valid_from = DayField(label="First day")
    valid_until = DayField(label="Last day")


class NewBspForm(ContractForm, BspForm):
    code = forms.SlugField(max_length=32, help_text="Its short name in lists. It never changes.")
    field_order = ["name", "code"]


class SuspensionForm(forms.Form):
    reason = forms.CharField(widget=forms.Textarea, max_length=2000, help_text="The BSP reads it.")
    auctions_only = forms.BooleanField(label="From the capacity auctions only", required=False)


def _register(**values: Any) -> Bsp:
    draft = ContractDraft(**{each.name: values.pop(each.name) for each in fields(ContractDraft)})
    return parties.register_bsp(contract=draft, **values)


def _save_contract(actor: Actor, bsp: Bsp, contract: Contract | None, **terms: Any) -> Contract:
    draft = ContractDraft(**terms)
    return parties.save_contract(actor=actor, bsp=bsp, contract=contract, draft=draft)


class _BspPage(EditingPage):
    def bsp(self) -> Bsp:
        return scope.one(bsps_for(self.actor, clock.now()), code=self.kwargs["code"])


class BspsPage(EditingPage):
    allow = {"GET": SIGNED_IN, "POST": CONTRACT_MANAGERS}

    def get(self, request: HttpRequest) -> HttpResponse:
        if not self.actor.is_elia:
            return redirect("bsp", scope.one_bsp(self.actor, None).code)
        return self._show(NewBspForm())

    def post(self, request: HttpRequest) -> HttpResponse:
        form = NewBspForm(request.POST)
        if bsp := self.attempt(form, _register):
            message = f"{bsp.name} is registered. An administrator can now invite its people."
            return self.done(message, "bsp", bsp.code)
        return self._show(form)

    def _show(self, form: NewBspForm) -> HttpResponse:
        now = clock.now()
        today = day_of(now)
        rows = [
            (bsp, next((c for c in bsp.contracts.all() if c.valid_until >= today), None))
            for bsp in bsps_for(self.actor, now)
        ]
        may_change = self.actor.has(CONTRACT_MANAGERS)
        return self.draw("bsps", rows=rows, today=today, form=form, may_change=may_change)


class BspPage(_BspPage):
    allow = {"GET": SIGNED_IN, "POST": CONTRACT_MANAGERS}

    def get(self, request: HttpRequest, code: str) -> HttpResponse:
        return self._show(None)

    def post(self, request: HttpRequest, code: str) -> HttpResponse:
        form = BspForm(request.POST)
        if self.attempt(form, parties.change_bsp, bsp=self.bsp()):
            return self.done("The change is saved.")
        return self._show(form)

    def _show(self, form: BspForm | None) -> HttpResponse:
        bsp, now = self.bsp(), clock.now()
        return self.draw(
            "bsp",
            bsp=bsp,
            form=form or BspForm(initial=vars(bsp)),
            now=now,
            today=day_of(now),
            may_change=self.actor.has(CONTRACT_MANAGERS),
            oversees=self.actor.is_elia and self.actor.has(OVERSEERS),
        )


class ContractPage(_BspPage):
    allow = {"GET": CONTRACT_MANAGERS, "POST": CONTRACT_MANAGERS}

    def get(self, request: HttpRequest, code: str, id: UUID | None = None) -> HttpResponse:
        bsp, contract = self._find(id)
        form = ContractForm(initial=asdict(ContractDraft.of(contract)) if contract else {})
        return self.draw("contract", bsp=bsp, contract=contract, form=form)

    def post(self, request: HttpRequest, code: str, id: UUID | None = None) -> HttpResponse:
        (bsp, contract), form = self._find(id), ContractForm(request.POST)
        if self.attempt(form, _save_contract, bsp=bsp, contract=contract):
            return self.done("The contract is saved.", "bsp", code)
        return self.draw("contract", bsp=bsp, contract=contract, form=form)

    def _find(self, id: UUID | None) -> tuple[Bsp, Contract | None]:
        bsp = self.bsp()
        return bsp, scope.one(bsp.contracts.all(), public_id=id) if id else None


class SuspendPage(_BspPage):
    allow = {"GET": CONTRACT_MANAGERS, "POST": CONTRACT_MANAGERS}

    def get(self, request: HttpRequest, code: str) -> HttpResponse:
        return self.draw("suspend", bsp=self.bsp(), form=SuspensionForm())

    def post(self, request: HttpRequest, code: str) -> HttpResponse:
        bsp, form, told = self.bsp(), SuspensionForm(request.POST), None
        if "confirm" not in request.POST:
            told = self.attempt(form, suspensions.preview_suspension, bsp=bsp)
        elif self.attempt(form, suspensions.suspend, bsp=bsp):
            return self.done(f"{bsp.name} is suspended, and has been told.", "bsp", code)
        return self.draw("suspend", bsp=bsp, form=form, told=told)


class LiftPage(_BspPage):
    allow = {"POST": CONTRACT_MANAGERS}

    def post(self, request: HttpRequest, code: str, id: UUID) -> HttpResponse:
        suspension = scope.one(self.bsp().suspensions.all(), public_id=id)
        suspensions.lift_suspension(actor=self.actor, suspension=suspension)
        return self.done("The suspension is lifted.", "bsp", code)
