"""A statement: as it was issued, or provisional, from the inputs as they stand."""

import re
from collections.abc import Mapping
from dataclasses import dataclass
from datetime import date, datetime
from decimal import Decimal
from functools import cached_property

from django.db.models import QuerySet

from afrr.market_time import at, cctu_period, day_of, floor_quarter_hour
from afrr.models import Bsp
from afrr.queries.parameters import load_parameters
from afrr.refusals import NotFound
from settlement.formats.records import decode
from settlement.models import Consequence, Dispute, Statement
from settlement.queries import capacity
from settlement.queries.days import Progress, latest_days, progress, quarter_hours_of
from settlement.rules.energy_day import DaySummary, Settled
from settlement.rules.figures import SettlementFigures
from settlement.rules.gaps import Gap, gaps_in
from settlement.rules.invoice import InvoiceLine, invoice_lines
from settlement.rules.missing_mw import judge_tests
from settlement.rules.month import Month
from settlement.rules.statement import Amounts, Credit, Line, Reckoning

PROVISIONAL = "provisional"
VERSION = re.compile(r"^(provisional|[1-9][0-9]{0,5})$")


@dataclass(frozen=True)
class Account:
    """One BSP's month, with the way to each of its parts."""

    bsp: Bsp
    reckoning: Reckoning
    amounts: Amounts
    settled_days: Mapping[date, int]
    until: datetime
    issued: Statement | None = None
    progress: Progress | None = None

    @property
    def month(self) -> Month:
        return self.reckoning.month

    @property
    def version(self) -> str:
        return str(self.issued.version) if self.issued else PROVISIONAL

    @cached_property
    def gaps(self) -> list[Gap]:
        return gaps_in(self.reckoning.days.values())

    def is_open(self, now: datetime) -> bool:
        """To a dispute."""
        return self.issued is not None and now < self.issued.disputes_close_at

    def quarter_hours(self, day: date | None = None) -> list[Settled]:
        ids = self.settled_days.items()
        return quarter_hours_of(pk for each, pk in ids if day in (None, each))

    def consequences(self) -> list[Consequence]:
        drawn = Consequence.objects.filter(bsp=self.bsp, statement__month=self.month.first)
        return list(drawn.order_by("pk"))

    def invoice_lines(self) -> list[InvoiceLine]:
        before = versions(self.bsp, self.month)
        if self.issued:
            before = before.filter(version__lt=self.issued.version)
        corrected = before.last()
        return invoice_lines(self.month, self.amounts, amounts_of(corrected) if corrected else None)


def versions(bsp: Bsp, month: Month) -> QuerySet[Statement]:
    found = Statement.objects.filter(bsp=bsp, month=month.first)
    return found.defer("reckoning").order_by("version")


def amounts_of(statement: Statement) -> Amounts:
    return Amounts({line: Decimal(statement.lines[line]) for line in Line})


def account(bsp: Bsp, month: Month, now: datetime, version: str | None = None) -> Account:
    """The version that is named. With none, the last one issued, or else the provisional one."""
    if version == PROVISIONAL:
        return provisional(bsp, month, now)
    issued = versions(bsp, month)
    statement = (issued.filter(version=int(version)) if version else issued).last()
    if statement is not None:
        return as_issued(statement)
    if version:
        raise NotFound(f"The statement of {month.name} has no version {version}.")
    return provisional(bsp, month, now)


def as_issued(statement: Statement) -> Account:
    reckoning = decode(statement.reckoning, Reckoning)
    days = dict(statement.days.values_list("settled__day", "settled_id"))
    until = reckoning.month.end
    return Account(statement.bsp, reckoning, amounts_of(statement), days, until, statement)


def provisional(bsp: Bsp, month: Month, now: datetime) -> Account:
    # Read first, so that a day that is settled meanwhile can only be newer than this says.
    state = progress(month, now, bsp.pk)
    stored = list(latest_days(month, bsp.pk).values_list("day", "pk", "summary"))
    summaries = {day: decode(summary, DaySummary) for day, _, summary in stored}
    until = max(month.start, min(month.end, floor_quarter_hour(now)))
    reckoning = _reckon(bsp.pk, month, until, summaries)
    days = {day: pk for day, pk, _ in stored}
    return Account(bsp, reckoning, reckoning.amounts(), days, until, progress=state)


def _reckon(
    bsp_id: int, month: Month, until: datetime, days: Mapping[date, DaySummary]
) -> Reckoning:
    figures = load_parameters().of(SettlementFigures)
    first = capacity.look_back(month.first, month.last, figures)
    awards = capacity.awards_between(first, min(month.last, day_of(until)), bsp_id)
    shortfalls = capacity.shortfalls_between(bsp_id, at(first), until)
    outcomes = capacity.outcomes_before(bsp_id, until)
    begun = {
        award.block
        for award in awards
        if month.start <= cctu_period(award.block.day, award.block.cctu)[0] < until
    }
    earlier = (each.block for each in shortfalls if each.short and each.start < month.start)
    monthly = figures.on(month.first)
    return Reckoning(
        month,
        awards=tuple(award for award in awards if award.block in begun),
        other_awards=tuple(award for award in awards if award.block not in begun),
        short_blocks=tuple(capacity.priced_blocks(shortfalls, awards, figures, month.first)),
        earlier_short_blocks=tuple(dict.fromkeys(earlier)),
        excused=tuple(each for each in shortfalls if not each.short and each.start >= month.start),
        tests=tuple(judge_tests(outcomes, awards, figures, month.first)),
        days=days,
        discrepancy_factor=monthly.discrepancy_factor,
        least_baseline_quality=monthly.baseline_control_percent / 100,
        credits=_credits(bsp_id, month),
    )


def _credits(bsp_id: int, month: Month) -> tuple[Credit, ...]:
    granted = Dispute.objects.filter(bsp_id=bsp_id, statement__month=month.first, credit__gt=0)
    return tuple(
        Credit(Line(each.line), each.credit, each.answer) for each in granted.order_by("pk")
    )


def issued_statements() -> QuerySet[Statement]:
    return Statement.objects.select_related("bsp").defer("reckoning")


def disputes() -> QuerySet[Dispute]:
    return Dispute.objects.select_related("bsp", "statement").defer("statement__reckoning")
