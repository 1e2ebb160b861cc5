"""The rules that span bids, judged on the book as it would stand (Annexes 9.B and 9.C)."""

from collections import defaultdict
from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from datetime import datetime

from afrr.direction import Direction
from afrr.market_time import label
from afrr.refusals import Rule, Violation
from bids.rules.bid import Bid, Points
from bids.rules.circumstances import Circumstances, Quarter
from pools.rules.points import Pool

POINT_IN_TWO_GROUPS = Rule("point-in-two-groups", "Annex 9.C", "delivery_points")
PROVIDING_GROUP_OVER_50 = Rule("providing-group-over-50", "Annex 9.C", "volume")
FACILITY_MIXED = Rule("facility-mixed", "Annex 9.C", "delivery_points")

Book = Mapping[datetime, Mapping[int, Bid]]
"""Bids by quarter-hour and id."""
Blame = Iterator[tuple[Bid, Violation]]
Use = tuple[str, Points]
"""A providing group, and the points that it has in an open bid."""


def by_quarter_hour(*layers: Iterable[Bid]) -> Book:
    """A book in which each layer of bids overwrites the one before."""
    book: dict[datetime, dict[int, Bid]] = defaultdict(dict)
    for layer in layers:
        for bid in layer:
            book[bid.start][bid.id] = bid
    return book


def check_across(
    suspects: Sequence[Bid], book: Book, elsewhere: Iterable[Use], circumstances: Circumstances
) -> Blame:
    """Each suspect that takes part in a broken rule. `elsewhere` is the other open bids."""
    for start, changed in by_quarter_hour(suspects).items():
        bids = [bid for bid in book[start].values() if bid.volume]
        yield from _check_totals(changed.values(), bids, circumstances.quarter(start))
        yield from _check_points(changed.values(), bids)
    if circumstances.has_several_facilities(book):
        yield from _check_facilities(suspects, book, elsewhere, circumstances)


def _check_totals(suspects: Iterable[Bid], bids: Sequence[Bid], quarter: Quarter) -> Blame:
    limit = quarter.limits.pg_providing_group_mw
    totals: dict[tuple[str, Direction], int] = defaultdict(int)
    for bid in bids:
        if quarter.makeup(bid.points, bid.direction).has_pg:
            totals[bid.providing_group, bid.direction] += bid.volume
    if max(totals.values(), default=0) <= limit:
        return
    for bid in suspects:
        total = totals[bid.providing_group, bid.direction]
        if total > limit and quarter.makeup(bid.points, bid.direction).has_pg:
            message = (
                f"The pg bids of providing group {bid.providing_group} would sum to {total} MW "
                f"{bid.direction} at {label(bid.start)}. Lower them to {limit} MW."
            )
            yield bid, PROVIDING_GROUP_OVER_50.broken(message)


def _check_points(suspects: Iterable[Bid], bids: Sequence[Bid]) -> Blame:
    owners: dict[str, str] = {}
    shared: dict[str, set[str]] = {}
    for points, group in {(bid.points, bid.providing_group) for bid in bids}:
        for ean in points:
            if (owner := owners.setdefault(ean, group)) != group:
                shared.setdefault(ean, {owner}).add(group)
    for bid in suspects if shared else ():
        if contested := next((ean for ean in bid.points if ean in shared), None):
            message = (
                f"Delivery point {contested[:40]} would be in the providing groups "
                f"{_both(shared[contested])} at {label(bid.start)}. Keep it in one."
            )
            yield bid, POINT_IN_TWO_GROUPS.broken(message)


def _check_facilities(
    suspects: Iterable[Bid], book: Book, elsewhere: Iterable[Use], circumstances: Circumstances
) -> Blame:
    open_books = (bids for start, bids in book.items() if not circumstances.quarter(start).closed)
    uses = {(b.providing_group, b.points) for bids in open_books for b in bids.values() if b.volume}
    uses.update(elsewhere)
    # By the suspect's own pool, so that a facility that is renamed does not count as two.
    by_pool: dict[Pool, Mapping[str, set[str]]] = {}
    for bid in suspects:
        quarter = circumstances.quarter(bid.start)
        if (facilities := by_pool.get(quarter.pool)) is None:
            facilities = by_pool[quarter.pool] = _facilities(uses, quarter)
        found = facilities[bid.providing_group]
        if len(found) > 1 and quarter.makeup(bid.points, bid.direction).facility:
            message = (
                f"The open bids of providing group {bid.providing_group} would hold su points of "
                f"the technical facilities {_both(found)}. Give each its own group."
            )
            yield bid, FACILITY_MIXED.broken(message)


def _facilities(uses: Iterable[Use], quarter: Quarter) -> Mapping[str, set[str]]:
    """By providing group."""
    found: dict[str, set[str]] = defaultdict(set)
    for providing_group, points in uses:
        if facility := quarter.makeup(points, Direction.UP).facility:
            found[providing_group].add(facility)
    return found


def _both(names: Collection[str]) -> str:
    return " and ".join(sorted(names)[:5])
