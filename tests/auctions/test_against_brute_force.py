from collections import Counter
from decimal import Decimal
from random import Random

from afrr.direction import Direction
from auctions.rules.award import clear
from auctions.rules.bids import AllCctuBid, SingleCctuBid, Volumes
from auctions.rules.figures import AuctionFigures
from tests.auctions.brute_force import BruteForce

# Few prices make ties. The last list has the largest prices that are allowed, a cent apart.
PRICES = (
    [100],
    [150],
    [100, 200],
    [0, 100, 110],
    range(95, 126),
    [1_499_998, 1_499_999, 1_500_000],
)


def small_auction(seed):
    random = Random(seed)
    prices = random.choice(PRICES)
    orders = iter(random.sample(range(200), 200))
    whole_day = [
        (next(orders), bsp, up, down, random.choice(prices), random.choice(prices))
        for bsp in "abcd"[: random.randint(2, 4)]
        for _ in range(random.randint(1, 4))
        for up, down in [(random.randint(0, 3), random.randint(0, 3))]
        if up or down
    ]
    singles = [
        (
            next(orders),
            random.choice("abe"),
            cctu,
            side,
            random.randint(1, 2),
            random.choice(prices),
        )
        for side in (0, 1)
        for layers in [random.randint(0, 2)]
        for cctu in range(1, 7)
        for _ in range(layers + (random.random() < 0.2))
    ]
    need = (random.randint(1, 7), random.randint(0, 7))
    rc = (random.choice([100, 120, 120]), random.choice([110, 120]))
    return whole_day, singles, need, rc, random.choice([100, 102, 105, 120]), random.random() < 0.5


def our_award(whole_day, singles, need, rc, tdc, top_up):
    sides = list(Direction)
    bids = [AllCctuBid(*terms, bsp, order) for order, bsp, *terms in whole_day]
    bids += [SingleCctuBid(c, sides[s], mw, p, bsp, order) for order, bsp, c, s, mw, p in singles]
    figures = AuctionFigures(
        rc_factor_up=Decimal(rc[0]), rc_factor_down=Decimal(rc[1]), tdc_factor=Decimal(tdc)
    )
    outcome = clear(bids, Volumes(*need), figures, top_up=top_up, seconds=60)
    won = {bid.order: mw for bid, mw in outcome.singles_won().items()}
    return {bid.order for bid in outcome.final.all_cctu}, won


def test_a_thousand_small_auctions_are_awarded_as_by_brute_force():
    seen = Counter()
    for seed in range(1000):
        auction = small_auction(seed)
        reference = BruteForce(*auction)
        assert our_award(*auction) == reference.award(), f"seed {seed}"
        seen.update(reference.seen)
    for path in ("step 5", "shortage", "top-up", "volume", "bsps", "spread", "earliest"):
        assert seen[path] >= 20, (path, seen)
