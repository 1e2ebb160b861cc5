"""How far a BSP's contracted bids cover its obligation (II.11.15 to II.11.19)."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from datetime import datetime, timedelta

from afrr.direction import Direction
from afrr.market_time import QUARTER_HOUR, label, time_label
from bids.rules.bid import NOT_COUNTED, Bid

_NOT_COUNTED = int(NOT_COUNTED)


@dataclass(frozen=True, slots=True)
class Cover:
    bsp_id: int
    start: datetime
    direction: Direction
    awarded: int = 0
    transferred: int = 0
    offered: int = 0
    """The contracted bids that count."""
    lowered_for_outage: int = 0
    """The contracted MW lowered for a forced outage whose grace still runs."""

    @property
    def obligation(self) -> int:
        return self.awarded + self.transferred

    @property
    def made_available(self) -> int:
        return min(self.obligation, self.offered)

    @property
    def shortfall(self) -> int:
        return self.obligation - self.made_available

    @property
    def excused(self) -> int:
        """The part of the shortfall that draws no incentive (II.11.19)."""
        return min(self.shortfall, self.lowered_for_outage)


def counted_volume(bid: Bid) -> int:
    return bid.volume if bid.contracted and not bid.holds & _NOT_COUNTED else 0


def volume_in_grace(bid: Bid, grace: timedelta) -> int:
    if bid.contracted and bid.outage_since is not None and bid.start < bid.outage_since + grace:
        return bid.outage_volume
    return 0


@dataclass(frozen=True)
class Run:
    """Consecutive quarter-hours of one BSP and direction."""

    covers: tuple[Cover, ...]

    @property
    def first(self) -> Cover:
        return self.covers[0]

    @property
    def start(self) -> datetime:
        return self.first.start

    @property
    def end(self) -> datetime:
        return self.covers[-1].start + QUARTER_HOUR

    @property
    def direction(self) -> Direction:
        return self.first.direction

    @property
    def worst_shortfall(self) -> int:
        return max(cover.shortfall for cover in self.covers)

    @property
    def period(self) -> str:
        if self.end - self.start < timedelta(days=1):
            return f"from {label(self.start)} to {time_label(self.end)}"
        return f"from {label(self.start)} to {label(self.end)}"


def runs(covers: Iterable[Cover], *, alike: bool = False) -> Iterator[Run]:
    """Join neighbours into runs; with `alike`, only those with the same figures."""
    current: list[Cover] = []
    for cover in sorted(covers, key=lambda c: (c.bsp_id, -c.direction.sign, c.start)):
        if current and not _continues(current[-1], cover, alike):
            yield Run(tuple(current))
            current = []
        current.append(cover)
    if current:
        yield Run(tuple(current))


def _continues(last: Cover, cover: Cover, alike: bool) -> bool:
    if alike and (last.obligation, last.offered) != (cover.obligation, cover.offered):
        return False
    following = (last.bsp_id, last.direction, last.start + QUARTER_HOUR)
    return following == (cover.bsp_id, cover.direction, cover.start)
