"""From a statement's line down to its day and its quarter-hour."""

from datetime import date, datetime

from django.http import HttpRequest, HttpResponse

from afrr.charts import Chart, Series
from afrr.market_time import QUARTER_HOUR, day_of, rfc3339
from afrr.refusals import NotFound
from settlement.queries.statements import Account
from settlement.reports import capacity, energy
from settlement.reports.rows import volume
from settlement.reports.steps import StepRow, trace_of
from settlement.rules.explanations import BASELINE, EXPLANATIONS
from settlement.rules.month import Month
from settlement.rules.rounding import detail
from settlement.rules.statement import Line
from settlement.views.base import AccountPage

_HOW = {line.name.lower(): how for line, how in EXPLANATIONS.items()}


def _control(account: Account) -> dict[str, object]:
    """The month's figures behind the discrepancy incentive."""
    incentive = account.reckoning.discrepancy
    return {
        "factor": incentive.factor,
        "discrepancy": volume(incentive.discrepancy),
        "requested": volume(incentive.requested),
        "remuneration": detail(incentive.remuneration),
        "per_mwh": detail(incentive.per_mwh),
    }


def _check_within(month: Month, day: date) -> None:
    if Month.of(day) != month:
        raise NotFound(f"{day} is not in {month.name}.")


class LinePage(AccountPage):
    def get(self, request: HttpRequest, month: Month, name: str) -> HttpResponse:
        if name not in list(Line):
            raise NotFound("A statement has no such line.")
        line, account = Line(name), self.account(month)
        return self.show(
            "line",
            account,
            line=line,
            how=EXPLANATIONS[line],
            amount=account.amounts.lines[line],
            credits=[each for each in account.reckoning.credits if each.line is line],
            days=[(row, row.part(line)) for row in energy.day_rows(account) if row.part(line)],
            cctus=capacity.short_cctu_rows(account),
            excused=sorted({each.block.day for each in account.reckoning.excused}),
            tests=capacity.judged_test_rows(account),
            control=_control(account),
        )


class BaselinePage(AccountPage):
    def get(self, request: HttpRequest, month: Month) -> HttpResponse:
        account = self.account(month)
        return self.show(
            "baseline",
            account,
            how=BASELINE,
            least=account.reckoning.least_baseline_quality * 100,
            days=[row for row in energy.day_rows(account) if row.baseline_steps],
        )


class DayPage(AccountPage):
    def get(self, request: HttpRequest, month: Month, day: date) -> HttpResponse:
        _check_within(month, day)
        account = self.account(month)
        every = energy.quarter_hour_rows(account, day)
        costly = [row for row in every if row.made_available_incentive or row.discrepancy_incentive]
        only_costly = request.GET.get("only") == "incentives"
        return self.show(
            "day",
            account,
            day=day,
            total=next(iter(energy.day_rows(account, day)), None),
            awards=[row for row in capacity.award_rows(account, day) if row.pay is not None],
            cctus=capacity.short_cctu_rows(account, day),
            tests=capacity.judged_test_rows(account, day),
            quarter_hours=costly if only_costly else every,
            costly=len(costly),
            only_costly=only_costly,
        )


class QuarterHourPage(AccountPage):
    def get(self, request: HttpRequest, month: Month, start: datetime) -> HttpResponse:
        day = day_of(start)
        _check_within(month, day)
        account = self.account(month)
        blocks = {(row.cctu, row.direction): row for row in capacity.short_cctu_rows(account, day)}
        shortfalls = [row for row in capacity.shortfall_rows(account, day) if row.start == start]
        rows = energy.quarter_hour_rows(account, day)
        traced = trace_of(account, start)
        steps = traced.steps() if traced else []
        return self.show(
            "quarter_hour",
            account,
            day=day,
            start=start,
            start_text=rfc3339(start),
            end=start + QUARTER_HOUR,
            how=_HOW,
            row=next((row for row in rows if row.start == start), None),
            shortfalls=[(row, blocks.get((row.cctu, row.direction))) for row in shortfalls],
            bids=[row for row in energy.bid_pay_rows(account, day) if row.start == start],
            tests=[row for row in capacity.judged_test_rows(account, day) if row.start == start],
            control=_control(account),
            trace=traced,
            steps=steps,
            chart=_followed(steps) if steps else None,
        )


def _followed(steps: list[StepRow]) -> Chart:
    def band(step: StepRow) -> tuple[datetime, float, float]:
        due = step.requested_two_steps_earlier
        return step.time, due - step.permitted_deviation, due + step.permitted_deviation

    return Chart(
        "Supplied against requested",
        [
            Series("Permitted", [band(step) for step in steps], "band", tone=1),
            Series("Requested", [(s.time, s.requested_two_steps_earlier) for s in steps], tone=1),
            Series("Supplied", [(step.time, step.supplied) for step in steps], tone=2, dashed=True),
        ],
        y_unit="MW",
        height=220,
    )
