"""A bid group's default points. They may be set before the pool holds them, so most only warn."""

from collections.abc import Iterator
from datetime import datetime

from afrr.refusals import Rule, Violation
from bids.rules.bid import Points
from bids.rules.makeup import POINT_NOT_IN_POOL, check_in_pool, su_points_stand_alone
from pools.rules.history import PoolHistory

GROUP_NAME = Rule("group-name", "Decision")


def check_name(name: str, field: str) -> Violation | None:
    if 0 < len(name) <= 64 and name.isprintable() and name == name.strip() and "/" not in name:
        return None if name.strip(".") else GROUP_NAME.broken("A name needs a letter.", field=field)
    message = "A name has 1 to 64 printable characters, no slash, and no space at either end."
    return GROUP_NAME.broken(message, field=field)


def check_eans(points: Points) -> Iterator[Violation]:
    for ean in points:
        if not (len(ean) == 18 and ean.isascii() and ean.isdigit()):
            yield POINT_NOT_IN_POOL.broken(f"{ean!r} is not an EAN. Give all of its 18 digits.")


def check_default_points(points: Points, pools: PoolHistory, start: datetime) -> list[Violation]:
    """What a bid on these points would break, in the latest pool that is agreed."""
    pool = pools.at(pools.listings_from(start)[-1][0])
    known = [pool.points[ean] for ean in points if ean in pool.points]
    return [f for f in (*check_in_pool(points, pool), su_points_stand_alone(known)) if f]
