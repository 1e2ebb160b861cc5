"""What the BSP invoices or credits for a month, and by when (II.18.4, Annex 16)."""

from dataclasses import dataclass
from datetime import date
from decimal import Decimal

from settlement.rules.month import Month
from settlement.rules.statement import PAY, Amounts, Line

_DUE_DAY = 25
_PAY_MONTHS_LATER, _INCENTIVE_MONTHS_LATER = 1, 3
_IMPUTATIONS = {
    Line.CAPACITY: "Remuneration for aFRR Awarded",
    Line.REQUESTED: "Remuneration for aFRR Requested",
    Line.REDISPATCHING: "Remuneration for aFRR Requested",
    Line.MISSING_MW: "Incentives of the availability tests",
    Line.MADE_AVAILABLE: "Control of the aFRR Obligation",
    Line.DISCREPANCY: "Incentives of the activation control",
}


@dataclass(frozen=True)
class InvoiceLine:
    line: Line
    imputation: str
    amount: Decimal
    """Positive where Elia pays."""
    due: date

    @property
    def document(self) -> str:
        return "invoice" if self.amount > 0 else "credit note"


def invoice_lines(
    month: Month, amounts: Amounts, corrected: Amounts | None = None
) -> list[InvoiceLine]:
    """With `corrected`, the version before, only what is still to be invoiced or credited."""
    owed = _owed(amounts)
    if corrected is not None:
        owed = {line: owed[line] - before for line, before in _owed(corrected).items()}
    return [
        InvoiceLine(line, imputation, owed[line], _due(month, line))
        for line, imputation in _IMPUTATIONS.items()
        if owed[line]
    ]


def _owed(amounts: Amounts) -> dict[Line, Decimal]:
    charged = {line: -amount for line, amount in amounts.charged().items()}
    return {line: amounts.lines[line] for line in PAY} | charged


def _due(month: Month, line: Line) -> date:
    later = _PAY_MONTHS_LATER if line in PAY else _INCENTIVE_MONTHS_LATER
    return (month + later).first.replace(day=_DUE_DAY)
