"""How a change becomes versions, when others are already agreed for later days."""

from collections.abc import Callable
from dataclasses import replace
from datetime import date, datetime

from afrr.market_time import at
from pools.rules.drafts import Draft
from pools.rules.history import PoolHistory, Version
from pools.rules.points import Listing, Point

Change = Callable[[Listing], Listing]


def start_of(day: date | None, first_open: datetime) -> datetime:
    """A change never reaches a quarter-hour whose gate has closed."""
    return first_open if day is None else max(at(day), first_open)


def amended(
    history: PoolHistory, change: Change, *, start: datetime, now: datetime, cause: str
) -> list[Version]:
    """A measure of Elia's holds from `start`, and in every version that follows."""
    first = Version(start, now, change(history.listing_at(start)), cause)
    later = history.versions_after(start)
    return [first, *(replace(version, listing=change(version.listing)) for version in later)]


def updated(history: PoolHistory, first: Version) -> list[Version]:
    """An approved list replaces lists agreed for later, but not Elia's own later measures."""
    listed = {point.ean: point for point in Draft.of(first.listing).points}
    versions, previous = [first], history.listing_at(first.start)
    for later in history.versions_after(first.start):
        if later.update_id is None:
            moved = versions[-1].listing.moved(
                up=later.listing.afrr_max_up - previous.afrr_max_up,
                down=later.listing.afrr_max_down - previous.afrr_max_down,
            )
            points = listed | later.listing.distribution_points()
            versions.append(replace(later, listing=replace(moved, points=points)))
        previous = later.listing
    return versions


def with_distribution_point(listing: Listing, point: Point) -> Listing:
    """aFRR max follows the point's cb (Annex 6.E)."""
    old = listing.points.get(point.ean, Point(point.ean, point.name, point.kind))
    return listing.with_point(point).moved(
        up=point.cb_up - old.cb_up, down=point.cb_down - old.cb_down
    )


def without_point(listing: Listing, ean: str) -> Listing:
    if (gone := listing.points.get(ean)) is None:
        return listing
    rest = {each: point for each, point in listing.points.items() if each != ean}
    return replace(listing, points=rest).moved(up=-gone.cb_up, down=-gone.cb_down)


def with_changed_point(listing: Listing, ean: str, change: Callable[[Point], Point]) -> Listing:
    return listing.with_point(change(listing.points[ean])) if ean in listing.points else listing
