"""What settlement needs besides bids and telemetry, and what it gives third parties."""

from collections import defaultdict
from uuid import UUID

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.urls import reverse

from afrr import clock
from afrr.actors import CONTRACT_MANAGERS, READERS
from afrr.market_time import day_of, label
from afrr.queries import scope
from afrr.refusals import Problem
from afrr.uploads import upload_of
from afrr.views.forms import add_problem
from settlement.formats.prices import read_prices
from settlement.operations import inputs
from settlement.operations.prices import import_prices
from settlement.queries.days import progress
from settlement.queries.inputs import balance_parties, erroneous_periods
from settlement.queries.prices import priced_days
from settlement.reports import energy_transfer
from settlement.rules.month import Month
from settlement.views.base import MonthPage
from settlement.views.forms import BalancePartyForm, ErroneousDataForm, PricesForm


class PricesPage(MonthPage):
    allow = {"GET": READERS, "POST": CONTRACT_MANAGERS}

    def get(self, request: HttpRequest, month: Month) -> HttpResponse:
        return self._show(month)

    def post(self, request: HttpRequest, month: Month) -> HttpResponse:
        try:
            done = import_prices(actor=self.actor, drafts=read_prices(upload_of(request)))
        except Problem as problem:
            return self._show(month, problem)
        messages.success(
            request,
            f"{done.steps:,} time steps from {label(done.start)} to {label(done.end)} were read, "
            f"and {done.changed:,} of them were new or differed.",
        )
        return redirect("marginal-prices", Month.of(day_of(done.start)))

    def _show(self, month: Month, problem: Problem | None = None) -> HttpResponse:
        today = day_of(clock.now())
        return self.render(
            "settlement/prices.html",
            days=[each for each in priced_days(month) if each.day < today or each.imported],
            may_manage=self.actor.has(CONTRACT_MANAGERS),
            form=PricesForm(),
            problem=problem,
            status=problem.status if problem else 200,
            **self.around(month),
        )


class ErroneousDataPage(MonthPage):
    allow = {"GET": READERS, "POST": CONTRACT_MANAGERS}

    def get(self, request: HttpRequest, month: Month) -> HttpResponse:
        return self._show(month, ErroneousDataForm())

    def post(self, request: HttpRequest, month: Month) -> HttpResponse:
        form = ErroneousDataForm(request.POST)
        if not form.is_valid():
            return self._show(month, form, 400)
        try:
            period = inputs.declare_erroneous(actor=self.actor, **form.cleaned_data)
        except Problem as problem:
            add_problem(form, problem)
            return self._show(month, form, problem.status)
        messages.success(request, "The period is left out, and its days are settled again.")
        return redirect("erroneous-data", Month.of(day_of(period.start)))

    def _show(self, month: Month, form: ErroneousDataForm, status: int = 200) -> HttpResponse:
        periods = erroneous_periods(self.chosen_bsp())
        return self.render(
            "settlement/erroneous_data.html",
            periods=periods.filter(start__lt=month.end, end__gt=month.start).order_by("start"),
            may_manage=self.actor.has(CONTRACT_MANAGERS),
            form=form,
            status=status,
            **self.around(month),
        )


class WithdrawErroneousDataPage(MonthPage):
    allow = {"POST": CONTRACT_MANAGERS}

    def post(self, request: HttpRequest, id: UUID) -> HttpResponse:
        period = scope.one(erroneous_periods(None), public_id=id)
        inputs.withdraw_erroneous(actor=self.actor, period=period)
        messages.success(request, "The period counts again.")
        return redirect("erroneous-data", Month.of(day_of(period.start)))


class EnergyTransferPage(MonthPage):
    allow = {"GET": READERS, "POST": CONTRACT_MANAGERS}

    def get(self, request: HttpRequest, month: Month) -> HttpResponse:
        return self._show(month, BalancePartyForm())

    def post(self, request: HttpRequest, month: Month) -> HttpResponse:
        form = BalancePartyForm(request.POST)
        if not form.is_valid():
            return self._show(month, form, 400)
        try:
            party = inputs.name_balance_party(actor=self.actor, **form.cleaned_data)
        except Problem as problem:
            add_problem(form, problem)
            return self._show(month, form, problem.status)
        messages.success(request, f"{party.name} holds from {party.valid_from}.")
        return redirect(reverse("energy-transfer", args=[month]) + self.kept("bsp"))

    def _show(self, month: Month, form: BalancePartyForm, status: int = 200) -> HttpResponse:
        bsp = self.chosen_bsp()
        suppliers: dict[str, list[float]] = {}
        for row in energy_transfer.supplier_rows(month, bsp):
            up, down = suppliers.get(row.supplier, (0, 0))
            suppliers[row.supplier] = [up + row.up_mwh, down + row.down_mwh]
        perimeters: dict[str, float] = defaultdict(float)
        for correction in energy_transfer.perimeter_rows(month) if bsp is None else ():
            perimeters[correction.brp] += correction.correction_mwh
        return self.render(
            "settlement/energy_transfer.html",
            bsp=bsp,
            progress=progress(month, clock.now(), bsp.pk if bsp else None),
            suppliers=suppliers.items(),
            perimeters=list(perimeters.items()),
            parties=balance_parties(bsp).order_by("bsp__code", "ean", "-valid_from"),
            may_manage=self.actor.has(CONTRACT_MANAGERS),
            form=form,
            status=status,
            **self.around(month),
        )
