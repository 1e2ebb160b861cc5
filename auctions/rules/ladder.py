"""The all-CCTU bids that it takes to offer given volumes (Annex 7.C, Table 2)."""

from auctions.rules.bids import Volumes


def smallest_ladder(top: Volumes, step: int) -> list[Volumes]:
    ups, downs = _rungs(top.up, step), _rungs(top.down, step)
    return [Volumes(up, down) for up in ups for down in downs if up or down]


def ladder_size(top: Volumes, step: int) -> int:
    return len(_rungs(top.up, step)) * len(_rungs(top.down, step)) - 1


def _rungs(volume: int, step: int) -> list[int]:
    return [*range(0, volume, step), volume]
