"""What an issued statement sets off: a lower aFRR max, or suspension from the auctions (II.17)."""

from datetime import date, datetime
from decimal import Decimal

from afrr import audit
from afrr.actors import Actor
from afrr.locks import lock_bsps
from afrr.market_time import add_working_days, at, day_of, label, rfc3339
from afrr.models import Suspension
from afrr.money import plain
from afrr.notify import notify
from afrr.queries.parameters import load_parameters
from pools.operations.adjustments import lower_afrr_max
from pools.queries.history import pool_history
from settlement.models import Consequence, Statement
from settlement.rules.baseline import suspends
from settlement.rules.figures import SettlementFigures
from settlement.rules.missing_mw import Outcome
from settlement.rules.month import Month
from settlement.rules.statement import Reckoning

Kind = Consequence.Kind


def draw_consequences(
    actor: Actor, statement: Statement, reckoning: Reckoning, now: datetime
) -> None:
    figures = load_parameters().of(SettlementFigures).at(now)
    day = add_working_days(day_of(now), figures.consequence_working_days)
    for test in reckoning.tests:
        if test.lowers_max_by:
            _lower_max(actor, statement, test.outcome, test.lowers_max_by, day)
    if month := _last_failed_baseline(statement, figures.failed_baseline_months):
        _suspend(actor, statement, month, figures.failed_baseline_months, day)


def _lower_max(actor: Actor, statement: Statement, test: Outcome, by: Decimal, day: date) -> None:
    bsp_id, direction = statement.bsp_id, test.direction
    cause = f"{direction} {rfc3339(test.start)}"
    if Consequence.objects.filter(bsp_id=bsp_id, kind=Kind.LOWER_MAX, cause=cause).exists():
        return
    before = pool_history(bsp_id).listing_at(at(day)).afrr_max(direction)
    # A pool keeps three decimals. The rest is let off.
    after = max(before - by.quantize(Decimal("0.001"), "ROUND_DOWN"), Decimal(0))
    reason = (
        f"The availability test at {label(test.start)} was a second failure in a row (II.17.5)."
    )
    if after < before:
        lower_afrr_max(
            actor=actor, bsp_id=bsp_id, direction=direction, to=after, reason=reason, day=day
        )
    message = (
        f"aFRR max {direction} goes from {plain(before)} to {plain(after)} MW on {day}. {reason}"
    )
    _record(statement, Kind.LOWER_MAX, cause, day, message)


def _last_failed_baseline(statement: Statement, months: int) -> Month | None:
    """The month that completes a run of failures since the last suspension, if one does."""
    bsp_id = statement.bsp_id
    issued = Statement.objects.filter(bsp_id=bsp_id).order_by("month", "version")
    earlier = Consequence.objects.filter(bsp_id=bsp_id, kind=Kind.SUSPENSION).order_by("cause")
    if cause := earlier.values_list("cause", flat=True).last():
        issued = issued.filter(month__gt=date.fromisoformat(f"{cause}-01"))
    verdicts = {
        Month.of(first): ok for first, ok in issued.values_list("month", "baseline_conforms")
    }
    if not verdicts:
        return None
    month, run = min(verdicts), []
    while month <= max(verdicts):
        # A month that is not issued yet breaks the run until it is.
        run.append(verdicts.get(month, True))
        if month >= statement.period and suspends(run, months):
            return month
        month += 1
    return None


def _suspend(actor: Actor, statement: Statement, month: Month, months: int, day: date) -> None:
    bsp_id, now = statement.bsp_id, statement.issued_at
    lock_bsps(bsp_id)
    reason = f"{months} baseline controls in a row failed, the last for {month.name} (II.17.1)"
    if not Suspension.objects.filter(bsp_id=bsp_id, auctions_only=True, end=None).exists():
        Suspension.objects.create(bsp_id=bsp_id, auctions_only=True, start=at(day), reason=reason)
    message = (
        f"You are suspended from the capacity auctions from {day}: {reason}. "
        "Pass a new baseline test to take part again."
    )
    _record(statement, Kind.SUSPENSION, str(month), day, message)
    after = {"reason": reason, "auctions_only": True, "from": day}
    audit.record(actor, "bsp.suspended", statement.bsp.code, now=now, bsp_id=bsp_id, after=after)
    notify(bsp_id, "suspension", message, now=now, link=f"/statements/{month}")


def _record(statement: Statement, kind: Kind, cause: str, day: date, message: str) -> None:
    Consequence.objects.create(
        bsp_id=statement.bsp_id,
        statement=statement,
        kind=kind,
        cause=cause,
        effective_on=day,
        message=message,
    )
