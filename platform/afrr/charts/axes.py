"""Where values lie along an axis, and which of them get a label."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from datetime import UTC, datetime
from math import ceil, floor, log10

from afrr.charts import X
from afrr.market_time import BRUSSELS, time_label

_HOUR = 3600
_DAY = 24 * _HOUR
_TIME_STEPS = (60, 120, 300, 900, 1800, _HOUR, 2 * _HOUR, 4 * _HOUR, 12 * _HOUR)
_MOST_LABELS = 8


@dataclass(frozen=True)
class Axis:
    low: float
    high: float
    ticks: list[tuple[float, str]]
    categories: dict[str, float] = field(default_factory=dict)

    def share(self, value: X) -> float:
        """0 at the axis's start and 1 at its end."""
        place = self.categories[value] if isinstance(value, str) else _plain(value)
        return (place - self.low) / (self.high - self.low)


def _plain(value: X) -> float:
    return value.timestamp() if isinstance(value, datetime) else float(value)


def figure_text(value: float) -> str:
    return f"{round(value, 4) + 0:,.10g}"


def number_axis(low: float, high: float, *, steps: int = 5, rounded: bool = True) -> Axis:
    high = high if high > low else low + steps
    rough = (high - low) / steps
    power = 10.0 ** floor(log10(rough))
    step = next(power * factor for factor in (1, 2, 5, 10) if power * factor >= rough)
    if rounded:
        low, high = floor(low / step) * step, ceil(high / step) * step
    counts = range(ceil(low / step - 1e-9), floor(high / step + 1e-9) + 1)
    return Axis(low, high, [(count * step, figure_text(count * step)) for count in counts])


def _time_axis(low: float, high: float) -> Axis:
    high = max(high, low + 60)
    step = next((step for step in _TIME_STEPS if (high - low) / step <= _MOST_LABELS), _DAY)
    # Ticks follow the wall clock, which is not evenly spaced on the days when it changes.
    stride = min(step, _HOUR)
    ticks = []
    for second in range(ceil(low / stride) * stride, floor(high) + 1, stride):
        local = datetime.fromtimestamp(second, UTC).astimezone(BRUSSELS)
        wall = local.hour * _HOUR + local.minute * 60
        if wall % step == 0:
            by_day = wall == 0 and step > 4 * _HOUR
            ticks.append(
                (float(second), f"{local.day} {local:%b}" if by_day else time_label(local))
            )
    return Axis(low, high, ticks[:: ceil(len(ticks) / (_MOST_LABELS + 1)) or 1])


def x_axis(values: Sequence[X], margin: float = 0) -> Axis:
    """`margin` is room at both ends, as a share of the whole, for the width of bars."""
    if not values:
        return Axis(0, 1, [])
    if isinstance(values[0], str):
        places = {str(name): place + 0.5 for place, name in enumerate(dict.fromkeys(values))}
        ticks = [(place, name) for name, place in places.items()]
        return Axis(0, len(places), ticks[:: ceil(len(ticks) / 12)], places)
    low, high = min(map(_plain, values)), max(map(_plain, values))
    room = (high - low or 1) * margin
    if isinstance(values[0], datetime):
        return _time_axis(low - room, high + room)
    return number_axis(low - room, high + room, rounded=False)
