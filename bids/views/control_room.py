"""Elia's control room, and what a dispatcher does from it."""

from datetime import datetime
from typing import Any

from django import forms
from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect

from afrr.actors import DISPATCHERS, ELIA_READERS
from afrr.admission import Moment, observe
from afrr.direction import DIRECTION_CHOICES, Direction
from afrr.market_time import QUARTER_HOUR, label, quarter_hours, rfc3339, time_label
from afrr.refusals import Problem, Unreadable, unreadable
from afrr.views.forms import NumberField
from bids.models import Withholding
from bids.operations.congestion import record_overload, set_cri
from bids.operations.withholding import withhold
from bids.queries.link import link_state
from bids.queries.lists import merit_order
from bids.rules.drafts import CriDraft, Level
from bids.views.base import BidsPage, url_of
from bids.views.forms import OfferingForm, PeriodForm
from bids.views.maps import cover_strips, hour_lines, hour_marks, zone_strips
from bids.views.merit import ladder
from pools.queries.zones import zone_names


class ZoneForm(OfferingForm):
    zone = forms.ChoiceField()
    direction = forms.ChoiceField(choices=DIRECTION_CHOICES)

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.offer("zone", [(name, name) for name in zone_names()])


class CriForm(ZoneForm, PeriodForm):
    cap_mw = NumberField(label="Cap, MW", least=0, required=False)
    level = forms.ChoiceField(choices=[(level.value, level.value) for level in Level])


class WithholdForm(forms.Form):
    bid = forms.IntegerField(min_value=0, max_value=2**62)
    reason = forms.CharField(max_length=2000)


def _read(form: forms.Form) -> dict[str, Any]:
    if not form.is_valid():
        faults = [
            unreadable(f"{form[name].label}: {message}")
            for name, found in form.errors.items()
            for message in found
        ]
        raise Unreadable("Nothing was saved", faults)
    return form.cleaned_data


def link_context(moment: Moment) -> dict[str, Any]:
    owed = Withholding.objects.filter(justified_at=None).order_by("justification_due")
    return {
        "link": link_state(moment),
        "owed": list(owed.values_list("justification_due", flat=True)),
    }


class ControlRoomPage(BidsPage):
    allow = {"GET": ELIA_READERS, "POST": DISPATCHERS}

    def get(self, request: HttpRequest) -> HttpResponse:
        return self._show()

    def post(self, request: HttpRequest) -> HttpResponse:
        actions = {"overload": self._overload, "withhold": self._withhold}
        try:
            actions.get(request.POST.get("action", ""), self._set_cri)()
        except Problem as problem:
            return self._show(problem)
        return redirect(request.get_full_path())

    def _set_cri(self) -> None:
        cri = _read(CriForm(quarter_hours(self.chosen_day()), self.request.POST))
        direction, level = Direction(cri["direction"]), Level(cri["level"])
        draft = CriDraft(cri["zone"], direction, cri["start"], cri["end"], level, cri["cap_mw"])
        set_cri(actor=self.actor, drafts=[draft])
        period = f"from {time_label(draft.start)} to {time_label(draft.end)}"
        messages.success(self.request, f"The CRI of {draft.zone} {direction} is {level} {period}.")

    def _overload(self) -> None:
        given = _read(ZoneForm(self.request.POST))
        zone, direction = given["zone"], Direction(given["direction"])
        overload = record_overload(actor=self.actor, zone=zone, direction=direction)
        recorded = f"The overload of {zone} {direction} is recorded"
        if overload.end:
            messages.success(
                self.request, f"{recorded}. It filters bids until {label(overload.end)}."
            )
        else:
            messages.warning(self.request, f"{recorded}, but filters nothing while its CRI is low.")

    def _withhold(self) -> None:
        given = _read(WithholdForm(self.request.POST))
        done = withhold(actor=self.actor, bid_id=given["bid"], reason=given["reason"])
        due = done.justification_due
        messages.success(self.request, f"The bid is withheld. Its justification is due by {due}.")

    def _shown_start(self, moment: Moment) -> datetime:
        """The one asked for, or else the day's nearest to the last that is firm."""
        starts = quarter_hours(self.chosen_day())
        last_firm = moment.first_open - QUARTER_HOUR
        return self.chosen_start() or min(max(last_firm, starts[0]), starts[-1])

    def _show(self, problem: Problem | None = None) -> HttpResponse:
        moment, day = observe(), self.chosen_day()
        start, starts = self._shown_start(moment), quarter_hours(day)
        cri_form = CriForm(starts)
        cri_form.suggest(moment.first_open, quarter_hours=4)
        dispatcher = self.actor.has(DISPATCHERS)
        firm = start < moment.first_open
        return self.render(
            "bids/control_room.html",
            status=problem.status if problem else 200,
            problem=problem,
            day=day,
            start=start,
            firm=firm,
            running=start <= moment.now < start + QUARTER_HOUR,
            starts=[(rfc3339(each), each) for each in starts],
            earlier=url_of("control-room", start=rfc3339(start - QUARTER_HOUR)),
            later=url_of("control-room", start=rfc3339(start + QUARTER_HOUR)),
            ladders=[ladder(merit_order(start, direction, moment)) for direction in Direction],
            zones=zone_strips(day),
            covers=cover_strips(day),
            hours=hour_marks(day),
            hour_lines=hour_lines(day),
            passed=round(min(max((moment.now - starts[0]) / QUARTER_HOUR, 0), len(starts)), 2),
            dispatcher=dispatcher,
            may_withhold=dispatcher and firm and moment.now < start + QUARTER_HOUR,
            cri_form=cri_form,
            overload_form=ZoneForm(auto_id="overload_%s"),
            **link_context(moment),
        )


class LinkPage(BidsPage):
    """The control room's top line, which it fetches again every few seconds."""

    allow = {"GET": ELIA_READERS}

    def get(self, request: HttpRequest) -> HttpResponse:
        return self.render("bids/room/link.html", **link_context(observe()))
