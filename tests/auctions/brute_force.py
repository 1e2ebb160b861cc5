"""Annex 7.D and 7.E as they are written, by trying every selection. It imports nothing of ours.

An all-CCTU bid is (order, bsp, up, down, price up, price down) and a single-CCTU bid is
(order, bsp, cctu, side, volume, price), with side 0 for up and prices in cents.
"""

from collections import Counter
from decimal import ROUND_HALF_UP, Decimal
from fractions import Fraction
from itertools import product

SIDES = (0, 1)
CRITERIA = ("coverage", "cost", "volume", "bsps", "spread", "earliest")


class BruteForce:
    def __init__(self, whole_day, singles, need, rc, tdc, top_up):
        self.need, self.rc, self.tdc, self.top_up = need, rc, tdc, top_up
        self.seen = set()
        self.ranked = {
            (side, cctu): [
                bid
                for bid in sorted(singles, key=lambda bid: (bid[5], bid[0]))
                if bid[2:4] == (cctu, side)
                for _ in range(bid[4])
            ]
            for side in SIDES
            for cctu in range(1, 7)
        }
        self.virtual = [self._virtual(side) for side in SIDES]
        owners = sorted({bid[1] for bid in whole_day})
        choices = [[None, *(bid for bid in whole_day if bid[1] == owner)] for owner in owners]
        self.picks = [[bid for bid in pick if bid] for pick in product(*choices)]

    def _virtual(self, side):
        made = []
        while all(len(self.ranked[side, cctu]) > len(made) for cctu in range(1, 7)):
            parts = [self.ranked[side, cctu][len(made)] for cctu in range(1, 7)]
            mean = Decimal(sum(part[5] for part in parts)) / 6
            made.append((int(mean.quantize(1, ROUND_HALF_UP)), max(part[0] for part in parts)))
        return made

    def _volume(self, selection, side):
        return selection[1][side] + sum(bid[2 + side] for bid in selection[0])

    def _cost(self, selection, sides=SIDES):
        return sum(
            sum(price for price, _ in self.virtual[side][: selection[1][side]])
            + sum(bid[2 + side] * bid[4 + side] for bid in selection[0])
            for side in sides
        )

    def _score(self, selection, criterion):
        bids, counts = selection
        shares = [mw for mw in [*counts, *(bid[2] + bid[3] for bid in bids)] if mw]
        match criterion:
            case "coverage":
                return -sum(min(self._volume(selection, side), self.need[side]) for side in SIDES)
            case "cost":
                return self._cost(selection)
            case "volume":
                return -sum(shares)
            case "bsps":
                return -len(shares)
            case "spread":
                return sum(mw * mw for mw in shares)
        times = [(bid[0], 0) for bid in bids]
        times += [(self.virtual[side][n][1], n) for side in SIDES for n in range(counts[side])]
        return [*sorted(times), (float("inf"), 0)]

    def _best(self, selections):
        for criterion in CRITERIA:
            scores = [self._score(selection, criterion) for selection in selections]
            least = min(scores)
            if least != max(scores):
                self.seen.add(criterion)
            selections = [s for s, score in zip(selections, scores, strict=True) if score == least]
        (only,) = selections
        return only

    def _optimise(self, kept):
        counts = product(*(range(kept[side], len(self.virtual[side]) + 1) for side in SIDES))
        return self._best(list(product(self.picks, counts)))

    def _step3(self, first, side):
        count, volume = first[1][side], self._volume(first, side)
        for price, _ in self.virtual[side][count:]:
            if count >= self.need[side] or not volume:
                break
            if price <= Fraction(self._cost(first, [side]), volume) * self.rc[side] / 100:
                count += 1
        return count

    def _steps(self):
        first = self._optimise((0, 0))
        held = [self._step3(first, side) for side in SIDES]
        cap = Fraction(self._cost(first) * self.tdc, 100)
        if self._cost(second := self._optimise(held)) <= cap:
            return second
        self.seen.add("step 5")
        spare = [held[side] - first[1][side] for side in SIDES]
        for removed in range(1, sum(spare) + 1):
            splits = [(up, removed - up) for up in range(removed + 1)]
            tried = [
                self._optimise((held[0] - up, held[1] - down))
                for up, down in splits
                if up <= spare[0] and down <= spare[1]
            ]
            if fitting := [each for each in tried if self._cost(each) <= cap]:
                return self._best([e for n, e in enumerate(fitting) if e not in fitting[:n]])
        raise AssertionError("Step 5 did not end.")

    def award(self):
        """The orders of the all-CCTU winners, and the MW won by each single-CCTU bid."""
        final = self._steps()
        won = Counter()
        for (side, _), ranking in self.ranked.items():
            taken = final[1][side]
            if (missing := self.need[side] - self._volume(final, side)) > 0:
                self.seen.add("shortage")
                if self.top_up and ranking[taken:]:
                    self.seen.add("top-up")
                    taken += missing
            won.update(bid[0] for bid in ranking[:taken])
        return {bid[0] for bid in final[0]}, dict(won)
