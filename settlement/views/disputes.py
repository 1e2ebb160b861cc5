from uuid import UUID

from django.contrib import messages
from django.core.paginator import Paginator
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect

from afrr.actors import CONTRACT_MANAGERS, READERS, TRADERS, Actor
from afrr.queries import scope
from afrr.refusals import Problem
from afrr.views.base import Page
from afrr.views.forms import add_problem
from settlement.models import Dispute
from settlement.operations.disputes import answer_dispute, raise_dispute
from settlement.queries.statements import disputes
from settlement.rules.month import Month
from settlement.views.forms import AnswerForm, DisputeForm


def awaiting_answer(actor: Actor) -> int:
    if not actor.has(CONTRACT_MANAGERS):
        return 0
    return Dispute.objects.filter(status=Dispute.Status.OPEN).count()


class DisputesPage(Page):
    allow = {"GET": READERS}

    def get(self, request: HttpRequest) -> HttpResponse:
        found = scope.visible(disputes(), self.actor, request.GET.get("bsp"))
        page = Paginator(found.order_by("-answered_at", "-pk"), 50).get_page(
            request.GET.get("page")
        )
        return self.render("settlement/disputes.html", page=page, is_elia=self.actor.is_elia)


class NewDisputePage(Page):
    allow = {"GET": TRADERS, "POST": TRADERS}

    def get(self, request: HttpRequest, month: Month) -> HttpResponse:
        return self._show(month, self._form(DisputeForm(initial=request.GET.dict())))

    def post(self, request: HttpRequest, month: Month) -> HttpResponse:
        form = self._form(DisputeForm(request.POST))
        if not form.is_valid():
            return self._show(month, form, 400)
        try:
            dispute = raise_dispute(actor=self.actor, month=month, **form.cleaned_data)
        except Problem as problem:
            add_problem(form, problem)
            return self._show(month, form, problem.status)
        messages.success(request, "Your dispute is with Elia. You get a notice when it answers.")
        return redirect("dispute", dispute.public_id)

    def _form(self, form: DisputeForm) -> DisputeForm:
        form.offer_quarter_hours(self.chosen_day() if self.request.GET.get("day") else None)
        return form

    def _show(self, month: Month, form: DisputeForm, status: int = 200) -> HttpResponse:
        return self.render("settlement/new_dispute.html", month=month, form=form, status=status)


class DisputePage(Page):
    allow = {"GET": READERS, "POST": CONTRACT_MANAGERS}

    def get(self, request: HttpRequest, id: UUID) -> HttpResponse:
        return self._show(scope.one_visible(disputes(), self.actor, public_id=id), AnswerForm())

    def post(self, request: HttpRequest, id: UUID) -> HttpResponse:
        dispute = scope.one_visible(disputes(), self.actor, public_id=id)
        form = AnswerForm(request.POST)
        if not form.is_valid():
            return self._show(dispute, form, 400)
        try:
            answer_dispute(actor=self.actor, dispute=dispute, **form.cleaned_data)
        except Problem as problem:
            add_problem(form, problem)
            return self._show(dispute, form, problem.status)
        messages.success(request, f"{dispute.bsp.name} is told of your answer.")
        return redirect("dispute", id)

    def _show(self, dispute: Dispute, form: AnswerForm, status: int = 200) -> HttpResponse:
        return self.render(
            "settlement/dispute.html",
            dispute=dispute,
            form=form,
            may_manage=self.actor.has(CONTRACT_MANAGERS),
            keep=f"?bsp={dispute.bsp.code}&version={dispute.statement.version}",
            status=status,
        )
