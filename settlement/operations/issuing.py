"""Issuing a statement, and correcting it by a new version (II.18.1)."""

from collections.abc import Iterator
from datetime import datetime

from django.db import transaction

from afrr import audit, clock
from afrr.actors import CONTRACT_MANAGERS, Actor
from afrr.models import Bsp
from afrr.notify import notify
from afrr.queries.parameters import load_parameters
from afrr.refusals import Conflict, Rule, Violation, refuse_if
from settlement.formats.records import encode
from settlement.models import Statement, StatementDay
from settlement.operations.consequences import draw_consequences
from settlement.operations.settling import lock_statements
from settlement.queries.capacity import unjudged_tests
from settlement.queries.statements import Account, as_issued, provisional, versions
from settlement.rules.disputes import closes_at
from settlement.rules.figures import SettlementFigures
from settlement.rules.month import Month

MONTH_OPEN = Rule("month-open", "II.18.1")
SETTLING = Rule("settlement-running", "Decision")
TEST_UNJUDGED = Rule("test-unjudged", "II.14.10")
CORRECTION_REASON = Rule("correction-reason", "Decision", "reason")


def obstacles(account: Account, now: datetime) -> Iterator[Violation]:
    """What keeps a provisional statement from being issued."""
    month = account.month
    if now < month.end:
        yield MONTH_OPEN.broken(f"{month.name} has not ended yet.")
    if account.progress and (waiting := account.progress.waiting):
        yield SETTLING.broken(f"{waiting} of its days still wait to be settled.")
    if unjudged_tests(account.bsp.pk, month.start, month.end):
        yield TEST_UNJUDGED.broken("An availability test of that month is not judged yet.")
    yield from (gap.violation() for gap in account.gaps if gap.blocks_issue)


def differs(account: Account, issued: Statement) -> bool:
    before = as_issued(issued)
    return (before.reckoning, before.settled_days) != (account.reckoning, account.settled_days)


@transaction.atomic
def issue_statement(*, actor: Actor, bsp: Bsp, month: Month, reason: str = "") -> Statement:
    actor.require(CONTRACT_MANAGERS, to_write=True)
    lock_statements(bsp.pk)
    now = clock.hold()
    account = provisional(bsp, month, now)
    refuse_if(obstacles(account, now), f"The statement of {month.name} cannot be issued yet")
    if (last := versions(bsp, month).last()) is not None:
        if not differs(account, last):
            raise Conflict(f"Nothing has changed since version {last.version} was issued.")
        if not reason.strip():
            refuse_if([CORRECTION_REASON.broken("Say why the statement is corrected.")])

    statement = _write(account, 1 + (last.version if last else 0), reason.strip(), now)
    audit.record(
        actor,
        "statement.issued",
        f"{month} version {statement.version}",
        now=now,
        bsp_id=bsp.pk,
        before=last and last.lines,
        after=statement.lines,
    )
    draw_consequences(actor, statement, account.reckoning, now)
    _announce(account, statement)
    return statement


def _write(account: Account, version: int, reason: str, now: datetime) -> Statement:
    days = load_parameters().of(SettlementFigures).at(now).dispute_days
    statement = Statement.objects.create(
        bsp=account.bsp,
        month=account.month.first,
        version=version,
        issued_at=now,
        disputes_close_at=closes_at(now, days),
        reason=reason,
        reckoning=encode(account.reckoning),
        lines={line.value: str(amount) for line, amount in account.amounts.lines.items()},
        baseline_conforms=account.reckoning.baseline_conforms,
    )
    StatementDay.objects.bulk_create(
        StatementDay(statement=statement, settled_id=pk) for pk in account.settled_days.values()
    )
    return statement


def _announce(account: Account, statement: Statement) -> None:
    what = "issued" if statement.version == 1 else f"corrected in version {statement.version}"
    notify(
        account.bsp.pk,
        "statement-issued",
        f"Your statement of {account.month.name} is {what}, with a total of "
        f"{account.amounts.total} €. You can dispute it up to and including "
        f"{statement.last_day_to_dispute}.",
        now=statement.issued_at,
        data={"month": str(account.month), "version": statement.version},
        link=f"/statements/{account.month}",
    )
