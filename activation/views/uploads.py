"""The pages that take a file: telemetry, and the members of a low-voltage group."""

from typing import Any

from django.contrib import messages
from django.core.paginator import Paginator
from django.db.models import Count
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect

from activation.formats.members import read_members
from activation.formats.telemetry import read_telemetry
from activation.operations.members import replace_members
from activation.operations.telemetry import take_telemetry
from activation.queries.members import groups_of
from activation.queries.telemetry import coherence, coverage
from activation.queries.trials import agreed_pool
from afrr import clock
from afrr.actors import CONTRACT_MANAGERS, READERS, TRADERS
from afrr.market_time import day_period
from afrr.money import plain
from afrr.queries import scope
from afrr.refusals import Problem
from afrr.uploads import upload_of
from afrr.views.base import Page
from pools.models import GroupMember


class TelemetryPage(Page):
    allow = {"GET": READERS, "POST": TRADERS}

    def get(self, request: HttpRequest) -> HttpResponse:
        return self._show()

    def post(self, request: HttpRequest) -> HttpResponse:
        try:
            receipt = take_telemetry(actor=self.actor, batch=read_telemetry(upload_of(request)))
        except Problem as problem:
            return self._show(problem)
        counts = f"{receipt.stored:,} new, {receipt.corrected:,} corrected"
        messages.success(request, f"Readings: {counts}, {receipt.unchanged:,} unchanged.")
        if receipt.incomplete:
            lack = "lack a baseline, taking_part or supplied, and do not count until that comes"
            messages.warning(request, f"{receipt.incomplete:,} readings {lack}.")
        return redirect(request.get_full_path())

    def _show(self, problem: Problem | None = None) -> HttpResponse:
        bsp, day = self.chosen_bsp(), self.chosen_day()
        rows: list[Any] = []
        if bsp is not None:
            found = coverage(*day_period(day), bsp.pk)
            names = {e: p.name for e, p in agreed_pool(bsp.pk, clock.now()).points.items()}
            rows = [(ean, names.get(ean, ""), found.get(ean)) for ean in names | found]
        return self.render(
            "activation/telemetry.html",
            status=problem.status if problem else 200,
            problem=problem,
            bsp=bsp,
            day=day,
            rows=rows,
            coherence=bsp and coherence(*day_period(day), bsp.pk),
            may_send=self.actor.has(TRADERS),
        )


class LowVoltagePage(Page):
    allow = {"GET": READERS, "POST": CONTRACT_MANAGERS}

    def get(self, request: HttpRequest) -> HttpResponse:
        return self._show()

    def post(self, request: HttpRequest) -> HttpResponse:
        bsp, ean = scope.one_bsp(self.actor, request.GET.get("bsp")), request.POST.get("group", "")
        try:
            members = read_members(upload_of(request))
            up, down = replace_members(actor=self.actor, bsp=bsp, ean=ean, members=members)
        except Problem as problem:
            return self._show(problem)
        size = f"{plain(up)} MW up and {plain(down)} MW down"
        messages.success(request, f"The group has {len(members.points):,} members: {size}.")
        return redirect(request.get_full_path())

    def _show(self, problem: Problem | None = None) -> HttpResponse:
        bsp = self.chosen_bsp()
        members = GroupMember.objects.filter(bsp=bsp)
        counts = dict(members.values_list("group_ean").annotate(Count("pk")))
        groups = groups_of(bsp.pk, clock.now()) if bsp else []
        pages = Paginator(members.order_by("group_ean", "ean"), 100)
        return self.render(
            "activation/low_voltage.html",
            status=problem.status if problem else 200,
            problem=problem,
            bsp=bsp,
            groups=[(group, counts.get(group.ean, 0)) for group in groups],
            page_obj=pages.get_page(self.request.GET.get("page")),
            may_import=self.actor.has(CONTRACT_MANAGERS),
        )
