"""The control of a sandbox's clock."""

from datetime import datetime, timedelta

from django import forms
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.utils.http import url_has_allowed_host_and_scheme

from afrr import clock
from afrr.actors import ELIA_ADMINISTRATORS
from afrr.admission import observe
from afrr.market_time import DAY, QUARTER_HOUR, floor_quarter_hour
from afrr.operations.installation import move_clock
from afrr.refusals import NotFound, Problem
from afrr.views.base import Page
from afrr.views.forms import InstantField, add_problem

STEPS = {
    "gate": "The next gate",
    "quarter-hour": "The next quarter-hour",
    "hour": "An hour on",
    "day": "A day on",
}


def _after(step: str) -> datetime:
    moment = observe()
    return {
        "gate": moment.gates.closure(moment.first_open),
        "quarter-hour": floor_quarter_hour(moment.now) + QUARTER_HOUR,
        "hour": moment.now + timedelta(hours=1),
        "day": moment.now + DAY,
    }[step]


class MoveForm(forms.Form):
    to = InstantField(label="Day and time in Brussels", required=False)
    step = forms.ChoiceField(choices=list(STEPS.items()), required=False)
    running = forms.NullBooleanField(required=False)


class ClockPage(Page):
    allow = {"GET": ELIA_ADMINISTRATORS, "POST": ELIA_ADMINISTRATORS}

    def get(self, request: HttpRequest) -> HttpResponse:
        return self._show(MoveForm())

    def post(self, request: HttpRequest) -> HttpResponse:
        form = MoveForm(request.POST)
        if not form.is_valid():
            return self._show(form, 400)
        move = form.cleaned_data
        to = _after(move["step"]) if move["step"] else move["to"]
        try:
            move_clock(actor=self.actor, to=to, running=move["running"])
        except Problem as problem:
            add_problem(form, problem)
            return self._show(form, problem.status)
        return redirect(self._back() or request.path)

    def _back(self) -> str:
        target = self.request.GET.get("next", "")
        safe = target.startswith("/") and url_has_allowed_host_and_scheme(target, None)
        return target if safe else ""

    def _show(self, form: MoveForm, status: int = 200) -> HttpResponse:
        if not (reading := clock.read()).sandbox:
            raise NotFound("This is no sandbox, so its clock is the real one.")
        return self.render("site/clock.html", status=status, form=form, steps=STEPS, clock=reading)
