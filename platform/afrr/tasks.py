"""The two Celery tasks: a sweep that beat fires, and the job that it finds due."""

import logging
from functools import partial

from celery import shared_task

from afrr import deadlines
from afrr.jobs import JOBS, Job, Queue, register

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
