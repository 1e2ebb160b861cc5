from datetime import timedelta

from afrr import deadlines
from afrr.jobs import Job, Queue, register
from afrr.market_time import DAY, day_of
from afrr.models import Deadline
from settlement.operations import daily, marks, settling

register(Job("settle", Queue.SLOW, settling.anything_waits, settling.settle_waiting, shared=True))


@deadlines.handles("settle-day", queue=Queue.SLOW, following=daily.next_midnight)
def settle_the_day_that_ended(deadline: Deadline) -> None:
    marks.day_ended(day_of(deadline.due_at) - DAY, deadline.due_at)


@deadlines.handles(
    "provisional-statement",
    queue=Queue.SLOW,
    following=daily.next_morning,
    stale_after=timedelta(days=1),
)
def tell_of_yesterday(deadline: Deadline) -> None:
    daily.tell_of_faults(day_of(deadline.due_at) - DAY, deadline.due_at)
