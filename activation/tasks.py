from datetime import datetime, timedelta

from activation.operations.consequences import warn_of_expiries
from activation.operations.judging import JUDGE, judge_when_due
from activation.operations.prequalification import LAPSE, lapse
from afrr.deadlines import handles
from afrr.jobs import Queue
from afrr.market_time import DAY, at, day_of
from afrr.models import Deadline

_WARNING_HOUR = 8


@handles(JUDGE, queue=Queue.SLOW)
def judge(deadline: Deadline) -> None:
    judge_when_due(deadline.key)


@handles(LAPSE, queue=Queue.SLOW)
def lapse_prequalification(deadline: Deadline) -> None:
    lapse(deadline.key, deadline.due_at)


def _next_morning(after: datetime) -> datetime:
    morning = at(day_of(after), _WARNING_HOUR)
    return morning if morning > after else at(day_of(after) + DAY, _WARNING_HOUR)


@handles(
    "prequalification-expiry",
    queue=Queue.SLOW,
    following=_next_morning,
    stale_after=timedelta(hours=25),
)
def warn(deadline: Deadline) -> None:
    warn_of_expiries(deadline.due_at)
