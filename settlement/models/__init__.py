from settlement.models.days import DayToSettle, SettledDay
from settlement.models.inputs import BalanceParty, ErroneousData, MarginalPrices
from settlement.models.statements import Consequence, Dispute, Statement, StatementDay

__all__ = [
    "BalanceParty",
    "Consequence",
    "DayToSettle",
    "Dispute",
    "ErroneousData",
    "MarginalPrices",
    "SettledDay",
    "Statement",
    "StatementDay",
]
