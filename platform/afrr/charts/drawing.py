"""A chart's SVG paths, in a square of 1000 that the page stretches, and its text alternative."""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import groupby
from typing import Any

from afrr.charts import Chart, Series
from afrr.charts.axes import Axis, figure_text, number_axis, x_axis

_SIDE = 1000
_TONES = 5


@dataclass(frozen=True)
class Tick:
    at: str
    label: str


@dataclass(frozen=True)
class Shape:
    label: str
    classes: str
    path: str
    swatch: str


@dataclass(frozen=True)
class Drawing:
    description: str
    shapes: list[Shape]
    x_ticks: list[Tick]
    y_ticks: list[Tick]
    x_unit: str
    y_unit: str
    height: int


def _values(series: Series) -> list[float]:
    return [float(value) for point in series.points for value in point[1:] if value is not None]


class _Plot:
    def __init__(self, chart: Chart) -> None:
        self.chart = chart
        self.bars = [series for series in chart.series if series.kind == "bar"]
        self.slots = max((len(series.points) for series in self.bars), default=0)
        xs = [point[0] for series in chart.series for point in series.points]
        margin = 0.5 / max(self.slots - 1, 1) if self.bars else 0
        self.across: Axis = x_axis(xs if chart.end is None else [*xs, chart.end], margin)
        ys = [value for series in chart.series for value in _values(series)]
        ys += [0] if chart.from_zero or not ys else []
        self.up: Axis = number_axis(min(ys), max(ys), steps=min(max(chart.height // 21, 2), 6))

    def x(self, value: Any) -> float:
        return round(_SIDE * self.across.share(value), 1)

    def y(self, value: Any) -> float:
        return round(_SIDE * (1 - self.up.share(value)), 1)

    def path(self, series: Series) -> str:
        drawers = {"line": self._line, "band": self._band, "bar": self._bars}
        return "".join(drawers.get(series.kind, self._steps)(series)) if series.points else ""

    def _line(self, series: Series) -> Iterator[str]:
        for gap, run in groupby(series.points, lambda point: point[1] is None):
            if not gap:
                yield "M" + "L".join(f"{self.x(point[0])} {self.y(point[1])}" for point in run)

    def _steps(self, series: Series) -> Iterator[str]:
        xs = [self.x(point[0]) for point in series.points]
        ends = [*xs[1:], xs[-1] if self.chart.end is None else self.x(self.chart.end)]
        steps = zip(xs, ends, (point[1] for point in series.points), strict=True)
        floor = self.y(max(self.up.low, 0))
        for gap, group in groupby(steps, lambda step: step[2] is None):
            if not gap:
                run = list(group)
                filled = series.kind == "area"
                yield f"M{run[0][0]} {floor if filled else self.y(run[0][2])}"
                yield from (f"V{self.y(value)}H{end}" for _, end, value in run)
                yield f"V{floor}" if filled else ""

    def _band(self, series: Series) -> Iterator[str]:
        lows = [f"{self.x(point[0])} {self.y(point[1])}" for point in series.points]
        highs = [f"{self.x(point[0])} {self.y(point[-1])}" for point in series.points]
        yield f"M{'L'.join([*lows, *reversed(highs)])}Z"

    def _bars(self, series: Series) -> Iterator[str]:
        width = min(0.7 * _SIDE / self.slots, 120) / len(self.bars)
        offset = (self.bars.index(series) - len(self.bars) / 2) * width
        floor = self.y(max(self.up.low, 0))
        for point in series.points:
            if point[1] is not None:
                left = self.x(point[0]) + offset
                yield f"M{left:.1f} {floor}V{self.y(point[1])}h{width * 0.94:.1f}V{floor}Z"


def _description(chart: Chart) -> str:
    ranges = [
        f"{series.label}: from {figure_text(min(values))} to {figure_text(max(values))}"
        f" {chart.y_unit}".rstrip()
        for series in chart.series
        if (values := _values(series))
    ]
    return ". ".join([chart.title, *(ranges or ["No data"])]) + "."


def _shape(plot: _Plot, series: Series, place: int) -> Shape:
    classes = f"{series.kind} tone-{series.tone or place % _TONES + 1}"
    swatch = "M0 5H18" if series.kind in {"line", "step"} else "M1 1H17V9H1Z"
    return Shape(series.label, classes + " dashed" * series.dashed, plot.path(series), swatch)


def draw(chart: Chart) -> Drawing:
    plot = _Plot(chart)
    return Drawing(
        description=_description(chart),
        shapes=[_shape(plot, series, place) for place, series in enumerate(chart.series)],
        x_ticks=[Tick(f"{plot.across.share(at):.2%}", text) for at, text in plot.across.ticks],
        y_ticks=[Tick(f"{1 - plot.up.share(at):.2%}", text) for at, text in plot.up.ticks],
        x_unit=chart.x_unit,
        y_unit=chart.y_unit,
        height=chart.height,
    )
