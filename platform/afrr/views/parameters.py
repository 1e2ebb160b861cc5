from django import forms
from django.apps import apps
from django.http import HttpRequest, HttpResponse

from afrr import clock
from afrr.actors import ELIA_ADMINISTRATORS, SIGNED_IN
from afrr.figures import FIGURES
from afrr.market_time import day_of
from afrr.operations.parameters import set_parameter
from afrr.queries.parameters import load_parameters
from afrr.rules.parameters import first_day_to_change
from afrr.views.editing import EditingPage
from afrr.views.forms import DayField


class ParameterForm(forms.Form):
    value = forms.DecimalField(label="New value", max_digits=18)
    valid_from = DayField(label="From", help_text="The day after tomorrow, or later.")


class ParametersPage(EditingPage):
    allow = {"GET": SIGNED_IN}

    def get(self, request: HttpRequest) -> HttpResponse:
        parameters, today = load_parameters(), day_of(clock.now())
        subjects: dict[str, list[object]] = {app.label: [] for app in apps.get_app_configs()}
        for name, figure in FIGURES.items():
            history = parameters.history(name)
            coming = [(day, value) for day, value in history.changes if day > today]
            subjects[figure.app].append((figure, history.on(today), coming))
        titled = {"gate" if app == "afrr" else app: rows for app, rows in subjects.items() if rows}
        return self.draw("parameters", subjects=titled)


class ParameterPage(EditingPage):
    allow = {"GET": SIGNED_IN, "POST": ELIA_ADMINISTRATORS}

    def get(self, request: HttpRequest, name: str) -> HttpResponse:
        first_day = first_day_to_change(day_of(clock.now()))
        return self._show(name, ParameterForm(initial={"valid_from": first_day}))

    def post(self, request: HttpRequest, name: str) -> HttpResponse:
        form = ParameterForm(request.POST)
        self.attempt(form, set_parameter, name=name)
        if form.errors:
            return self._show(name, form)
        return self.done("The new value is saved, and every BSP has been told.")

    def _show(self, name: str, form: ParameterForm) -> HttpResponse:
        history = load_parameters().history(name)
        return self.draw(
            "parameter",
            figure=history.figure,
            changes=history.changes,
            value=history.on(day_of(clock.now())),
            form=form if self.actor.has(ELIA_ADMINISTRATORS) else None,
        )
