"""One Bid_TimeSeries as drafts."""

from collections.abc import Iterator
from dataclasses import dataclass
from datetime import datetime
from decimal import Decimal

from afrr.direction import Direction
from afrr.market_time import QUARTER_HOUR, is_quarter_hour, rfc3339
from afrr.tables.cells import quoted
from bids.formats.cim import codes, values
from bids.formats.cim.records import Record
from bids.formats.cim.values import Fault, optional, required
from bids.rules.bid import Points, Reason
from bids.rules.documents import INVALID, UNSUPPORTED, Series
from bids.rules.drafts import MAX_NOTE, QUARTER_HOUR_RULE, Draft, points_of, refuse_too_many

Interval = tuple[datetime, datetime]

_REDUCTIONS = {"B18": Reason.FORCED_OUTAGE, "B55": Reason.REDISPATCHING}
_SETTINGS = ("group", "delivery_points", "fat_deactivation", "reason", "note")


@dataclass(frozen=True)
class _Terms:
    """What a series says for all of its points."""

    contracted: bool | None
    points: Points | None
    fat_activation: Decimal | None
    fat_deactivation: Decimal | None
    reason: str
    note: str | None


def read_series(record: Record, index: int, within: Interval, *, so_far: int) -> Series:
    """Its group is "" where it names none."""
    settings = _settings(record)
    names = (
        record.fields.get(name) for name in ("registeredResource.mRID", "RegisteredResource/mRID")
    )
    group = settings.fields.get("group") or next(filter(None, names), "")
    direction = required(record, "flowDirection.direction", _direction)
    terms = _terms(record, settings)
    if "validity_Period.timeInterval/start" in record.fields:
        valid = interval(record, "validity_Period.timeInterval")
        within = max(within[0], valid[0]), min(within[1], valid[1])
    held = record.fields.get("curveType") == codes.VARIABLE_BLOCKS
    drafts: list[Draft] = []
    for period in (part for part in record.parts if part.name == "Period"):
        for point, starts in _points(period, within, held, so_far + len(drafts)):
            volume = required(point, "quantity.quantity", values.number)
            price = optional(point, "energy_Price.amount", values.number)
            drafts += [
                Draft(index, point.line, group, start, direction, volume, price, **vars(terms))
                for start in starts
            ]
    if not drafts:
        raise Fault(INVALID, "Period", "Bid_TimeSeries needs a Period with a Point.")
    mrid = required(record, "mRID", values.identifier)
    return Series(index, record.line, mrid, group, direction, drafts)


def interval(record: Record, element: str) -> Interval:
    start, end = (
        required(record, f"{element}/{edge}", values.instant) for edge in ("start", "end")
    )
    if end <= start:
        raise Fault(INVALID, element, f"{element} must end after it starts.")
    return start, end


def _points(
    period: Record, within: Interval, held: bool, so_far: int
) -> Iterator[tuple[Record, list[datetime]]]:
    """Each point with its quarter-hour. A `held` one lasts until the next point."""
    if required(period, "resolution", values.minutes) != 15:
        message = f"resolution is {quoted(period.fields['resolution'])}. It must be PT15M."
        raise Fault(UNSUPPORTED, "resolution", message)
    start, end = interval(period, "timeInterval")
    span = f"The period from {rfc3339(start)} to {rfc3339(end)}"
    if not is_quarter_hour(start) or not is_quarter_hour(end):
        raise Fault(QUARTER_HOUR_RULE, "timeInterval", f"{span} is not whole quarter-hours.")
    if start < within[0] or end > within[1]:
        message = f"{span} lies outside the document's interval or the series' validity."
        raise Fault(INVALID, "timeInterval", message)
    count = (end - start) // QUARTER_HOUR
    points = {required(point, "position", values.position): point for point in period.parts}
    if len(points) < len(period.parts):
        raise Fault(INVALID, "position", f"{span} has the same position twice.")
    if max(points, default=0) > count:
        raise Fault(INVALID, "position", f"{span} has {count} positions, not {max(points)}.")
    refuse_too_many(so_far + (count if held else len(points)))
    positions = sorted(points)
    for first, following in zip(positions, [*positions[1:], count + 1], strict=False):
        steps = range(first - 1, following - 1 if held else first)
        yield points[first], [start + step * QUARTER_HOUR for step in steps]


def _terms(record: Record, settings: Record) -> _Terms:
    agreement = record.fields.get("marketAgreement.mRID") or record.fields.get(
        "marketAgreement.type"
    )
    activation = optional(record, "activation_ConstraintDuration.duration", values.minutes)
    deactivation = optional(settings, "fat_deactivation", values.minutes)
    return _Terms(
        contracted=agreement.lower() != codes.NON_CONTRACTED if agreement else None,
        points=optional(settings, "delivery_points", _eans),
        fat_activation=activation,
        fat_deactivation=activation if deactivation is None else deactivation,
        reason=settings.fields.get("reason", "")[:100],
        note=optional(settings, "note", _note),
    )


def _settings(series: Record) -> Record:
    """What the standard has no element for comes as a Reason A95 with the text `name=value`."""
    settings = Record("Reason", series.line)
    points = []
    for reason in (part for part in series.parts if part.name == "Reason"):
        code = required(reason, "code", str)
        name, equals, value = map(str.strip, reason.fields.get("text", "").partition("="))
        if code in _REDUCTIONS:
            name, value = "reason", _REDUCTIONS[code].value
        elif code != codes.INFORMATION or not equals:
            continue
        if name not in _SETTINGS:
            known = ", ".join(_SETTINGS)
            raise Fault(
                UNSUPPORTED, "Reason", f"Reason A95 sets {quoted(name)}. It can set {known}."
            )
        if name == "delivery_points":
            points.append(value)
        elif settings.fields.setdefault(name, value) != value:
            raise Fault(INVALID, "Reason", f"The Reasons set {name} twice.")
    if points:
        settings.fields["delivery_points"] = " ".join(points)
    return settings


def _direction(text: str) -> Direction:
    if text not in codes.DIRECTIONS:
        raise ValueError("is neither A01 (up) nor A02 (down). Send a series for each direction.")
    return codes.DIRECTIONS[text]


def _eans(text: str) -> Points:
    return points_of(text.replace(",", " ").split())


def _note(text: str) -> str:
    if len(text) > MAX_NOTE:
        raise ValueError(f"is longer than {MAX_NOTE} characters.")
    return text
