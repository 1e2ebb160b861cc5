"""The jobs of this package, and the two Celery tasks: the sweep and the job that it finds due."""

import logging
from datetime import datetime
from functools import partial

from celery import shared_task

from afrr import deadlines
from afrr.jobs import JOBS, Job, Queue, register
from afrr.market_time import DAY, at, day_of
from afrr.models import Deadline
from afrr.operations import deliveries, mail, notices, tidying

logger = logging.getLogger(__name__)

# A nudge that waited this long is dropped: the sweep has sent a newer one if it is still due.
NUDGE_SECONDS = 10

for _queue in Queue:
    register(
        Job(
            f"deadlines-{_queue}",
            _queue,
            partial(deadlines.is_due, _queue),
            partial(deadlines.handle_due, _queue),
        )
    )
register(Job("notices", Queue.SLOW, notices.has_unrouted, notices.route_notices))
register(Job("mail", Queue.SLOW, lambda: mail.due_mail().exists(), mail.send_due_mail))
register(
    Job(
        "webhooks",
        Queue.SLOW,
        lambda: deliveries.due_deliveries().exists(),
        deliveries.send_due_deliveries,
    )
)


def _next_night(after: datetime) -> datetime:
    tonight = at(day_of(after), 4)
    return tonight if tonight > after else at(day_of(after) + DAY, 4)


@deadlines.handles("tidying", queue=Queue.SLOW, stale_after=DAY, following=_next_night)
def tidy(deadline: Deadline) -> None:
    tidying.tidy()


@shared_task(name="afrr.sweep", ignore_result=True)
def sweep(queue: str) -> None:
    """It runs on the queue that it sweeps, so a queue that is stuck gets no more nudges."""
    for job in [job for job in JOBS.values() if job.queue == queue]:
        try:
            due = job.is_due()
        except Exception:
            logger.exception("Could not tell whether %s is due", job.name)
            continue
        if due:
            run_job.apply_async((job.name,), queue=job.queue.value, expires=NUDGE_SECONDS)


@shared_task(name="afrr.run_job", ignore_result=True)
def run_job(name: str) -> None:
    JOBS[name].run()
