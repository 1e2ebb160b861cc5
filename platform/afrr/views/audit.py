from django import forms
from django.http import HttpRequest, HttpResponse

from afrr import clock
from afrr.actors import SIGNED_IN
from afrr.market_time import DAY, at
from afrr.queries.audit import audit_trail
from afrr.views.editing import EditingPage
from afrr.views.forms import DayField


class SearchForm(forms.Form):
    q = forms.CharField(
        label="Search",
        required=False,
        max_length=200,
        widget=forms.SearchInput({"placeholder": "Who, what, a name or a value"}),
    )
    first = DayField(label="From", required=False)
    last = DayField(label="To", required=False)
    bsp = forms.CharField(required=False, widget=forms.HiddenInput)


class AuditPage(EditingPage):
    allow = {"GET": SIGNED_IN}

    def get(self, request: HttpRequest) -> HttpResponse:
        if not (form := SearchForm(request.GET)).is_valid():
            self.status = 400
            return self.draw("audit", form=form)
        asked = form.cleaned_data
        entries = audit_trail(
            self.actor,
            clock.now(),
            bsp=asked["bsp"],
            q=asked["q"],
            start=asked["first"] and at(asked["first"]),
            end=asked["last"] and at(asked["last"] + DAY),
        )
        return self.draw("audit", form=form, page=self.part_of(entries))
