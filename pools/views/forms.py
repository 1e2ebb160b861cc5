from collections.abc import Sequence
from dataclasses import asdict
from typing import Any

from django import forms

from afrr.refusals import Problem
from afrr.views.forms import DayField, NumberField
from pools.formats.details import blank_details, read_details
from pools.rules.drafts import Details
from pools.rules.points import ZERO, Kind, Point, Regime

MOST_FORMS = 50
"""More new points than this get one table, and not a form each."""
_MOST_FAULTS = 10

KIND_NAMES = {
    Kind.PG: "PG: without a daily schedule",
    Kind.SU: "SU: with a daily schedule",
    Kind.LV_GROUP: "Low-voltage group",
}
REGIME_NAMES = {
    Regime.OPT_OUT: "Opt-out",
    Regime.PASS_THROUGH: "Pass-through",
    Regime.COMPENSATED: "Supplier compensated",
    Regime.CORRECTED_METERING: "Corrected metering",
}


def _text(label: str, length: int = 200, **options: Any) -> forms.CharField:
    return forms.CharField(label=label, max_length=length, required=False, **options)


def _volume(label: str) -> NumberField:
    return NumberField(label=f"{label} (MW)", required=False)


class PlainForm(forms.Form):
    """The server says what is missing, so that one form can have several buttons."""

    use_required_attribute = False

    def values(self) -> dict[str, Any]:
        return {name: value for name, value in self.cleaned_data.items() if value is not None}


class DeclaredForm(PlainForm):
    name = forms.CharField(max_length=200)
    ean = forms.CharField(label="EAN", max_length=40)
    max_up = _volume("Maximum up")
    max_down = _volume("Maximum down")
    cb_up = _volume("cb up")
    cb_down = _volume("cb down")
    access_point = _text("Access point EAN", 40, help_text="If different.")
    grid_user = _text("Grid user", help_text="If it is not the BSP.")
    declaration_until = DayField(label="Declaration valid until", required=False)
    last_prequalification = DayField(label="Last prequalification", required=False)
    realtime_baseline = forms.BooleanField(label="Real-time baseline", required=False)

    def clean_ean(self) -> str:
        return "".join(self.cleaned_data["ean"].split())


class PointForm(DeclaredForm):
    kind = forms.TypedChoiceField(choices=list(KIND_NAMES.items()), coerce=Kind)
    field_order = ["name", "ean", "kind"]


class SettledForm(PlainForm):
    zone = _text("Zone", 100, widget=forms.TextInput({"list": "zones"}))
    regime = forms.TypedChoiceField(
        label="Transfer of energy",
        choices=list(REGIME_NAMES.items()),
        coerce=Regime,
        required=False,
        empty_value=None,
    )
    supplier = _text("Supplier")
    brp = _text("Balance responsible party")
    injection_ean = _text("Injection EAN, if any", 40)
    limited_reservoir = forms.BooleanField(label="Limited reservoir", required=False)


class DetailsForm(SettledForm):
    """What Elia gives one point, with only the fields that its kind has."""

    facility = _text("Technical facility")
    max_up = _volume("Size up")
    max_down = _volume("Size down")
    field_order = ["zone", "facility", "max_up", "max_down"]

    def __init__(self, point: Point, data: Any = None, **options: Any) -> None:
        super().__init__(data, initial=initial_of(point), **options)
        self.point = point
        absent = {
            Kind.SU: ("max_up", "max_down", "regime", "supplier", "injection_ean"),
            Kind.PG: ("facility", "max_up", "max_down"),
            Kind.LV_GROUP: ("facility", "injection_ean"),
        }
        for name in absent[point.kind]:
            del self.fields[name]

    def by_ean(self) -> dict[str, Details]:
        return {self.point.ean: self.values()}


class DetailsTableForm(PlainForm):
    """What Elia gives many points."""

    zone = _text("Default zone", 100, widget=forms.TextInput({"list": "zones"}))
    table = forms.CharField(
        label="Details by point",
        required=False,
        widget=forms.Textarea({"rows": 14, "wrap": "off", "class": "mono", "spellcheck": "false"}),
        help_text="Type here, or paste from a spreadsheet with its headings. Rows and columns can "
        "be left out. An SU point needs a facility, and a low-voltage group max_up or max_down.",
    )

    def __init__(self, points: Sequence[Point], data: Any = None) -> None:
        super().__init__(data, initial={"table": blank_details(points)})
        self.points = {point.ean: point for point in points}

    def clean_table(self) -> dict[str, Details]:
        text = self.cleaned_data["table"]
        try:
            return read_details(text, self.points) if text else {}
        except Problem as problem:
            faults = [f"Row {e.row}: {e.message}" if e.row else e.message for e in problem.errors]
            raise forms.ValidationError([problem.title, *faults[:_MOST_FAULTS]]) from None

    def by_ean(self) -> dict[str, Details]:
        zone, rows = self.cleaned_data["zone"], self.cleaned_data["table"]
        return {
            ean: {"zone": point.zone or zone, **rows.get(ean, {})}
            for ean, point in self.points.items()
        }


def details_forms(
    points: Sequence[Point], data: Any = None
) -> Sequence[DetailsForm | DetailsTableForm]:
    if len(points) > MOST_FORMS:
        return [DetailsTableForm(points, data)]
    return [DetailsForm(point, data, prefix=point.ean) for point in points]


class ApprovalForm(PlainForm):
    go_live = DayField(label="Go-live")
    prequalification_reference = _text(
        "Prequalification reference", 100, help_text="For a test held outside this platform."
    )
    evidence_checked = forms.BooleanField(label="I have checked the evidence", required=False)


class DistributionPointForm(ApprovalForm, SettledForm, DeclaredForm):
    field_order = ["name", "ean", "zone"]


class RejectionForm(PlainForm):
    reason = _text("Reasons", 5000, widget=forms.Textarea)
    regulator_informed = forms.BooleanField(label="The CREG has been informed", required=False)


class ReasonForm(PlainForm):
    reason = _text("Reasons", 5000, widget=forms.Textarea, help_text="The BSP will read them.")


class RemovalForm(PlainForm):
    day = DayField(label="First day out of the pool")


class CommentForm(forms.Form):
    text = forms.CharField(label="Comment", max_length=5000, widget=forms.Textarea)


class TotalsForm(PlainForm):
    afrr_max_up = NumberField(label="aFRR max up (MW)")
    afrr_max_down = NumberField(label="aFRR max down (MW)")
    go_live = DayField(label="Go-live", required=False, help_text="The day that you would like.")


def initial_of(point: Point) -> dict[str, Any]:
    return {name: value for name, value in asdict(point).items() if value != ZERO}
