"""aFRR max and a point's cb grow only by a passed prequalification test (II.3.14, Annex 6)."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from datetime import date
from decimal import ROUND_DOWN, Decimal

from afrr.direction import Direction
from afrr.money import plain
from afrr.refusals import Rule, Violation
from pools.rules.points import ZERO, Listing

RAISED = Rule("afrr-max-raised", "II.3.14", "prequalification_reference")
KILOWATT = Decimal("0.001")
_REMEDY = "without a passed prequalification test. Name the test's reference."


@dataclass(frozen=True)
class PassedTest:
    reference: str
    passed_on: date
    eans: frozenset[str]
    up: Decimal
    down: Decimal

    def result(self, direction: Direction) -> Decimal:
        return self.up if direction is Direction.UP else self.down

    def bears_out(self, listing: Listing, direction: Direction) -> bool:
        """Whether its points together claim no more than it showed."""
        claimed = sum(listing.cb(ean, direction) for ean in self.eans)
        return 0 < claimed <= self.result(direction)


def check_raises(
    before: Listing, after: Listing, tests: Sequence[PassedTest], reference: str = ""
) -> Iterator[Violation]:
    """A test held elsewhere is named by `reference`, and then Elia vouches for the figures."""
    if reference.strip():
        return
    for direction in Direction:
        proofs = [test for test in tests if test.bears_out(after, direction)]
        old, new = before.afrr_max(direction), after.afrr_max(direction)
        if new - old > sum(test.result(direction) for test in proofs):
            yield RAISED.broken(
                f"aFRR max {direction} grows from {plain(old)} to {plain(new)} MW {_REMEDY}"
            )
        proven = {ean for test in proofs for ean in test.eans}
        for index, point in enumerate(after.points.values()):
            old, new = before.cb(point.ean, direction), point.cb(direction)
            if new > old and point.ean not in proven:
                yield RAISED.broken(
                    f"The cb {direction} of {point} grows from {plain(old)} to {plain(new)} MW "
                    f"{_REMEDY}",
                    index=index,
                )


def used_by(before: Listing, after: Listing, tests: Sequence[PassedTest]) -> list[PassedTest]:
    """The tests whose results that change takes up."""

    def grows(test: PassedTest, direction: Direction) -> bool:
        return after.afrr_max(direction) > before.afrr_max(direction) or any(
            after.cb(ean, direction) > before.cb(ean, direction) for ean in test.eans
        )

    return [t for t in tests if any(t.bears_out(after, d) and grows(t, d) for d in Direction)]


def with_result(listing: Listing, test: PassedTest) -> Listing:
    """The test's MW, shared among its points by their maxima, replace their earlier cbs."""
    tested = [ean for ean in listing.points if ean in test.eans]
    for direction in Direction:
        room = sum((listing.points[ean].maximum(direction) for ean in tested), ZERO)
        left = min(test.result(direction), room)
        if not left:
            continue
        others = sum(p.cb(direction) for p in listing.points.values() if p.ean not in test.eans)
        earlier = sum(listing.cb(ean, direction) for ean in tested)
        # After a cut for failed availability tests, aFRR max is less than the sum of the cbs.
        counted = min(earlier, max(ZERO, listing.afrr_max(direction) - others))
        listing = listing.moved(**{str(direction): left - counted})
        for ean in tested:
            point = listing.points[ean]
            maximum = point.maximum(direction)
            share = (left * maximum / room).quantize(KILOWATT, ROUND_DOWN) if room else ZERO
            left, room = left - share, room - maximum
            point = replace(point, last_prequalification=test.passed_on)
            listing = listing.with_point(point.with_cb(direction, share))
    return listing
