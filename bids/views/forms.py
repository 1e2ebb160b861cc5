from collections.abc import Iterable
from datetime import datetime
from typing import Any

from django import forms

from afrr.market_time import QUARTER_HOUR, day_of, quarter_hours_between, rfc3339, time_label
from afrr.views.forms import QuarterHourField


class OfferingForm(forms.Form):
    def offer(self, name: str, choices: Iterable[tuple[str, str]]) -> None:
        field: Any = self.fields[name]
        field.choices = list(choices)


class PeriodForm(OfferingForm):
    """A run of quarter-hours, chosen from a list, so that October's repeated hour is no riddle."""

    start = QuarterHourField(label="From")
    end = QuarterHourField(label="Until")

    def __init__(self, starts: list[datetime], *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self._starts = starts
        one_day = day_of(starts[0]) == day_of(starts[-1])

        def choice(instant: datetime) -> tuple[str, str]:
            day = day_of(instant)
            if not one_day:
                return rfc3339(instant), f"{day:%a} {day.day} {day:%b}, {time_label(instant)}"
            return rfc3339(instant), time_label(instant) if day == day_of(starts[0]) else "24:00"

        self.offer("start", map(choice, starts))
        self.offer("end", (choice(start + QUARTER_HOUR) for start in starts))

    def suggest(self, start: datetime, *, quarter_hours: int = 100) -> None:
        first = start if start in self._starts else self._starts[0]
        end = min(first + quarter_hours * QUARTER_HOUR, self._starts[-1] + QUARTER_HOUR)
        self.initial = {**self.initial, "start": first, "end": end}

    def clean(self) -> None:
        start, end = self.cleaned_data.get("start"), self.cleaned_data.get("end")
        if start and end and end <= start:
            self.add_error("end", "Choose an end after the start.")

    def starts(self) -> list[datetime]:
        return quarter_hours_between(self.cleaned_data["start"], self.cleaned_data["end"])
