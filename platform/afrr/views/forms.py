"""How forms are drawn, and the fields that several pages share."""

from collections import defaultdict
from datetime import UTC, date, datetime
from decimal import Decimal
from typing import Any

from django import forms
from django.forms.renderers import TemplatesSetting

from afrr.market_time import YEARS, day_of, quarter_hours, rfc3339, time_label
from afrr.money import plain
from afrr.refusals import Problem
from afrr.tables.cells import BadCell
from afrr.tables.numbers import read_number

_MOST_ALIKE = 3


class Renderer(TemplatesSetting):
    form_template_name = "forms/form.html"
    field_template_name = "forms/field.html"


def _check_year(value: date) -> None:
    if value.year not in YEARS:
        raise forms.ValidationError(f"Give a year from {YEARS[0]} to {YEARS[-1]}.")


class DayField(forms.DateField):
    widget = forms.DateInput({"type": "date"}, format="%Y-%m-%d")
    default_validators = [_check_year]


class InstantField(forms.DateTimeField):
    """A Brussels day and time, cleaned to UTC. A time that exists twice or never is refused."""

    widget = forms.DateTimeInput({"type": "datetime-local"}, format="%Y-%m-%dT%H:%M")

    def to_python(self, value: Any) -> datetime | None:
        instant: datetime | None = super().to_python(value)
        if instant is None:
            return None
        _check_year(instant)
        return instant.astimezone(UTC)


class NumberField(forms.CharField):
    """A Decimal, typed with a decimal point or comma. One with two readings is refused."""

    widget = forms.TextInput({"autocomplete": "off"})

    def __init__(self, *, least: int | None = None, **options: Any) -> None:
        super().__init__(**options)
        self.least = least

    def prepare_value(self, value: Any) -> Any:
        """A stored number is shown so that it reads back one way: 25 and 1.1250, not 25.000."""
        if not isinstance(value, Decimal):
            return value
        text = plain(value)
        return f"{text}0" if text[-4:-3] == "." else text

    def clean(self, value: Any) -> Decimal | None:
        if not (text := super().clean(value)):
            return None
        try:
            number = read_number(text)
        except BadCell as fault:
            raise forms.ValidationError(f"“{text[:40]}” {fault}") from None
        if self.least is not None and number < self.least:
            raise forms.ValidationError(f"Give {self.least} or more.")
        return number


class QuarterHourField(forms.TypedChoiceField):
    """One of the instants given to `offer`, which tells October's repeated hour apart."""

    def __init__(self, **options: Any) -> None:
        super().__init__(coerce=datetime.fromisoformat, empty_value=None, **options)

    def offer(self, instants: list[datetime], *, with_day: bool = False) -> None:
        self.choices = [(rfc3339(each), _label(each, with_day)) for each in instants]

    def offer_day(self, day: date) -> None:
        self.offer(quarter_hours(day))

    def prepare_value(self, value: Any) -> Any:
        return rfc3339(value) if isinstance(value, datetime) else value


def _label(instant: datetime, with_day: bool) -> str:
    return f"{day_of(instant):%a} {time_label(instant)}" if with_day else time_label(instant)


def add_problem(form: forms.BaseForm, problem: Problem) -> None:
    """Put each broken rule at its field, or above the form where it names none of them."""
    said: dict[tuple[str | None, str], dict[str, None]] = defaultdict(dict)
    for error in problem.errors:
        said[error.field if error.field in form.fields else None, error.rule][error.message] = None
    for (field, _), messages in said.items():
        for message in list(messages)[:_MOST_ALIKE]:
            form.add_error(field, message)
        if len(messages) > _MOST_ALIKE:
            form.add_error(field, f"And {len(messages) - _MOST_ALIKE} more like these.")
    if not problem.errors:
        form.add_error(None, problem.title)
