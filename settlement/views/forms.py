from datetime import date
from typing import Any

from django import forms

from afrr.market_time import quarter_hours
from afrr.models import Bsp
from afrr.views.forms import DayField, InstantField, QuarterHourField
from settlement.rules.explanations import EXPLANATIONS
from settlement.rules.statement import Line


def _text(label: str, most: int = 2000, **options: Any) -> forms.CharField:
    return forms.CharField(
        label=label, max_length=most, widget=forms.Textarea({"rows": 3}), **options
    )


class IssueForm(forms.Form):
    reason = _text("Why it is corrected", required=False)


class PricesForm(forms.Form):
    file = forms.FileField()


class DisputeForm(forms.Form):
    line = forms.TypedChoiceField(
        choices=[(line.value, how.title) for line, how in EXPLANATIONS.items()], coerce=Line
    )
    day = DayField(required=False, help_text="Leave it empty to dispute the whole month.")
    start = QuarterHourField(label="Quarter-hour", required=False)
    reason = _text("What is wrong", 4000)

    def offer_quarter_hours(self, day: date | None) -> None:
        """Only a form that was opened from a day can name one of its quarter-hours."""
        field: Any = self.fields["start"]
        if day is None:
            del self.fields["start"]
        else:
            field.offer(quarter_hours(day))
            field.choices = [("", "The whole day"), *field.choices]


class AnswerForm(forms.Form):
    upheld = forms.TypedChoiceField(
        label="Outcome",
        choices=[("yes", "Upheld"), ("no", "Rejected")],
        coerce=lambda word: word == "yes",
    )
    answer = _text("Answer", 4000)
    credit = forms.DecimalField(
        label="Credit, €",
        initial=0,
        max_digits=12,
        help_text="Only where no input can be mended. It shows in the next version.",
    )


class ErroneousDataForm(forms.Form):
    bsp = forms.ModelChoiceField(
        Bsp.objects.all(), label="BSP", to_field_name="code", empty_label="All BSPs", required=False
    )
    start = InstantField(label="From")
    end = InstantField(label="Until")
    reason = _text("What was wrong with the data")


class BalancePartyForm(forms.Form):
    bsp = forms.ModelChoiceField(
        Bsp.objects.all(), label="BSP", to_field_name="code", empty_label="Choose one"
    )
    name = forms.CharField(label="Name of the BRP", max_length=200)
    valid_from = DayField(label="From")
    ean = forms.CharField(
        label="EAN",
        max_length=18,
        required=False,
        help_text="Leave it empty for the BSP's own BRP. With an EAN, this is the BRP for that "
        "point's net injection.",
    )
