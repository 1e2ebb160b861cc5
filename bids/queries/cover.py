"""What each BSP owes, offers and makes available."""

from collections import Counter
from datetime import date, datetime, timedelta

from afrr.direction import Direction
from afrr.market_time import day_period, quarter_hours
from afrr.queries.parameters import load_parameters
from bids.queries.book import bids_between
from bids.rules.cover import Cover, counted_volume, volume_in_grace
from bids.rules.limits import Limits
from transfers.queries.obligations import obligations
from transfers.rules.obligations import Obligation

Key = tuple[int, datetime, Direction]
_NONE = Obligation(0, 0)


def covers(
    start: datetime, end: datetime, bsp_id: int | None = None, as_of: datetime | None = None
) -> list[Cover]:
    """Wherever there is an obligation or a contracted bid."""
    limits = load_parameters().of(Limits)
    offered: Counter[Key] = Counter()
    in_grace: Counter[Key] = Counter()
    for bid in bids_between(start, end, bsp_id, as_of=as_of, withdrawn=True, contracted=True):
        key = (bid.bsp_id, bid.start, bid.direction)
        offered[key] += counted_volume(bid)
        if bid.outage_volume:
            grace = timedelta(hours=limits.at(bid.start).outage_grace_hours)
            in_grace[key] += volume_in_grace(bid, grace)
    owed = obligations(start, end, bsp_id, as_of)
    found = []
    for key in sorted({*owed, *offered}, key=lambda key: (key[0], key[1], -key[2].sign)):
        due = owed.get(key, _NONE)
        found.append(Cover(*key, due.awarded, due.transferred, offered[key], in_grace[key]))
    return found


def covers_of_day(day: date, bsp_id: int) -> list[Cover]:
    """One for every quarter-hour and direction."""
    found = {(cover.start, cover.direction): cover for cover in covers(*day_period(day), bsp_id)}
    return [
        found.get((start, direction)) or Cover(bsp_id, start, direction)
        for start in quarter_hours(day)
        for direction in Direction
    ]
