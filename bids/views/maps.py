"""A day as strips of quarter-hours: congestion by zone, and cover by BSP."""

from collections import defaultdict
from dataclasses import dataclass
from datetime import date, datetime
from decimal import Decimal
from itertools import groupby

from afrr.direction import Direction
from afrr.market_time import QUARTER_HOUR, day_period, quarter_hours, time_label
from afrr.models import Bsp
from bids.models import Cri
from bids.queries.congestion import congestion_between
from bids.queries.cover import covers
from bids.rules.cover import Cover
from bids.views.base import grid_url, url_of
from pools.queries.zones import zone_names


@dataclass(frozen=True)
class Span:
    """Neighbouring quarter-hours in one state, from the day's `first`."""

    first: int
    count: int
    start: datetime
    state: str
    cap_mw: Decimal | None = None
    filtered: bool = False

    @property
    def end(self) -> datetime:
        return self.start + self.count * QUARTER_HOUR


State = tuple[str, Decimal | None, bool]


def _spans(starts: list[datetime], states: list[State]) -> list[Span]:
    found, first = [], 0
    for state, run in groupby(states):
        count = len(list(run))
        if state[0]:
            found.append(Span(first, count, starts[first], *state))
        first += count
    return found


def hour_marks(day: date) -> list[tuple[str, str]]:
    """Every other hour, with its place along a strip."""
    starts = quarter_hours(day)
    labels = {place: time_label(start) for place, start in enumerate(starts)}
    wanted = {f"{hour:02}:00" for hour in range(0, 24, 2)} | {"02:00 CEST", "02:00 CET"}
    return [
        (f"{place / len(starts):.2%}", text.replace(":00", "").removesuffix(" CEST"))
        for place, text in labels.items()
        if text in wanted
    ]


def hour_lines(day: date) -> str:
    """An SVG path with a line across a strip at each hour."""
    return "".join(f"M{place} 0v10" for place in range(4, len(quarter_hours(day)), 4))


@dataclass(frozen=True)
class ZoneStrip:
    zone: str
    direction: Direction
    spans: list[Span]


def zone_strips(day: date) -> list[ZoneStrip]:
    (start, end), starts = day_period(day), quarter_hours(day)
    raised = Cri.objects.filter(start__gte=start, start__lt=end)
    cells = {(row.zone, row.direction, row.start): row for row in raised}
    congestion = congestion_between(start, end)

    def state(zone: str, direction: Direction, start: datetime) -> State:
        if (row := cells.get((zone, direction, start))) is None:
            return "", None, False
        return row.level, row.cap_mw, zone in congestion.filtered(start, direction)

    return [
        ZoneStrip(zone, way, _spans(starts, [state(zone, way, start) for start in starts]))
        for zone in zone_names()
        for way in Direction
    ]


@dataclass(frozen=True)
class CoverStrip:
    bsp: Bsp
    spans: dict[Direction, list[Span]]
    peak: int
    worst: int
    short: int
    """The number of quarter-hours in which it is short."""
    url: str


def _cover_strip(bsp: Bsp, day: date, found: list[Cover]) -> CoverStrip:
    starts = quarter_hours(day)
    owed = {
        (cover.start, cover.direction): "short" if cover.shortfall else "met"
        for cover in found
        if cover.obligation
    }
    short = sorted({cover.start for cover in found if cover.shortfall})
    return CoverStrip(
        bsp,
        {
            way: _spans(starts, [(owed.get((start, way), ""), None, False) for start in starts])
            for way in Direction
        },
        peak=max((cover.obligation for cover in found), default=0),
        worst=max((cover.shortfall for cover in found), default=0),
        short=len(short),
        url=grid_url(short[0], bsp.code) if short else url_of("grid", day=day, bsp=bsp.code),
    )


def cover_strips(day: date) -> list[CoverStrip]:
    """Of the BSPs that have an obligation, the worst first."""
    by_bsp: dict[int, list[Cover]] = defaultdict(list)
    for cover in covers(*day_period(day)):
        by_bsp[cover.bsp_id].append(cover)
    strips = [_cover_strip(bsp, day, by_bsp[bsp.pk]) for bsp in Bsp.objects.filter(pk__in=by_bsp)]
    return sorted((strip for strip in strips if strip.peak), key=lambda strip: -strip.worst)
