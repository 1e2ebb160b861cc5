"""Changes and bids, laid out for a page."""

from collections.abc import Iterable
from dataclasses import dataclass, replace
from datetime import date, datetime
from decimal import Decimal

from django.core.paginator import Page, Paginator

from afrr.direction import Direction
from afrr.locks import key_of
from afrr.market_time import QUARTER_HOUR
from afrr.money import plain
from pools.rules.changes import Changes
from pools.rules.points import BidAtRisk, Kind, Point, Regime
from pools.views.forms import REGIME_NAMES

LABELS = {
    "name": "Name",
    "kind": "Kind",
    "max_up": "Max up",
    "max_down": "Max down",
    "cb_up": "cb up",
    "cb_down": "cb down",
    "zone": "Zone",
    "facility": "Technical facility",
    "access_point": "Access point",
    "grid_user": "Grid user",
    "declaration_until": "Declaration until",
    "last_prequalification": "Last prequalification",
    "realtime_baseline": "Real-time baseline",
    "distribution": "Distribution grid",
    "injection_ean": "Injection EAN",
    "limited_reservoir": "Limited reservoir",
    "regime": "Transfer of energy",
    "supplier": "Supplier",
    "brp": "Balance responsible party",
}
_KINDS = {Kind.SU: "SU", Kind.PG: "PG", Kind.LV_GROUP: "Low-voltage group"}
_PAGE = 100
_NOTHING = ("", None, 0, Regime.OPT_OUT)

Facts = list[tuple[str, str]]


@dataclass(frozen=True)
class Comparison:
    verb: str
    point: Point
    sides: tuple[Facts, Facts]
    """Before and after: all of a point that comes or goes, else only what differs."""


@dataclass(frozen=True)
class Run:
    """Bids of one group that follow each other, and fall for one reason."""

    group: str
    direction: Direction
    start: datetime
    end: datetime
    most: int | Decimal
    reason: str


@dataclass(frozen=True)
class Effect:
    count: int
    runs: list[Run]
    mark: str
    """A form sends it back, to show that the approver has seen these very bids."""


def facts_of(point: Point) -> Facts:
    filled = [n for n in LABELS if n != "name" and getattr(point, n) not in _NOTHING]
    return _facts(point, filled)


def comparisons(changes: Changes, page: str | None) -> "Page[Comparison]":
    changed = [
        Comparison("Changed", c.after, (_facts(c.before, c.fields), _facts(c.after, c.fields)))
        for c in changes.changed
    ]
    found = [
        *(Comparison("Removed", point, (facts_of(point), [])) for point in changes.removed),
        *changed,
        *(Comparison("Added", point, ([], facts_of(point))) for point in changes.added),
    ]
    return Paginator(found, _PAGE).get_page(page)


def effect_on(bids: Iterable[BidAtRisk]) -> Effect:
    ordered = sorted(bids, key=lambda bid: (bid.group, bid.direction, bid.start))
    runs: list[Run] = []
    for bid in ordered:
        run = Run(
            bid.group, bid.direction, bid.start, bid.start + QUARTER_HOUR, bid.volume, bid.reason
        )
        last = runs[-1] if runs else None
        if last and (last.group, last.direction, last.end) == (run.group, run.direction, run.start):
            runs[-1] = replace(last, end=run.end, most=max(last.most, run.most))
        else:
            runs.append(run)
    # Without the starts, which move on as gates close while the approver reads.
    mark = str(key_of(repr([(run.group, run.direction, run.end) for run in runs])))
    return Effect(len(ordered), runs, mark)


def _facts(point: Point, names: Iterable[str]) -> Facts:
    return [(LABELS[name], _text(getattr(point, name))) for name in names]


def _text(value: object) -> str:
    match value:
        case bool():
            return "Yes" if value else "No"
        case Kind():
            return _KINDS[value]
        case Regime():
            return REGIME_NAMES[value]
        case Decimal() if value:
            return f"{plain(value)} MW"
        case date():
            return f"{value.day} {value:%b %Y}"
    return str(value or "none")
