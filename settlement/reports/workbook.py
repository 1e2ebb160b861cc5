"""A statement as a workbook, and one of its quarter-hours."""

from collections.abc import Iterator, Sequence
from datetime import date
from decimal import Decimal
from typing import NamedTuple

from afrr.tables import Value, xlsx_bytes
from settlement.queries.statements import Account
from settlement.reports import capacity, energy, steps
from settlement.reports.rows import as_table, volume
from settlement.rules.explanations import BASELINE, CAP, EXPLANATIONS, ROUNDING
from settlement.rules.rounding import detail

Rows = Iterator[Sequence[Value]]


class InvoiceRow(NamedTuple):
    """The amount is positive where Elia pays. A correction lists only the difference."""

    imputation: str
    description: str
    document: str
    amount: Decimal
    due: date


def invoice_rows(account: Account) -> list[InvoiceRow]:
    return [
        InvoiceRow(
            each.imputation,
            f"{EXPLANATIONS[each.line].title}, {account.month.name}",
            each.document,
            each.amount,
            each.due,
        )
        for each in account.invoice_lines()
    ]


def statement_workbook(account: Account) -> bytes:
    return xlsx_bytes(
        {
            "Statement": _lines(account),
            "About": _about(account),
            "Invoice lines": as_table(InvoiceRow, invoice_rows(account)),
            "Days": as_table(energy.DayRow, energy.day_rows(account)),
            "Quarter-hours": as_table(energy.QuarterHourRow, energy.quarter_hour_rows(account)),
            "Bids": as_table(energy.BidPayRow, energy.bid_pay_rows(account)),
            "Awards": as_table(capacity.AwardRow, capacity.award_rows(account)),
            "Short CCTUs": as_table(capacity.ShortCctuRow, capacity.short_cctu_rows(account)),
            "Shortfalls": as_table(capacity.ShortfallRow, capacity.shortfall_rows(account)),
            "Tests": as_table(capacity.JudgedTestRow, capacity.judged_test_rows(account)),
        }
    )


def quarter_hour_workbook(trace: steps.Trace) -> bytes:
    sheets: dict[str, Rows] = {
        "Time steps": as_table(steps.StepRow, trace.steps()),
        "Bids": as_table(steps.BidStepRow, trace.bid_steps()),
        "Points": as_table(steps.PointStepRow, trace.point_steps()),
    }
    if not trace.matches:
        sheets = {"Note": iter([["These inputs changed after the statement was made."]]), **sheets}
    return xlsx_bytes(sheets, text_columns=["ean"])


def _lines(account: Account) -> Rows:
    amounts = account.amounts
    yield "line", "euros", "article", "formula", "terms"
    for line, how in EXPLANATIONS.items():
        yield how.title, amounts.lines[line], how.article, how.formula, " ".join(how.terms)
    yield "Incentives after the cap", amounts.incentives_capped, CAP.article, CAP.formula
    yield (
        "Total",
        amounts.total,
        "",
        "Pay less the incentives after the cap. Elia pays it if positive.",
    )


def _about(account: Account) -> Rows:
    reckoning, incentive = account.reckoning, account.reckoning.discrepancy
    yield "item", "value", "note"
    yield "BSP", account.bsp.name
    yield "Month", str(account.month)
    yield "Version", account.version
    if account.issued:
        yield "Issued", account.issued.issued_at, account.issued.reason
    yield "Counted up to", account.until
    yield "Rounding", None, ROUNDING
    yield "Discrepancy factor", float(incentive.factor)
    yield "Discrepancy, MWh", volume(incentive.discrepancy)
    yield "Energy requested, MWh", volume(incentive.requested)
    yield "Capacity pay + |energy pay|", detail(incentive.remuneration)
    if (percent := reckoning.baseline_percent) is not None:
        yield "Baseline quality, %", float(percent), f"{BASELINE.formula} ({BASELINE.article})"
    for credit in reckoning.credits:
        yield f"Credit: {EXPLANATIONS[credit.line].title}", credit.amount, credit.reason
    for gap in account.gaps:
        yield "Missing", gap.what, gap.message
