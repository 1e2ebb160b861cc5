"""Bid groups: the columns of the grid."""

from typing import Any

from django import forms
from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect

from afrr.actors import READERS, TRADERS
from afrr.admission import observe
from afrr.market_time import DAY
from afrr.models import Bsp
from afrr.refusals import NotFound, Problem
from afrr.views.forms import add_problem
from bids.models import BidGroup
from bids.operations.groups import put_group, retire_group
from bids.queries.groups import groups_of
from bids.rules.drafts import points_of
from bids.views.base import BidsPage, names_of, point_choices, points_in
from bids.views.forms import OfferingForm
from pools.rules.points import Point

# An approved list goes live within 5 working days, and its points can be grouped before that.
_AHEAD = 14 * DAY


class GroupForm(OfferingForm):
    name = forms.CharField(max_length=64, help_text="As your files and programs will name it.")
    providing_group = forms.CharField(
        max_length=64,
        required=False,
        help_text="Groups that use one point in the same quarter-hour share a providing group. "
        "Left empty, it takes the group's name.",
    )
    delivery_points = forms.MultipleChoiceField(
        widget=forms.CheckboxSelectMultiple, help_text="The default for new bids."
    )


class GroupsPage(BidsPage):
    allow = {"GET": READERS, "POST": TRADERS}

    def get(self, request: HttpRequest) -> HttpResponse:
        if (bsp := self.chosen_bsp()) is None:
            return self.ask_for_bsp("Bid groups")
        return self._show(bsp, self._form(bsp))

    def post(self, request: HttpRequest) -> HttpResponse:
        bsp = self.one_bsp()
        if "retire" in request.POST:
            return self._retire(bsp)
        form = self._form(bsp, request.POST)
        if not form.is_valid():
            return self._show(bsp, form, 400)
        name = form.cleaned_data["name"]
        if not self._edited(bsp) and groups_of(bsp.pk).filter(name=name).exists():
            form.add_error("name", "You have a group of this name. Edit that one instead.")
            return self._show(bsp, form, 409)
        try:
            put_group(
                actor=self.actor,
                name=name,
                providing_group=form.cleaned_data["providing_group"] or name,
                points=points_of(form.cleaned_data["delivery_points"]),
            )
        except Problem as problem:
            add_problem(form, problem)
            return self._show(bsp, form, problem.status)
        messages.success(request, f"Bid group {name} is saved.")
        return redirect("bid-groups")

    def _retire(self, bsp: Bsp) -> HttpResponse:
        name = self._named(bsp, self.request.POST["retire"]).name
        try:
            retire_group(actor=self.actor, name=name)
        except Problem as problem:
            return self._show(bsp, self._form(bsp), problem.status, problem)
        messages.success(self.request, f"Bid group {name} is retired. Its history is kept.")
        return redirect("bid-groups")

    def _named(self, bsp: Bsp, name: object) -> BidGroup:
        if found := next((group for group in groups_of(bsp.pk) if group.name == name), None):
            return found
        raise NotFound("There is no such bid group.")

    def _edited(self, bsp: Bsp) -> BidGroup | None:
        name = self.request.GET.get("edit")
        return self._named(bsp, name) if name else None

    def _points(self, bsp: Bsp) -> list[Point]:
        first = observe().first_open
        return points_in(bsp.pk, [first, first + _AHEAD])

    def _form(self, bsp: Bsp, data: Any = None) -> GroupForm:
        form = GroupForm(data)
        form.offer("delivery_points", point_choices(self._points(bsp)))
        if group := self._edited(bsp):
            form.fields["name"].disabled = True
            form.initial = {
                "name": group.name,
                "providing_group": group.providing_group,
                "delivery_points": group.points,
            }
        return form

    def _show(
        self, bsp: Bsp, form: GroupForm, status: int = 200, problem: Problem | None = None
    ) -> HttpResponse:
        points = self._points(bsp)
        return self.render(
            "bids/groups.html",
            status=status,
            groups=[(group, names_of(group.points, points)) for group in groups_of(bsp.pk)],
            has_points=bool(points),
            editable=self.may_trade,
            form=form,
            problem=problem,
        )
