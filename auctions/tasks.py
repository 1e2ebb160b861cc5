"""The auction's deadlines. They are on the slow queue, as no gate may wait for a solver."""

from collections.abc import Callable
from datetime import date, datetime, timedelta
from functools import partial

from afrr import clock
from afrr.deadlines import handles
from afrr.jobs import Queue
from afrr.market_time import DAY, day_of
from afrr.models import Deadline
from afrr.queries.parameters import load_parameters
from auctions.operations import telling
from auctions.operations.closing import close_auction
from auctions.operations.fallback import AWARD
from auctions.queries.calendar import auction_of
from auctions.rules.calendar import FIRST, closure, volumes_due
from auctions.rules.figures import AuctionFigures

# Where a BSP stands at 15:00 depends on the morning's award, also when both are caught up.
_WAITING = ("obligation-status",)


def _next(instant_for: Callable[[date, AuctionFigures], datetime], after: datetime) -> datetime:
    schedule = load_parameters().of(AuctionFigures)
    days = (day_of(after) + ahead * DAY for ahead in (1, 2))
    return next(due for day in days if (due := instant_for(day, schedule.on(day))) > after)


@handles(
    "auction-volumes",
    queue=Queue.SLOW,
    following=partial(_next, volumes_due),
    stale_after=timedelta(hours=2),
)
def remind_of_volumes(deadline: Deadline) -> None:
    first, now = auction_of(day_of(deadline.due_at) + DAY).first, clock.now()
    if first.need is None and now < first.closes_at:
        telling.volumes_missing(first, now)


@handles("auction-closure", queue=Queue.SLOW, following=partial(_next, closure), precedes=_WAITING)
def close_first_auction(deadline: Deadline) -> None:
    first = auction_of(day_of(deadline.due_at) + DAY).first
    # If the closing hour was put back meanwhile, the following deadline is the new closure.
    if first.ended is None and deadline.due_at >= first.closes_at:
        close_auction(first.day, FIRST)


@handles(AWARD, queue=Queue.SLOW)
def award(deadline: Deadline) -> None:
    day, number, _ = deadline.key.split("/")
    close_auction(date.fromisoformat(day), int(number))
