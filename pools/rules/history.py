"""A BSP's pool through time."""

from bisect import bisect_right
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from datetime import date, datetime

from afrr.market_time import QUARTER_HOUR, day_of
from pools.rules.points import Listing, Pool


@dataclass(frozen=True)
class Version:
    start: datetime
    decided_at: datetime
    listing: Listing
    cause: str = ""
    update_id: int | None = None
    """The Annex 4 update that it came from. Without one it is a measure of Elia's own."""


@dataclass(frozen=True)
class Exclusion:
    """The period for which a point is disqualified (II.3.9)."""

    ean: str
    start: datetime
    end: datetime | None = None

    def touches(self, start: datetime) -> bool:
        return self.start < start + QUARTER_HOUR and (self.end is None or start < self.end)


class PoolHistory:
    def __init__(
        self,
        versions: Iterable[Version] = (),
        exclusions: Iterable[Exclusion] = (),
        groups_of_members: Mapping[str, str] | None = None,
    ) -> None:
        """`versions` come in the order of their making. Each replaces all from its start on."""
        kept: list[Version] = []
        for version in versions:
            while kept and kept[-1].start >= version.start:
                kept.pop()
            kept.append(version)
        self.versions = tuple(kept)
        self.exclusions = tuple(exclusions)
        self._groups_of_members = {} if groups_of_members is None else groups_of_members
        self._starts = [version.start for version in kept]
        self._by_start: dict[datetime, Pool] = {}
        self._ended: dict[tuple[int, date], frozenset[str]] = {}
        self._by_state: dict[tuple[int, frozenset[str], frozenset[str]], Pool] = {}

    def at(self, start: datetime) -> Pool:
        """The pool of a quarter-hour: one object for all those between which nothing differs."""
        if (pool := self._by_start.get(start)) is None:
            pool = self._by_start[start] = self._pool_at(start)
        return pool

    def listing_at(self, instant: datetime) -> Listing:
        count = bisect_right(self._starts, instant)
        return self.versions[count - 1].listing if count else Listing()

    def versions_after(self, instant: datetime) -> tuple[Version, ...]:
        return self.versions[bisect_right(self._starts, instant) :]

    def listings_from(self, start: datetime) -> list[tuple[datetime, Listing]]:
        """What holds at `start`, and every change that is agreed for later."""
        later = [(each.start, each.listing) for each in self.versions_after(start)]
        return [(start, self.listing_at(start)), *later]

    def agreed_from(self, start: datetime) -> list[Listing]:
        return [listing for _, listing in self.listings_from(start)]

    def followed_by(self, versions: Iterable[Version]) -> "PoolHistory":
        return PoolHistory([*self.versions, *versions], self.exclusions, self._groups_of_members)

    def excluding(self, exclusion: Exclusion) -> "PoolHistory":
        return PoolHistory(self.versions, [*self.exclusions, exclusion], self._groups_of_members)

    def _pool_at(self, start: datetime) -> Pool:
        listing, day = self.listing_at(start), day_of(start)
        points, version = listing.points, bisect_right(self._starts, start)
        barred = frozenset(e.ean for e in self.exclusions if e.ean in points and e.touches(start))
        if (ended := self._ended.get((version, day))) is None:
            ended = frozenset(ean for ean, point in points.items() if point.declaration_ended(day))
            self._ended[version, day] = ended
        state = (version, barred, ended)
        return self._by_state.setdefault(
            state, Pool(listing, barred, ended, self._groups_of_members)
        )
