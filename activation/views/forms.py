from collections.abc import Iterable
from decimal import Decimal
from typing import Any

from django import forms

from activation.rules.prequalification import DIRECTIONS
from activation.rules.readings import LARGEST_MW
from activation.rules.requested import Mode
from afrr.direction import DIRECTION_CHOICES, Direction
from afrr.views.forms import DayField, InstantField
from pools.rules.points import Point


def _text(label: str, longest: int = 2000) -> forms.CharField:
    return forms.CharField(label=label, max_length=longest, widget=forms.Textarea({"rows": 2}))


def _megawatts(label: str) -> forms.DecimalField:
    widget = forms.NumberInput({"step": "0.1", "min": "0.1"})
    return forms.DecimalField(label=f"{label} (MW)", max_digits=12, widget=widget)


def _direction() -> forms.TypedChoiceField:
    return forms.TypedChoiceField(choices=DIRECTION_CHOICES, coerce=Direction)


class ReasonForm(forms.Form):
    reason = _text("Reason")


class FallbackForm(forms.Form):
    mode = forms.ChoiceField(
        choices=[
            (Mode.CAPPED, "Cut off from the European platform: cap the lists"),
            (Mode.PRO_RATA, "The merit order cannot run: pro rata"),
        ]
    )
    need_up = forms.IntegerField(label="Dimensioned need up (MW)", min_value=1, max_value=100_000)
    need_down = forms.IntegerField(
        label="Dimensioned need down (MW)", min_value=1, max_value=100_000
    )
    reason = _text("Reason")


class ZeroForm(forms.Form):
    reason = _text("Congestion")


class JustificationForm(forms.Form):
    justification = _text("Justification", 5000)


class RedispatchingForm(forms.Form):
    group = forms.ChoiceField(label="Bid group")
    direction = _direction()
    start = InstantField(label="From")
    end = InstantField(label="Until")
    reason = _text("Reason")

    def __init__(self, *args: Any, groups: Iterable[str], **options: Any) -> None:
        super().__init__(*args, **options)
        offer(self.fields["group"], ((name, name) for name in groups))


class BaselineForm(forms.Form):
    points = forms.MultipleChoiceField(label="Delivery points", widget=forms.CheckboxSelectMultiple)

    def __init__(self, *args: Any, points: Iterable[Point], **options: Any) -> None:
        super().__init__(*args, **options)
        offer(self.fields["points"], ((p.ean, f"{p.name} ({p.ean})") for p in points))


class PrequalificationForm(BaselineForm):
    direction = forms.ChoiceField(choices=[(name, name) for name in DIRECTIONS])
    volume = _megawatts("Volume")
    operating_mode = forms.CharField(
        max_length=100, required=False, help_text="Only for an su point that has several."
    )


class AvailabilityForm(forms.Form):
    groups = forms.MultipleChoiceField(label="Bid groups", widget=forms.CheckboxSelectMultiple)
    direction = _direction()
    capacity = _megawatts("Capacity requested")

    def __init__(self, *args: Any, groups: Iterable[str], **options: Any) -> None:
        super().__init__(*args, **options)
        offer(self.fields["groups"], ((name, name) for name in groups))


class DayForm(forms.Form):
    day = DayField()


class WindowForm(forms.Form):
    start = InstantField(label="The window starts")


class TestBidsForm(forms.Form):
    volume = _megawatts("Volume")


class ReviewForm(ReasonForm):
    def __init__(self, *args: Any, points: Iterable[str], **options: Any) -> None:
        super().__init__(*args, **options)
        self._points = list(points)
        for ean in self._points:
            self.fields[ean] = forms.DecimalField(
                label=f"Other baseline of {ean} (MW)",
                required=False,
                min_value=Decimal(-LARGEST_MW),
                max_value=Decimal(LARGEST_MW),
            )

    def clean(self) -> dict[str, Any]:
        given = {ean: self.cleaned_data.pop(ean, None) for ean in self._points}
        baselines = {ean: mw for ean, mw in given.items() if mw is not None}
        return {**self.cleaned_data, "baselines": baselines}


def offer(field: Any, choices: Iterable[tuple[str, str]]) -> None:
    field.choices = list(choices)
