"""A plain form for one bid, which needs no script."""

from datetime import date, datetime
from typing import Any

from django import forms
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect

from afrr.actors import TRADERS
from afrr.admission import observe
from afrr.direction import DIRECTION_CHOICES, Direction
from afrr.market_time import quarter_hours
from afrr.refusals import Problem
from afrr.views.forms import NumberField, add_problem
from bids.operations.submit import submit
from bids.queries.groups import groups_of
from bids.rules.drafts import MAX_NOTE, Draft, Parsed, points_of
from bids.views.base import BidsPage, grid_url, point_choices, points_in, tell_receipt
from bids.views.forms import PeriodForm
from bids.views.grid import REASONS


class BidForm(PeriodForm):
    group = forms.ChoiceField(label="Bid group")
    direction = forms.ChoiceField(choices=DIRECTION_CHOICES)
    volume = NumberField(label="Volume, MW", help_text="0 withdraws the bid.")
    price = NumberField(label="Price, €/MWh", required=False)
    contracted = forms.NullBooleanField(
        required=False,
        widget=forms.Select(choices=[("", "As it is; no if new"), (True, "Yes"), (False, "No")]),
    )
    fat_activation = NumberField(label="Activation FAT, min", required=False)
    fat_deactivation = NumberField(label="Deactivation FAT, min", required=False)
    reason = forms.ChoiceField(
        label="Reason for lowering",
        choices=[("", "None"), *REASONS],
        required=False,
        help_text="Needed after the gate.",
    )
    note = forms.CharField(max_length=MAX_NOTE, required=False)
    delivery_points = forms.MultipleChoiceField(
        widget=forms.CheckboxSelectMultiple,
        required=False,
        help_text="With none ticked, a bid keeps its points and a new one takes its group's.",
    )
    field_order = ["group", "start", "end", "direction", "volume", "price"]

    def __init__(self, bsp_id: int, day: date, *args: Any, **kwargs: Any) -> None:
        super().__init__(quarter_hours(day), *args, **kwargs)
        self.offer("group", [(group.name, group.name) for group in groups_of(bsp_id)])
        self.offer("delivery_points", point_choices(points_in(bsp_id, quarter_hours(day))))

    def draft(self, start: datetime) -> Draft:
        given = self.cleaned_data
        return Draft(
            index=0,
            row=None,
            group=given["group"],
            start=start,
            direction=Direction(given["direction"]),
            volume=given["volume"],
            price=given["price"],
            contracted=given["contracted"],
            points=points_of(given["delivery_points"]) or None,
            fat_activation=given["fat_activation"],
            fat_deactivation=given["fat_deactivation"],
            reason=given["reason"],
            note=given["note"] or None,
        )


class OneBidPage(BidsPage):
    allow = {"GET": TRADERS, "POST": TRADERS}

    def get(self, request: HttpRequest) -> HttpResponse:
        form = BidForm(self.actor.own_bsp_id(), self.chosen_day())
        form.suggest(observe().first_open, quarter_hours=1)
        return self._show(form)

    def post(self, request: HttpRequest) -> HttpResponse:
        form = BidForm(self.actor.own_bsp_id(), self.chosen_day(), request.POST)
        if not form.is_valid():
            return self._show(form, 400)
        drafts = [form.draft(start) for start in form.starts()]
        try:
            outcome = submit(actor=self.actor, parsed=Parsed(drafts, format="form"))
        except Problem as problem:
            add_problem(form, problem)
            return self._show(form, problem.status)
        tell_receipt(request, outcome.as_json())
        return redirect(grid_url(drafts[0].start))

    def _show(self, form: BidForm, status: int = 200) -> HttpResponse:
        return self.render("bids/one_bid.html", status=status, form=form, day=self.chosen_day())
