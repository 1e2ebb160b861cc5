"""One quarter-hour of Annex 10.B in exact fractions. It shares no code with the platform."""

from fractions import Fraction

SIGNS = {"up": 1, "down": -1}


def selected_volumes(bids, target):
    """BR 12.5: the merit order up to the target, with equal prices pro rata."""
    sign, left, taken = (1 if target > 0 else -1), abs(target), {}
    listed = {key: bid for key, bid in bids.items() if SIGNS[key[3]] == sign}
    for price in sorted({bid["price"] for bid in listed.values()}, reverse=sign < 0):
        tier = {key: bid["volume"] for key, bid in listed.items() if bid["price"] == price}
        share = min(Fraction(left, sum(tier.values())), 1)
        taken |= {key: share * volume for key, volume in tier.items() if share}
        left -= min(left, sum(tier.values()))
    return taken


def activate(bids, targets, earlier):
    """Each bid's MW in each step, kept to the watt, and the bids that were selected."""
    last = {
        key: min(abs(earlier.get((key[0], key[1] - 1, *key[2:]), [0])[-1]), bid["volume"])
        for key, bid in bids.items()
    }
    requested, selected = {key: [] for key in bids}, set()
    for target in targets:
        goals = selected_volumes(bids, target)
        selected |= goals.keys()
        last = {key: _next(key, bid, goals.get(key, 0), last) for key, bid in bids.items()}
        for key, mw in last.items():
            requested[key].append(SIGNS[key[3]] * round(Fraction(mw), 6))
    return requested, selected


def _next(key, bid, goal, last):
    if last.get((*key[:3], "down" if key[3] == "up" else "up")):
        return 0
    fat = bid["fats"][0 if goal >= last[key] else 1]
    rate = bid["volume"] / (fat * 15) if fat else bid["volume"]
    return min(last[key] + rate, goal) if goal >= last[key] else max(last[key] - rate, goal)
