"""Disputing an issued statement, and Elia's answer (II.18.2, II.18.3)."""

from datetime import date, datetime
from decimal import Decimal

from django.db import transaction

from afrr import audit, clock
from afrr.actors import CONTRACT_MANAGERS, TRADERS, Actor
from afrr.market_time import day_of
from afrr.models import Bsp
from afrr.notify import ELIA, notify
from afrr.refusals import Conflict, refuse_if
from settlement.models import Dispute
from settlement.operations.settling import lock_statements
from settlement.queries.statements import versions
from settlement.rules import disputes as rules
from settlement.rules.month import Month
from settlement.rules.statement import Line


@transaction.atomic
def raise_dispute(
    *,
    actor: Actor,
    month: Month,
    line: Line,
    reason: str,
    day: date | None = None,
    start: datetime | None = None,
) -> Dispute:
    """Against the last version: a whole line, or its part in one day or quarter-hour."""
    actor.require(TRADERS, to_write=True)
    bsp = Bsp.objects.get(pk=actor.own_bsp_id())
    lock_statements(bsp.pk)
    now = clock.hold()
    if (statement := versions(bsp, month).last()) is None:
        raise Conflict(
            f"The statement of {month.name} is provisional. Dispute it once it is issued."
        )
    day = day or (start and day_of(start))
    refuse_if(
        [
            rules.is_in_time(statement.disputes_close_at, now),
            rules.lies_in_the_month(month, day, start),
        ]
    )
    dispute = Dispute.objects.create(
        bsp=bsp, statement=statement, line=line, day=day, start=start, reason=reason, raised_at=now
    )
    after = {"month": str(month), "line": line, "day": day, "start": start, "reason": reason}
    audit.record(actor, "dispute.raised", str(dispute.public_id), now=now, after=after)
    message = f"{bsp.name} disputes “{dispute.title}” of {month.name}: {reason}"
    _tell(ELIA, "dispute-raised", message, dispute, now)
    return dispute


@transaction.atomic
def answer_dispute(
    *, actor: Actor, dispute: Dispute, upheld: bool, answer: str, credit: Decimal = Decimal(0)
) -> Dispute:
    """A credit, like a mended input, reaches the BSP in the statement's next version."""
    actor.require(CONTRACT_MANAGERS, to_write=True)
    lock_statements(dispute.bsp_id)
    now = clock.now()
    dispute.refresh_from_db()
    if dispute.status != Dispute.Status.OPEN:
        raise Conflict(f"This dispute was {dispute.status} already.")
    refuse_if([rules.credit_fits(upheld, credit)])
    dispute.status = Dispute.Status.UPHELD if upheld else Dispute.Status.REJECTED
    dispute.answer, dispute.credit, dispute.answered_at = answer, round(credit, 2), now
    dispute.save()
    audit.record(
        actor,
        f"dispute.{dispute.status}",
        str(dispute.public_id),
        now=now,
        bsp_id=dispute.bsp_id,
        after={"answer": answer, "credit": dispute.credit},
    )
    message = f"Elia has {dispute.status} your dispute of {dispute.month.name}: {answer}"
    _tell(dispute.bsp_id, "dispute-answered", message, dispute, now)
    return dispute


def _tell(bsp_id: int | None, kind: str, message: str, dispute: Dispute, now: datetime) -> None:
    data, link = {"dispute": dispute.public_id}, f"/disputes/{dispute.public_id}"
    notify(bsp_id, kind, message, now=now, data=data, link=link)
