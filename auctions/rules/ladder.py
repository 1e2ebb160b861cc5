from auctions.rules.bids import Volumes


def smallest_ladder(top: Volumes, step: int) -> list[Volumes]:
    """The all-CCTU bids that it takes to offer `top`, in the order of Table 2 (Annex 7.C)."""
    ups, downs = ([*range(0, volume, step), volume] for volume in (top.up, top.down))
    return [Volumes(up, down) for up in ups for down in downs if up or down]
