"""The bids that Elia withheld, and the justifications that it owes (II.11.24)."""

from uuid import UUID

from django import forms
from django.contrib import messages
from django.core.paginator import Paginator
from django.db.models import F
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect

from afrr import clock
from afrr.actors import READERS
from afrr.market_time import day_of
from afrr.queries.scope import one_visible, visible
from afrr.refusals import Problem
from afrr.views.base import Page
from afrr.views.forms import add_problem
from bids.models import Withholding
from bids.operations.withholding import JUSTIFIERS, justify
from bids.queries.book import bids_by_id
from bids.queries.groups import group_names


class JustificationForm(forms.Form):
    justification = forms.CharField(widget=forms.Textarea, max_length=5000)
    regulator_informed = forms.BooleanField(label="The regulator (CREG) has it too", required=False)


class WithholdingsPage(Page):
    allow = {"GET": READERS}

    def get(self, request: HttpRequest) -> HttpResponse:
        return self.show({})

    def show(self, refused: dict[UUID, JustificationForm], status: int = 200) -> HttpResponse:
        found = visible(Withholding.objects.all(), self.actor, self.request.GET.get("bsp"))
        owed_first = F("justified_at").desc(nulls_first=True)
        ordered = found.select_related("bsp").order_by(owed_first, "justification_due", "id")
        page = Paginator(ordered, 20).get_page(self.request.GET.get("page"))
        bids = {bid.id: bid for bid in bids_by_id(row.bid_id for row in page)}
        names = group_names(self.actor.bsp_id)
        rows = [
            {
                "withholding": row,
                "bid": bids[row.bid_id],
                "group": names[bids[row.bid_id].group_id].group,
                "form": refused.get(row.public_id) or JustificationForm(auto_id=f"%s-{place}"),
            }
            for place, row in enumerate(page)
        ]
        return self.render(
            "bids/withholdings.html",
            status=status,
            page=page,
            rows=rows,
            today=day_of(clock.now()),
            may_justify=self.actor.has(JUSTIFIERS),
        )


class JustifyPage(WithholdingsPage):
    allow = {"POST": JUSTIFIERS}

    def post(self, request: HttpRequest, public_id: UUID) -> HttpResponse:
        withholding = one_visible(Withholding.objects.all(), self.actor, public_id=public_id)
        form = JustificationForm(request.POST)
        if not form.is_valid():
            return self.show({public_id: form}, 400)
        try:
            justify(actor=self.actor, withholding=withholding, **form.cleaned_data)
        except Problem as problem:
            add_problem(form, problem)
            return self.show({public_id: form}, problem.status)
        messages.success(request, f"The justification went to {withholding.bsp.name}.")
        return redirect("withholdings")
