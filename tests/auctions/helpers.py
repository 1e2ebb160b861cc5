"""Bids in the API's form, and the contract's examples."""

from datetime import date

from afrr.market_time import DAY, at
from tests.support.pools import give_pool, point

TUESDAY = date(2027, 3, 2)
AUCTION = f"/auctions/{TUESDAY}"

TABLE_3 = [
    (0, 5, "0", "3"),
    (0, 10, "0", "2"),
    (0, 14, "0", "1.8"),
    (5, 0, "5.1", "0"),
    (5, 5, "4.5", "2.5"),
    (5, 10, "3.2", "2"),
    (5, 14, "2.4", "1.5"),
    (10, 0, "4.2", "0"),
    (10, 5, "3.5", "2"),
    (10, 10, "3.4", "1.8"),
    (10, 14, "3.2", "1.7"),
    (15, 0, "3.8", "0"),
    (15, 5, "3.4", "1.8"),
    (15, 10, "3.2", "1.7"),
    (15, 14, "3.1", "1.6"),
]
# Bids that give Figure 5's ranking, as (CCTU, MW, price).
PROVIDER_1 = [(1, 2, 5), (1, 2, 6), (2, 3, 5), (2, 1, 6), (5, 1, 5)]
PROVIDER_2 = [(2, 2, 10), (3, 4, 10), (4, 5, 10), (5, 4, 10), (6, 4, 10)]


def bidder(market, code="alder", up=50, down=50):
    """A BSP with a pool, and its client."""
    bsp = market.bsp(code)
    give_pool(market, bsp, point(bsp.pk, max_up=up, max_down=down))
    return bsp, market.api(bsp)


def ladder(*bids):
    return [dict(zip(("up", "down", "price_up", "price_down"), bid, strict=True)) for bid in bids]


def singles(*bids, direction="up"):
    return [{"cctu": c, "direction": direction, "volume": mw, "price": p} for c, mw, p in bids]


def all_day(volume, price, direction="up"):
    return singles(*((cctu, volume, price) for cctu in range(1, 7)), direction=direction)


def offer(api, all_cctu=(), single_cctu=(), day=TUESDAY, query=""):
    body = {"all_cctu": list(all_cctu), "single_cctu": list(single_cctu)}
    return api.put(f"/auctions/{day}/bids{query}", body)


def buy(market, up, down=0, day=TUESDAY):
    assert market.elia.put(f"/auctions/{day}", {"up": up, "down": down}).status_code == 200


def close(market, day=TUESDAY, hour=9):
    market.move_to(at(day - DAY, hour))
    market.run_jobs("deadlines-slow")


def won(api, day=TUESDAY):
    awards = api.get(f"/auctions/{day}/result").json()["awards"]
    return [(a["bsp"], a["cctu"], a["direction"], a["volume"], a["price"]) for a in awards]
