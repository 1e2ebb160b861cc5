"""Supporting providing groups: the points that may help deliver without being in a bid."""

from dataclasses import dataclass
from datetime import date, datetime
from hashlib import sha256
from itertools import groupby
from typing import Any

from django import forms
from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect

from afrr.actors import READERS, TRADERS
from afrr.admission import observe
from afrr.direction import Direction
from afrr.market_time import QUARTER_HOUR, day_of, day_period, quarter_hours
from afrr.models import Bsp
from afrr.refusals import Problem
from afrr.uploads import upload_of
from afrr.views.forms import add_problem
from bids.formats.reading import read_supporting
from bids.operations.supporting import submit_supporting
from bids.queries.congestion import congestion_between
from bids.queries.supporting import supporting_between
from bids.rules.drafts import SupportingDraft, points_of
from bids.views.base import BidsPage, names_of, point_choices, points_in, tell_receipt, url_of
from bids.views.forms import PeriodForm


@dataclass(frozen=True)
class Stretch:
    start: datetime
    end: datetime
    names: list[str]
    congested: list[str]
    firm: bool


class SupportingForm(PeriodForm):
    delivery_points = forms.MultipleChoiceField(
        widget=forms.CheckboxSelectMultiple,
        required=False,
        help_text="They replace the points of the period. Tick none to clear it.",
    )


def _stretches(bsp: Bsp, day: date) -> list[Stretch]:
    starts, first_open = quarter_hours(day), observe().first_open
    held = {each.start: each.points for each in supporting_between(*day_period(day), bsp.pk)}
    points, congestion = points_in(bsp.pk, starts), congestion_between(*day_period(day))

    def state(start: datetime) -> tuple[list[str], list[str], bool]:
        eans = held.get(start, [])
        zones = {zone for direction in Direction for zone in congestion.raised(start, direction)}
        congested = [point.name for point in points if point.ean in eans and point.zone in zones]
        return names_of(eans, points), congested, start < first_open

    alike = [(found, list(run)) for found, run in groupby(starts, state)]
    return [Stretch(run[0], run[-1] + QUARTER_HOUR, *found) for found, run in alike if found[0]]


class SupportingPage(BidsPage):
    allow = {"GET": READERS, "POST": TRADERS}

    def get(self, request: HttpRequest) -> HttpResponse:
        if (bsp := self.chosen_bsp()) is None:
            return self.ask_for_bsp("Supporting groups")
        return self._show(bsp, self._fresh_form(bsp))

    def post(self, request: HttpRequest) -> HttpResponse:
        bsp = self.one_bsp()
        if request.POST.get("do") == "import":
            return self._import(bsp)
        form = self._form(bsp, request.POST)
        if not form.is_valid():
            return self._show(bsp, form, 400)
        points = points_of(form.cleaned_data["delivery_points"])
        drafts = [SupportingDraft(0, None, start, points) for start in form.starts()]
        try:
            submit_supporting(actor=self.actor, drafts=drafts)
        except Problem as problem:
            add_problem(form, problem)
            return self._show(bsp, form, problem.status)
        messages.success(request, f"The supporting group is {'saved' if points else 'cleared'}.")
        return redirect(url_of("supporting-groups", day=self.chosen_day()))

    def _import(self, bsp: Bsp) -> HttpResponse:
        try:
            upload = upload_of(self.request)
            drafts, violations = read_supporting(upload)
            digest = sha256(upload.content).hexdigest()
            receipt = submit_supporting(
                actor=self.actor, drafts=drafts, violations=violations, sha256=digest
            )
        except Problem as problem:
            return self._show(bsp, self._fresh_form(bsp), problem.status, problem)
        tell_receipt(self.request, receipt, "Quarter-hours imported")
        day = min((day_of(draft.start) for draft in drafts), default=self.chosen_day())
        return redirect(url_of("supporting-groups", day=day))

    def _fresh_form(self, bsp: Bsp) -> SupportingForm:
        form = self._form(bsp)
        form.suggest(observe().first_open)
        return form

    def _form(self, bsp: Bsp, data: Any = None) -> SupportingForm:
        starts = quarter_hours(self.chosen_day())
        form = SupportingForm(starts, data)
        form.offer("delivery_points", point_choices(points_in(bsp.pk, starts)))
        return form

    def _show(
        self, bsp: Bsp, form: SupportingForm, status: int = 200, problem: Problem | None = None
    ) -> HttpResponse:
        day = self.chosen_day()
        return self.render(
            "bids/supporting.html",
            status=status,
            bsp=bsp,
            day=day,
            stretches=_stretches(bsp, day),
            editable=self.may_trade,
            form=form,
            problem=problem,
        )
