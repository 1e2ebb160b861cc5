"""Market parameters as values.

An app declares its figures as the fields of a frozen dataclass. The defaults are the contract's;
Elia can give any of them a new value from a date on.
"""

from bisect import bisect_right
from collections.abc import Iterable
from dataclasses import dataclass, field, fields, replace
from datetime import date, datetime
from decimal import Decimal
from typing import Any, Generic, TypeVar

from afrr.market_time import day_of

Number = TypeVar("Number", int, Decimal)
Figures = TypeVar("Figures")


@dataclass(frozen=True)
class Figure:
    name: str
    default: int | Decimal
    label: str
    unit: str
    article: str
    least: int | Decimal
    most: int | Decimal
    app: str = ""


FIGURES: dict[str, Figure] = {}


def figure(
    default: Number, label: str, *, unit: str, article: str, least: Number, most: Number
) -> Number:
    about = {"label": label, "unit": unit, "article": article, "least": least, "most": most}
    return field(default=default, metadata=about)


def market_figures(kind: type[Figures]) -> type[Figures]:
    """Enter the fields of a dataclass among the parameters that Elia can edit."""
    declared: Any = kind
    for each in fields(declared):
        if each.name in FIGURES:
            raise ValueError(f"Two market parameters are named {each.name}.")
        default, app = getattr(kind, each.name), kind.__module__.partition(".")[0]
        FIGURES[each.name] = Figure(each.name, default, app=app, **each.metadata)
    return kind


class Schedule(Generic[Figures]):
    """The values of one dataclass of figures through time."""

    def __init__(
        self, kind: type[Figures], changes: Iterable[tuple[date, str, Decimal]] = ()
    ) -> None:
        current: Any = kind()
        names = {each.name for each in fields(current)}
        self._days = [date.min]
        self._values: list[Figures] = [current]
        for day, name, value in sorted(changes, key=lambda change: change[0]):
            if name in names:
                current = replace(current, **{name: type(getattr(kind, name))(value)})
                self._days.append(day)
                self._values.append(current)

    def on(self, day: date) -> Figures:
        return self._values[bisect_right(self._days, day) - 1]

    def at(self, instant: datetime) -> Figures:
        return self.on(day_of(instant))
