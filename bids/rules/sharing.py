"""What bids that share delivery points can deliver together."""

from collections import defaultdict, deque
from collections.abc import Iterable, Mapping
from decimal import Decimal
from itertools import pairwise

from bids.rules.bid import Points


def deliverable(bids: Iterable[tuple[Points, int]], maxima: Mapping[str, Decimal]) -> list[Decimal]:
    """Each bid's MW, where earlier bids are served first but move over if they can."""
    network = _Network(maxima)
    return [network.serve(points, volume) for points, volume in bids]


class _Network:
    """A maximum flow from bids to points, grown one bid at a time."""

    def __init__(self, maxima: Mapping[str, Decimal]) -> None:
        self._spare = defaultdict(Decimal, maxima)
        self._taken: dict[str, dict[Points, Decimal]] = defaultdict(lambda: defaultdict(Decimal))

    def serve(self, points: Points, volume: int) -> Decimal:
        served = Decimal(0)
        while served < volume and (path := self._path_to_spare(points)):
            served += self._push(path, volume - served)
        return served

    def _path_to_spare(self, points: Points) -> list[tuple[Points, str]]:
        """Steps of a bid and the point that it takes; each frees the point of the step before."""
        queue = deque([(points, ean)] for ean in points)
        seen = set(points)
        while queue:
            path = queue.popleft()
            ean = path[-1][1]
            if self._spare[ean] > 0:
                return path
            for other, taken in self._taken[ean].items():
                fresh = [each for each in other if taken > 0 and each not in seen]
                seen.update(fresh)
                queue.extend([*path, (other, each)] for each in fresh)
        return []

    def _push(self, path: list[tuple[Points, str]], wanted: Decimal) -> Decimal:
        freed = [(bid, ean) for (_, ean), (bid, _) in pairwise(path)]
        last = path[-1][1]
        amount = min(wanted, self._spare[last], *(self._taken[ean][bid] for bid, ean in freed))
        for bid, ean in path:
            self._taken[ean][bid] += amount
        for bid, ean in freed:
            self._taken[ean][bid] -= amount
        self._spare[last] -= amount
        return amount
