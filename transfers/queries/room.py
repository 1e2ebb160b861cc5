from dataclasses import dataclass
from datetime import date

from afrr.direction import Direction
from afrr.market_time import CCTUS, cctu_period, day_period, quarter_hours_between
from pools.queries.history import pool_history
from transfers.queries.obligations import obligations
from transfers.rules.obligations import Obligation


@dataclass(frozen=True)
class Room:
    to_give: int
    to_take: int


def room_by_cctu(bsp_id: int, day: date) -> dict[int, list[Room]]:
    """What a BSP could transfer over each whole CCTU, up and then down."""
    start, end = day_period(day)
    history, held = pool_history(bsp_id, start), obligations(start, end, bsp_id)

    def room(cctu: int, direction: Direction) -> Room:
        starts = quarter_hours_between(*cctu_period(day, cctu))
        totals = {each: held.get((bsp_id, each, direction), Obligation()).total for each in starts}
        free = min(history.listing_at(each).afrr_max(direction) - totals[each] for each in starts)
        return Room(min(totals.values()), max(0, int(free)))

    return {cctu: [room(cctu, direction) for direction in Direction] for cctu in CCTUS}
