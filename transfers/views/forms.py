from collections.abc import Iterable
from datetime import date, datetime
from typing import Any

from django import forms

from afrr.direction import Direction
from afrr.market_time import CCTUS, QUARTER_HOUR, cctu_period, quarter_hours
from afrr.models import Bsp
from afrr.views.forms import NumberField, QuarterHourField
from transfers.rules.transfers import Terms

_BLANK = ("", "–")


def block_label(cctu: int) -> str:
    return f"{cctu}: {4 * cctu - 4:02}:00–{4 * cctu:02}:00"


def _direction() -> forms.TypedChoiceField:
    choices = [(direction.value, direction.capitalize()) for direction in Direction]
    return forms.TypedChoiceField(choices=choices, coerce=Direction)


class ProposalForm(forms.Form):
    side = forms.ChoiceField(label="You want to", choices=[("give", "Give"), ("take", "Take")])
    other = forms.ChoiceField(label="Other party")
    direction = _direction()
    volume = NumberField(label="Volume (MW)")
    cctu = forms.TypedChoiceField(label="A whole CCTU", coerce=int, required=False)
    start = QuarterHourField(label="Or from", required=False)
    end = QuarterHourField(label="Until", required=False)

    def __init__(
        self, data: Any, *, day: date, first_open: datetime, others: Iterable[Bsp], **options: Any
    ) -> None:
        super().__init__(data, **options)
        self._day, self._others = day, {bsp.code: bsp for bsp in others}
        # What closed while the form was open stays a choice, so that the rule says why it fails.
        starts = [each for each in quarter_hours(day) if self.is_bound or each >= first_open]
        blocks = [(c, block_label(c)) for c in CCTUS if cctu_period(day, c)[0] in starts]
        self.has_period, self.has_counterparty = bool(starts), bool(self._others)
        fields: dict[str, Any] = self.fields
        fields["other"].choices = [_BLANK, *((code, b.name) for code, b in self._others.items())]
        fields["cctu"].choices = [_BLANK, *blocks]
        fields["start"].offer(starts)
        fields["end"].offer([start + QUARTER_HOUR for start in starts])
        for name in ("start", "end"):
            fields[name].choices = [_BLANK, *fields[name].choices]

    def clean(self) -> None:
        chosen = {name for name in ("cctu", "start", "end") if self.cleaned_data.get(name)}
        if chosen not in ({"cctu"}, {"start", "end"}):
            raise forms.ValidationError("Choose either a CCTU, or both from and until.")

    def terms(self, own: int) -> Terms:
        data = self.cleaned_data
        other = self._others[data["other"]].pk
        giver, taker = (own, other) if data["side"] == "give" else (other, own)
        start, end = (
            cctu_period(self._day, data["cctu"]) if data["cctu"] else (data["start"], data["end"])
        )
        return Terms(giver, taker, data["direction"], start, end, data["volume"])


class AwardForm(forms.Form):
    bsp = forms.ChoiceField(
        label="BSP", choices=lambda: [_BLANK, *Bsp.objects.values_list("code", "name")]
    )
    cctu = forms.TypedChoiceField(
        label="CCTU", choices=[(c, block_label(c)) for c in CCTUS], coerce=int
    )
    direction = _direction()
    volume = NumberField(label="Volume (MW)")
    price = NumberField(label="Price (€/MW/h)")
