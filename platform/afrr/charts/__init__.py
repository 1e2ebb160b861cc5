"""Charts as values. A view builds a `Chart`, and `{% chart … %}` draws it as SVG."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import datetime
from decimal import Decimal
from typing import Literal

Number = int | float | Decimal
X = Number | datetime | str
"""A number, an instant, or the name of a category."""


@dataclass(frozen=True)
class Series:
    """Points in the order of x. A value of None leaves a gap.

    A `step` or an `area` holds each value up to the next x, and the last up to the chart's `end`.
    A `band` has a low and a high value at each x.
    """

    label: str
    points: Sequence[tuple[X, Number | None]] | Sequence[tuple[X, Number, Number]]
    kind: Literal["line", "step", "area", "band", "bar"] = "line"
    tone: int | None = None
    dashed: bool = False


@dataclass(frozen=True)
class Chart:
    title: str
    series: Sequence[Series]
    y_unit: str = ""
    x_unit: str = ""
    end: Number | datetime | None = None
    height: int = 180
    from_zero: bool = True
