"""A BSP works on a copy of its list, kept in the session, until it sends it to Elia."""

from dataclasses import replace
from typing import Any

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect

from afrr.actors import TRADERS
from afrr.admission import observe
from afrr.models import Bsp
from afrr.refusals import Conflict, Problem, Refusal
from afrr.uploads import upload_of
from afrr.views.base import Page
from afrr.views.forms import add_problem
from pools.formats.annex4 import read_annex4
from pools.formats.stored import draft_from, to_json
from pools.operations.updates import submit_update
from pools.queries.plans import Plan, plan_request
from pools.queries.pools import latest_list
from pools.queries.review import review_of_request
from pools.queries.updates import pending_update
from pools.rules.drafts import Draft
from pools.rules.points import Point
from pools.views.forms import PointForm, TotalsForm, initial_of
from pools.views.presenting import comparisons, effect_on

_COPY = "pool-copy"
_READ_AS = "pool-copy-read-as"


class _CopyPage(Page):
    allow = {"GET": TRADERS, "POST": TRADERS}

    def copy(self) -> Draft:
        if stored := self.request.session.get(_COPY):
            return draft_from(stored)
        return latest_list(self.actor.own_bsp_id(), observe())

    def keep(self, draft: Draft, read_as: list[str] | None = None) -> HttpResponse:
        self.request.session[_COPY] = to_json(draft.as_meant())
        self.request.session[_READ_AS] = read_as
        return redirect("pool-change")

    def plan(self, draft: Draft) -> Plan:
        bsp = Bsp.objects.get(pk=self.actor.own_bsp_id())
        return plan_request(bsp, draft.as_meant(), observe())


class ChangePage(_CopyPage):
    def get(self, request: HttpRequest) -> HttpResponse:
        return self._show(self.copy())

    def post(self, request: HttpRequest) -> HttpResponse:
        action = request.POST.get("action")
        if action == "discard":
            self._forget()
            return redirect("pool")
        return self._upload() if action == "upload" else self._send(check_only=action == "check")

    def _upload(self) -> HttpResponse:
        try:
            reading = read_annex4(upload_of(self.request))
        except Problem as problem:
            return self._show(self.copy(), status=problem.status, file_problem=problem)
        return self.keep(reading.draft, reading.description)

    def _send(self, *, check_only: bool) -> HttpResponse:
        draft, form = self.copy(), TotalsForm(self.request.POST)
        if not form.is_valid():
            return self._show(draft, status=400, form=form)
        draft = replace(draft, **form.cleaned_data).as_meant()
        back = self.keep(draft, self.request.session.get(_READ_AS))
        if check_only:
            return back
        try:
            update = submit_update(actor=self.actor, draft=draft)
        except Refusal as refusal:
            return self._show(draft, status=refusal.status, refused=True)
        self._forget()
        messages.success(self.request, f"Sent. Elia decides by {update.decision_due}.")
        return redirect("pool-update", update.public_id)

    def _forget(self) -> None:
        for key in (_COPY, _READ_AS):
            self.request.session.pop(key, None)

    def _show(self, draft: Draft, *, status: int = 200, **context: Any) -> HttpResponse:
        review = review_of_request(self.plan(draft), draft)
        context.setdefault("form", TotalsForm(initial=vars(draft)))
        return self.render(
            "pools/change.html",
            status=status,
            draft=draft,
            review=review,
            faulty={violation.index for violation in review.violations},
            comparisons=comparisons(review.changes, self.request.GET.get("page")),
            effect=effect_on(review.bids_at_risk),
            edited=_COPY in self.request.session,
            read_as=self.request.session.get(_READ_AS),
            pending=pending_update(self.actor.own_bsp_id()),
            **context,
        )


class ChangePointPage(_CopyPage):
    def get(self, request: HttpRequest) -> HttpResponse:
        draft = self.copy()
        at = self._place(draft)
        initial = initial_of(draft.points[at]) if at < len(draft.points) else None
        return self.render("pools/change_point.html", form=PointForm(initial=initial))

    def post(self, request: HttpRequest) -> HttpResponse:
        draft, form = self.copy(), PointForm(request.POST)
        at = self._place(draft)
        before, after = draft.points[:at], draft.points[at + 1 :]
        if request.POST.get("action") == "remove":
            return self.keep(replace(draft, points=before + after, rows=()))
        if not form.is_valid():
            return self.render("pools/change_point.html", status=400, form=form)
        draft = replace(draft, points=(*before, Point(**form.values()), *after), rows=())
        if found := [each for each in self.plan(draft).violations if each.index == at]:
            add_problem(form, Refusal("The point was not kept", found))
            return self.render("pools/change_point.html", status=422, form=form)
        return self.keep(draft)

    def _place(self, draft: Draft) -> int:
        """Where `?ean=` stands in the list, or the end of the list for a new point."""
        if (ean := self.request.GET.get("ean")) is None:
            return len(draft.points)
        places = [at for at, point in enumerate(draft.points) if point.ean == ean]
        if not places:
            raise Conflict("That point is no longer in the list that you are changing.")
        return next((at for at in places if str(at) == self.request.GET.get("at")), places[0])
