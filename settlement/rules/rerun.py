"""A quarter-hour worked out again from the bids as submitted (BR 12.7, Annex 14.A)."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from itertools import pairwise

import numpy as np

from activation.rules.records import Activated, Control, recalculate
from activation.rules.requested import Carry, Link, Offer, marginal_price_cents
from activation.rules.steps import WATTS_PER_MW
from afrr.market_time import STEPS_PER_QUARTER_HOUR
from settlement.rules.prices import INVALID
from settlement.rules.steps import Whole

Lists = Mapping[int, Sequence[Offer]]
"""By the time step from which they hold, as a bid can become unavailable in any of them."""


def rerun(
    control: Control, lists: Lists, carry: Carry, zeroed_from: Mapping[str, int]
) -> list[Activated]:
    bids: dict[Link, Activated] = {}
    for part, offers, last in _parts(control, lists):
        found = recalculate(part, offers, carry, zeroed_from)
        carry = {
            bid.offer.link: abs(int(bid.requested[last])) / WATTS_PER_MW
            for bid in found
            if bid.requested[last]
        }
        for bid in found:
            if (known := bids.setdefault(bid.offer.link, bid)) is not bid:
                known.selected |= bid.selected
                known.requested += bid.requested
    return list(bids.values())


def local_marginal_prices(control: Control, lists: Lists) -> Whole:
    """In cents, for each step in the direction of its control target."""
    cents = np.full(STEPS_PER_QUARTER_HOUR, np.nan)
    for part, offers, _ in _parts(control, lists):
        for regime, steps in part.regimes():
            cents[steps] = marginal_price_cents(offers, part.target[steps] / WATTS_PER_MW, regime)
    return np.asarray(np.nan_to_num(cents, nan=INVALID), dtype=np.int64)


def _parts(control: Control, lists: Lists) -> Iterator[tuple[Control, Sequence[Offer], int]]:
    """For each list: the control with only that list's steps reported, and the last of them."""
    for first, end in pairwise([*sorted(lists), STEPS_PER_QUARTER_HOUR]):
        own = [each if first <= step < end else None for step, each in enumerate(control.settings)]
        yield replace(control, settings=own), lists[first], end - 1
