"""Elia's pages for one delivery point."""

from collections.abc import Callable
from functools import partial
from typing import Any

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.urls import reverse

from afrr import clock
from afrr.actors import CONTRACT_MANAGERS
from afrr.admission import observe
from afrr.market_time import day_of, label
from afrr.models import Bsp
from afrr.queries.scope import one, one_bsp
from afrr.refusals import Refusal
from afrr.views.base import Page
from afrr.views.forms import add_problem
from pools.models import Disqualification
from pools.operations import points
from pools.operations.disqualifications import disqualify, lift_disqualification
from pools.queries.disqualifications import bids_lost_by_disqualifying
from pools.queries.plans import Plan
from pools.queries.pools import point_in_pool
from pools.queries.zones import zone_names
from pools.rules.approval import Approval
from pools.rules.points import Kind, Point
from pools.views import forms
from pools.views.presenting import effect_on, facts_of

Show = Callable[..., HttpResponse]


class _MeasurePage(Page):
    allow = {"GET": CONTRACT_MANAGERS, "POST": CONTRACT_MANAGERS}

    @property
    def bsp(self) -> Bsp:
        return one_bsp(self.actor, self.request.GET.get("bsp"))

    def take(self, form: forms.PlainForm, measure: Callable[..., Plan], show: Show) -> HttpResponse:
        """Carry out a measure, but not before the approver has seen the bids that it hits."""
        if not form.is_valid():
            return show(status=400)
        try:
            effect = effect_on(measure(dry_run=True).bids_at_risk())
            if effect.count and self.request.POST.get("seen") != effect.mark:
                return show(unseen=effect)
            plan = measure(dry_run=False)
        except Refusal as refusal:
            add_problem(form, refusal)
            return show(status=refusal.status)
        return self.done(f"{plan.first.cause}, from {label(plan.first.start)}.")

    def done(self, message: str) -> HttpResponse:
        messages.success(self.request, message)
        return redirect(f"{reverse('pool')}?bsp={self.bsp.code}")


class PointPage(_MeasurePage):
    def get(self, request: HttpRequest, ean: str) -> HttpResponse:
        return self._show(point_in_pool(self.bsp, ean, observe()))

    def post(self, request: HttpRequest, ean: str) -> HttpResponse:
        point = point_in_pool(self.bsp, ean, observe())
        actions = {"disqualify": self._disqualify, "lift": self._lift, "remove": self._remove}
        return actions.get(request.POST.get("action", ""), self._correct)(point)

    def _correct(self, point: Point) -> HttpResponse:
        form = forms.DetailsForm(point, self.request.POST)

        def measure(dry_run: bool) -> Plan:
            return points.correct_point(
                actor=self.actor,
                bsp=self.bsp,
                ean=point.ean,
                details=form.values(),
                dry_run=dry_run,
            )

        return self.take(form, measure, partial(self._show, point, details=form))

    def _remove(self, point: Point) -> HttpResponse:
        form = forms.RemovalForm(self.request.POST)

        def measure(dry_run: bool) -> Plan:
            return points.remove_distribution_point(
                actor=self.actor, bsp=self.bsp, ean=point.ean, dry_run=dry_run, **form.values()
            )

        return self.take(form, measure, partial(self._show, point, removal=form))

    def _disqualify(self, point: Point) -> HttpResponse:
        form = forms.ReasonForm(self.request.POST)
        if not form.is_valid():
            return self._show(point, status=400, reason=form)
        try:
            disqualify(actor=self.actor, ean=point.ean, **form.values())
        except Refusal as refusal:
            add_problem(form, refusal)
            return self._show(point, status=refusal.status, reason=form)
        return self.done(f"{point} is disqualified.")

    def _lift(self, point: Point) -> HttpResponse:
        row = one(Disqualification.objects.all(), ean=point.ean, end=None)
        lift_disqualification(actor=self.actor, row=row)
        return self.done(f"{point} can be bid again from the first open quarter-hour.")

    def _show(self, point: Point, *, status: int = 200, **context: Any) -> HttpResponse:
        moment = observe()
        defaults = {
            "details": forms.DetailsForm(point),
            "reason": forms.ReasonForm(),
            "removal": forms.RemovalForm(initial={"day": day_of(moment.now)}),
        }
        return self.render(
            "pools/point.html",
            status=status,
            bsp=self.bsp,
            point=point,
            facts=facts_of(point),
            zones=zone_names(),
            running=Disqualification.objects.filter(ean=point.ean, end=None).first(),
            lost=effect_on(bids_lost_by_disqualifying(point.ean, moment)),
            **defaults | context,
        )


class DistributionPointPage(_MeasurePage):
    def get(self, request: HttpRequest) -> HttpResponse:
        initial: dict[str, Any] = {"go_live": day_of(clock.now())}
        if ean := request.GET.get("ean"):
            initial |= forms.initial_of(point_in_pool(self.bsp, ean, observe()))
        return self._show(forms.DistributionPointForm(initial=initial))

    def post(self, request: HttpRequest) -> HttpResponse:
        form = forms.DistributionPointForm(request.POST)

        def measure(dry_run: bool) -> Plan:
            values = form.values()
            approval = Approval(
                **{name: values.pop(name) for name in forms.ApprovalForm.base_fields}
            )
            point = Point(kind=Kind.PG, **values)
            return points.put_distribution_point(
                actor=self.actor, bsp=self.bsp, point=point, approval=approval, dry_run=dry_run
            )

        return self.take(form, measure, partial(self._show, form))

    def _show(self, form: forms.PlainForm, *, status: int = 200, **context: Any) -> HttpResponse:
        context |= {"bsp": self.bsp, "form": form, "zones": zone_names()}
        return self.render("pools/distribution_point.html", status=status, **context)
