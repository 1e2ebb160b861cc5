"""Annex 10 and BR 12.5, one bid and one step at a time. It shares no code with the product."""

from itertools import groupby


def tiers_of(bids, sign):
    """The available bids of one direction, in merit order, with equal prices together."""
    direction = "up" if sign > 0 else "down"
    own = [b for b in bids if b.direction == direction and b.available and b.volume]
    own.sort(key=lambda bid: sign * bid.price_cents)
    tiers = [list(tier) for _, tier in groupby(own, key=lambda bid: bid.price_cents)]
    return [(sum(bid.volume for bid in tier), tier) for tier in tiers]


def walk(tiers, wanted):
    chosen = {}
    for volume, tier in tiers:
        if wanted <= 0:
            break
        for bid in tier:
            chosen[bid.id] = min(wanted, volume) * bid.volume / volume
        wanted -= volume
    return chosen


def select(tiers, wanted, mode, need):
    if mode == "merit-order":
        return walk(tiers, wanted)
    if mode == "capped":
        return walk(tiers, min(wanted, need))
    within_need = walk(tiers, need)
    total = sum(within_need.values())
    return {name: volume * min(wanted / total, 1) for name, volume in within_need.items()}


def ramp(bid, reference, goal):
    fat = bid.fat_activation if abs(goal) >= abs(reference) else bid.fat_deactivation
    if fat == 0:
        return goal
    rate = bid.volume / (fat * 15)
    if abs(goal - reference) <= rate + 1e-9:
        return goal
    return min(reference + rate, goal) if goal >= reference else max(reference - rate, goal)


def quarter_hour(bids, targets, ended, mode="merit-order", need=None):
    """Each bid's aFRR Requested per step. `ended` is the quarter-hour before's last step."""
    tiers = {sign: tiers_of(bids, sign) for sign in (1, -1)}
    places = {(bid.bsp, bid.group, str(bid.direction)): bid for bid in bids}
    last, linked = {}, {}
    for (bsp, group, direction), bid in places.items():
        last[bid.id] = max(-bid.volume, min(ended.get((bsp, group, direction), 0), bid.volume))
        other = places.get((bsp, group, "down" if direction == "up" else "up"))
        linked[bid.id] = other.id if other else None
    requested = {bid.id: [] for bid in bids}
    for target in targets:
        sign = 1 if target > 0 else -1
        chosen = select(tiers[sign], abs(target), mode, need)
        now = {}
        for bid in bids:
            if linked[bid.id] is not None and last[linked[bid.id]] != 0:
                now[bid.id] = 0
            else:
                now[bid.id] = ramp(bid, last[bid.id], sign * chosen.get(bid.id, 0))
            requested[bid.id].append(now[bid.id])
        last = now
    return requested, {place: last[bid.id] for place, bid in places.items()}
