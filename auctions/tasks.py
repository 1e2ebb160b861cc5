"""The auction's deadlines. They are on the slow queue, as no gate may wait for a solver."""

from collections.abc import Callable
from datetime import date, datetime, timedelta
from functools import partial

from afrr import clock
from afrr.deadlines import handles
from afrr.jobs import Job, Queue, register
from afrr.market_time import DAY, day_of
from afrr.models import Deadline
from afrr.queries.parameters import load_parameters
from auctions.operations import telling, watching
from auctions.operations.closing import close_auction, give_up
from auctions.operations.fallback import AWARD, CLOSURE, round_awaited
from auctions.queries.calendar import auction_of
from auctions.rules.calendar import closure, volumes_due
from auctions.rules.figures import AuctionFigures

# Where a BSP stands at 15:00 depends on the morning's award, also when both are caught up.
_WAITING = ("obligation-status",)
# The next day's closure is set only once this one is done, so it cannot be tried without end.
_MOST_TRIES = 5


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


@handles(AWARD, queue=Queue.SLOW)
@handles(CLOSURE, queue=Queue.SLOW, following=partial(_next, closure), precedes=_WAITING)
def award(deadline: Deadline) -> None:
    if (round := round_awaited(deadline)) is None:
        return
    if deadline.failures < _MOST_TRIES:
        close_auction(round.day, round.number)
    else:
        give_up(round.day, round.number, f"It broke off {_MOST_TRIES} times: {deadline.error}.")


# On the other queue, as it must speak when the slow one is stuck.
register(Job("watch-awards", Queue.GATE, watching.is_due, watching.alert_if_late))
