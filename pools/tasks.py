from datetime import date

from afrr import clock
from afrr.deadlines import handles
from afrr.jobs import Queue
from afrr.models import Deadline
from pools.operations.declarations import DECLARATION_ENDING, warn_of_declarations
from pools.operations.updates import DECISION_DUE, remind_of_decision
from pools.queries.updates import pending_updates


@handles(DECLARATION_ENDING, queue=Queue.SLOW)
def declaration_ending(deadline: Deadline) -> None:
    bsp_id, last_day = deadline.key.split()
    warn_of_declarations(int(bsp_id), date.fromisoformat(last_day), clock.now())


@handles(DECISION_DUE, queue=Queue.SLOW)
def decision_due(deadline: Deadline) -> None:
    if update := pending_updates().filter(public_id=deadline.key).first():
        remind_of_decision(update, deadline.due_at)
