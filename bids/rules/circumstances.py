"""Everything outside the book by which a BSP's bids are judged, worked out once a quarter-hour."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from datetime import datetime, timedelta

from afrr.direction import Direction
from afrr.figures import Schedule
from afrr.market_time import QUARTER_HOUR, is_quarter_hour, label
from afrr.refusals import Rule, Violation
from afrr.rules.gates import Gates
from afrr.rules.standing import Standing
from bids.rules.bid import Points
from bids.rules.congestion import Congestion
from bids.rules.drafts import QUARTER_HOUR_RULE
from bids.rules.limits import Limits
from bids.rules.makeup import Makeup, makeup_of
from pools.rules.history import PoolHistory
from pools.rules.points import Kind, Pool

CONTRACT_INVALID = Rule("contract-invalid", "Annex 9.E", "start")
TOO_FAR_AHEAD = Rule("too-far-ahead", "Decision", "start")

Makeups = dict[tuple[Points, Direction], Makeup]


@dataclass(frozen=True)
class TestWindow:
    ean: str
    start: datetime
    end: datetime


@dataclass(frozen=True, slots=True)
class Quarter:
    start: datetime
    exists: bool
    closure: datetime
    closed: bool
    limits: Limits
    pool: Pool
    barred: bool
    """Whether the BSP's standing makes its bids unavailable."""
    raised: Mapping[Direction, frozenset[str]]
    filtered: Mapping[Direction, frozenset[str]]
    tested: frozenset[str]
    faults: tuple[Violation, ...]
    """What any new or raised bid in it breaks, apart from the gate."""
    makeups: Makeups

    def makeup(self, points: Points, direction: Direction) -> Makeup:
        if (known := self.makeups.get((points, direction))) is None:
            known = makeup_of(points, direction, self.pool, self.limits)
            self.makeups[points, direction] = known
        return known


@dataclass(frozen=True)
class Circumstances:
    bsp_id: int
    now: datetime
    gates: Gates
    limits: Schedule[Limits]
    standing: Standing
    pools: PoolHistory
    congestion: Congestion
    tests: Sequence[TestWindow]
    _quarters: dict[datetime, Quarter] = field(default_factory=dict, init=False)
    _makeups: dict[tuple[Pool, Limits], Makeups] = field(default_factory=dict, init=False)

    def quarter(self, start: datetime) -> Quarter:
        if (known := self._quarters.get(start)) is None:
            known = self._quarters[start] = self._work_out(start)
        return known

    def has_several_facilities(self, starts: Iterable[datetime]) -> bool:
        pools = {self.quarter(start).pool for start in starts}
        points = (point for pool in pools for point in pool.points.values())
        return len({point.facility for point in points if point.kind is Kind.SU}) > 1

    def _work_out(self, start: datetime) -> Quarter:
        pool, limits = self.pools.at(start), self.limits.at(start)
        closed = self.gates.is_closed(start, self.now)
        obstacle = self.standing.obstacle(start)
        end = start + QUARTER_HOUR
        return Quarter(
            start=start,
            exists=is_quarter_hour(start),
            closure=self.gates.closure(start),
            closed=closed,
            limits=limits,
            pool=pool,
            barred=obstacle is not None,
            raised={way: self.congestion.raised(start, way) for way in Direction},
            filtered={way: self.congestion.filtered(start, way) for way in Direction},
            tested=frozenset(t.ean for t in self.tests if t.start < end and start < t.end),
            faults=self._faults(start, obstacle),
            makeups=self._makeups.setdefault((pool, limits), {}),
        )

    def _faults(self, start: datetime, obstacle: str | None) -> tuple[Violation, ...]:
        faults = [CONTRACT_INVALID.broken(obstacle)] if obstacle else []
        if not is_quarter_hour(start):
            seconds = " and some seconds" if start.second or start.microsecond else ""
            message = f"{label(start)}{seconds} is not the start of a quarter-hour."
            faults.append(QUARTER_HOUR_RULE.broken(f"{message} Use :00, :15, :30 or :45."))
        days = self.limits.at(self.now).bid_days_ahead
        if start - self.now > timedelta(days=days):
            message = f"{label(start)} is over {days} days ahead. Check the date, or send it later."
            faults.append(TOO_FAR_AHEAD.broken(message))
        return tuple(faults)
