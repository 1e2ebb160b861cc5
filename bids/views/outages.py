"""A forced outage in one step: choose a point and a period, see what it lowers, and confirm."""

from dataclasses import dataclass
from datetime import datetime, timedelta
from decimal import Decimal
from itertools import groupby
from typing import Any

from django import forms
from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect

from afrr.actors import BSP_READERS, TRADERS
from afrr.admission import Moment, observe
from afrr.market_time import (
    DAY,
    QUARTER_HOUR,
    at,
    day_of,
    floor_quarter_hour,
    quarter_hours_between,
    rfc3339,
)
from afrr.refusals import Problem
from afrr.views.forms import NumberField, add_problem
from bids.models import OutageDeclaration
from bids.operations.outages import OutagePlan, declare_outage
from bids.operations.submit import Outcome
from bids.queries.groups import group_names
from bids.rules.bid import Bid
from bids.rules.drafts import MAX_NOTE
from bids.rules.limits import Limits
from bids.views.base import BidsPage, names_of, points_in, tell_receipt
from bids.views.forms import PeriodForm

# A page that stood open for a while still names a start that is on offer.
_BACK = timedelta(hours=1)
_DAYS_BY_QUARTER_HOUR = 3


@dataclass(frozen=True)
class Lowering:
    """Neighbouring bids of one group that come down alike."""

    start: datetime
    end: datetime
    group: str
    direction: str
    contracted: bool
    before: int
    after: int
    firm: bool


def _lowerings(pairs: list[tuple[Bid, int]], bsp_id: int, moment: Moment) -> list[Lowering]:
    names, first_open = group_names(bsp_id), moment.first_open
    ordered = sorted(pairs, key=lambda pair: (pair[0].group_id, pair[0].direction, pair[0].start))

    def likeness(placed: tuple[int, tuple[Bid, int]]) -> tuple[Any, ...]:
        place, (bid, volume) = placed
        shown = (names[bid.group_id].group, bid.direction, bid.contracted, bid.listed_volume)
        return (bid.start - place * QUARTER_HOUR, *shown, volume, bid.start < first_open)

    found = []
    for (_, *shown), run in groupby(enumerate(ordered), likeness):
        starts = [bid.start for _, (bid, _) in run]
        found.append(Lowering(starts[0], starts[-1] + QUARTER_HOUR, *shown))
    return sorted(found, key=lambda each: (each.start, each.group))


class OutageForm(PeriodForm):
    delivery_point = forms.ChoiceField()
    remaining_mw = NumberField(label="It can still give, MW", initial=0, least=0, required=False)
    note = forms.CharField(max_length=MAX_NOTE, required=False)
    field_order = ["delivery_point"]

    def __init__(self, bsp_id: int, moment: Moment, data: Any) -> None:
        running, today = floor_quarter_hour(moment.now), day_of(moment.now)
        starts = quarter_hours_between(running - _BACK, at(today + _DAYS_BY_QUARTER_HOUR * DAY))
        super().__init__(starts, data)
        limits = moment.parameters.of(Limits).at(moment.now)
        self.grace_hours = limits.outage_grace_hours
        self.points = points_in(bsp_id, starts)
        named = [(point.ean, f"{point.name} ({point.ean[-6:]})") for point in self.points]
        self.offer("delivery_point", [("", "Choose a point"), *named])
        ends: Any = self.fields["end"]
        horizon = at(today + (limits.bid_days_ahead + 1) * DAY)
        self.offer("end", [(rfc3339(horizon), "Further notice"), *ends.choices])
        self.suggest(running, quarter_hours=16)


class OutagePage(BidsPage):
    allow = {"GET": BSP_READERS, "POST": TRADERS}

    def get(self, request: HttpRequest) -> HttpResponse:
        return self._show(OutageForm(self.actor.own_bsp_id(), observe(), None), None)

    def post(self, request: HttpRequest) -> HttpResponse:
        form = OutageForm(self.actor.own_bsp_id(), observe(), request.POST)
        if not form.is_valid():
            return self._show(form, None, 400)
        try:
            outcome, plan = self._declare(form, dry_run="confirm" not in request.POST)
        except Problem as problem:
            add_problem(form, problem)
            return self._show(form, None, problem.status)
        if "confirm" not in request.POST:
            return self._show(form, plan)
        tell_receipt(request, outcome.as_json(), "The outage is declared")
        if late := len(plan.out_of_reach):
            messages.warning(
                request, f"Too near their quarter-hour or locked, so not lowered: {late}."
            )
        return redirect("outage")

    def _declare(self, form: OutageForm, *, dry_run: bool) -> tuple[Outcome, OutagePlan]:
        given = form.cleaned_data
        return declare_outage(
            actor=self.actor,
            ean=given["delivery_point"],
            start=given["start"],
            end=given["end"],
            remaining_mw=given["remaining_mw"] or Decimal(0),
            note=given["note"],
            dry_run=dry_run,
        )

    def _show(self, form: OutageForm, plan: OutagePlan | None, status: int = 200) -> HttpResponse:
        bsp_id, moment = self.actor.own_bsp_id(), observe()
        lowered = _lowerings(plan.lowered, bsp_id, moment) if plan else []
        recent = OutageDeclaration.objects.filter(bsp_id=bsp_id, end__gt=moment.now - 7 * DAY)
        return self.render(
            "bids/outage.html",
            status=status,
            form=form,
            editable=self.may_trade,
            plan=plan,
            firm=[each for each in lowered if each.firm],
            open=[each for each in lowered if not each.firm],
            out_of_reach=_lowerings(plan.out_of_reach, bsp_id, moment) if plan else [],
            declared=[
                (row, names_of(row.points, form.points)) for row in recent.order_by("-id")[:20]
            ],
        )
