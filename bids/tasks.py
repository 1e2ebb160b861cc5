"""This app's jobs and deadlines."""

from collections.abc import Callable
from dataclasses import replace
from datetime import datetime, timedelta

from afrr.admission import observe
from afrr.deadlines import handles
from afrr.jobs import Job, Queue, register
from afrr.locks import sole_runner
from afrr.market_time import DAY, QUARTER_HOUR, at, day_of, floor_quarter_hour
from afrr.models import Deadline
from afrr.queries.parameters import load_parameters
from bids.operations import congestion_notices, cover_notices, freezing, sending, watching
from bids.operations.reductions import LAPSE, lapse_reductions
from bids.operations.withholding import JUSTIFICATION_REMINDER, remind_of_justification
from bids.rules.limits import Limits

SHORTFALL_LEADS = (timedelta(minutes=60), timedelta(minutes=15))


def _freeze_and_send() -> None:
    # Alone, or each sweep would park another process behind a freeze that waits for a writer.
    with sole_runner("freeze") as alone:
        if not alone:
            return
        watching.alert_if_late()
        freezing.catch_up()
    # At once, and not at the next sweep. A slow controller then holds up no later freeze.
    SEND.run()


register(Job("freeze", Queue.GATE, freezing.is_due, _freeze_and_send, shared=True))
SEND = register(Job("send", Queue.GATE, sending.is_due, sending.send_what_is_due))
register(Job("watch-lists", Queue.SLOW, watching.is_due, watching.alert_if_late))


@handles(LAPSE)
def lapse(deadline: Deadline) -> None:
    lapse_reductions(deadline.due_at)


@handles(JUSTIFICATION_REMINDER, queue=Queue.SLOW)
def remind(deadline: Deadline) -> None:
    remind_of_justification(int(deadline.key))


def _next_bids_due(after: datetime) -> datetime:
    limits = load_parameters().of(Limits)
    days = (day_of(after), day_of(after) + DAY)
    instants = (at(day, limits.on(day + DAY).contracted_bids_due_hour) for day in days)
    return next(instant for instant in instants if instant > after)


@handles("obligation-status", following=_next_bids_due, stale_after=timedelta(hours=33))
def tell_where_they_stand(deadline: Deadline) -> None:
    cover_notices.tell_where_they_stand(day_of(deadline.due_at) + DAY, deadline.due_at)


def _each_quarter_hour(
    kind: str,
    due_at: Callable[[datetime], datetime],
    handle: Callable[[datetime, datetime], None],
    stale_after: timedelta,
) -> None:
    """Call `handle(start, instant)` at `due_at(start)`, for every quarter-hour."""

    def first_due(instant: datetime) -> datetime:
        start = floor_quarter_hour(instant)
        while due_at(start) < instant:
            start += QUARTER_HOUR
        return start

    def following(after: datetime) -> datetime:
        return due_at(first_due(after + after.resolution))

    @handles(kind, following=following, stale_after=stale_after)
    def handle_deadline(deadline: Deadline) -> None:
        handle(first_due(deadline.due_at), deadline.due_at)


def _closure(start: datetime) -> datetime:
    return load_parameters().gates().closure(start)


def _notice_time(start: datetime) -> datetime:
    return congestion_notices.notice_time(start, load_parameters().of(Limits).at(start))


def _tell_of_supporting_points(start: datetime, now: datetime) -> None:
    congestion_notices.tell_of_supporting_points(start, replace(observe(), now=now))


def _warn_of_shortfalls(lead: timedelta) -> None:
    _each_quarter_hour(
        f"shortfall-in-{lead // timedelta(minutes=1)}",
        lambda start: _closure(start) - lead,
        lambda start, now: cover_notices.warn_of_shortfalls(start, lead, now),
        stale_after=QUARTER_HOUR,
    )


_each_quarter_hour(
    "filtered-bids", _notice_time, congestion_notices.tell_which_are_filtered, timedelta(minutes=25)
)
_each_quarter_hour("supporting-points", _closure, _tell_of_supporting_points, timedelta(minutes=40))
for _lead in SHORTFALL_LEADS:
    _warn_of_shortfalls(_lead)
