"""A small market written straight from the contract. It imports nothing of the platform.

Each BSP has two bid groups in one providing group, each on one pg point of 30 MW.
"""

from collections import Counter
from dataclasses import dataclass, replace
from datetime import timedelta

MINUTE = timedelta(minutes=1)
AFRR_MAX = 60


@dataclass(frozen=True)
class Bid:
    volume: int
    price: int
    contracted: bool
    at_gate: int | None = None
    pending: int | None = None
    withheld: bool = False


class Model:
    def __init__(self, now):
        self.now = now
        self.bids = {}
        """By (bsp, group, start, direction)."""
        self.owed = Counter()
        """By (bsp, start, direction)."""
        self.awarded = Counter()
        """By (start, direction)."""

    def is_firm(self, start):
        return self.now >= start - 25 * MINUTE

    def move_to(self, now):
        self.now = now
        for key, bid in self.bids.items():
            if now >= key[2]:
                self.bids[key] = replace(bid, pending=None)

    def acknowledge(self):
        for key, bid in self.bids.items():
            if bid.pending is not None:
                self.bids[key] = replace(bid, volume=bid.pending, pending=None)

    def submit(self, rows):
        """Whether it is accepted. `rows` maps a place to (volume, price, contracted, reason)."""
        after = dict(self.bids)
        for key, row in rows.items():
            apply = self._after_the_gate if self.is_firm(key[2]) else self._before_the_gate
            if not apply(after, key, *row):
                return False
        totals = Counter()
        for (bsp, _, start, direction), bid in after.items():
            totals[bsp, start, direction] += bid.volume
        if max(totals.values(), default=0) > 50:
            return False
        self.bids = after
        return True

    def _before_the_gate(self, book, key, volume, price, contracted, reason):
        if volume == 0:
            book.pop(key, None)
            return True
        book[key] = Bid(volume, price, contracted)
        return volume <= 30 and not (contracted and key[3] == "up" and price > 1000)

    def _after_the_gate(self, book, key, volume, price, contracted, reason):
        if (bid := book.get(key)) is None:
            return volume == 0
        if (price, contracted) != (bid.price, bid.contracted):
            return False
        if volume in (bid.volume, bid.at_gate, bid.pending):
            return True
        book[key] = replace(bid, at_gate=bid.at_gate or bid.volume, pending=volume)
        fits = reason == "forced-outage" or (reason == "intraday-trade" and not contracted)
        return fits and volume < bid.volume and self.now < key[2] - 5 * MINUTE

    def withhold(self, key):
        bid = self.bids[key]
        if not self.is_firm(key[2]) or self.now >= key[2] + 15 * MINUTE or bid.withheld:
            return False
        self.bids[key] = replace(bid, withheld=True)
        return True

    def award(self, bsp, starts, direction, volume):
        for start in starts:
            self.owed[bsp, start, direction] += volume
            self.awarded[start, direction] += volume

    def transfer(self, giver, taker, starts, direction, volume):
        if self.now >= starts[0] - 30 * MINUTE or any(
            self.owed[giver, start, direction] < volume
            or self.owed[taker, start, direction] + volume > AFRR_MAX
            for start in starts
        ):
            return False
        for start in starts:
            self.owed[giver, start, direction] -= volume
            self.owed[taker, start, direction] += volume
        return True

    def made_available(self, bsp, start, direction):
        offered = sum(
            bid.volume
            for (owner, _, *slot), bid in self.bids.items()
            if (owner, *slot) == (bsp, start, direction) and bid.contracted and not bid.withheld
        )
        return min(offered, self.owed[bsp, start, direction])
