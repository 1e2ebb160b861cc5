"""Amounts stay exact fractions until a statement's line rounds them, once, to the cent."""

from decimal import Decimal
from fractions import Fraction


def rounded(amount: Fraction, places: int = 2) -> Decimal:
    """Halves go away from zero."""
    units = int(abs(amount) * 10**places + Fraction(1, 2))
    return Decimal(-units if amount < 0 else units).scaleb(-places)


def detail(amount: Fraction) -> Decimal:
    """A part of a line, for display only: fine enough that a month of them adds up to the cent."""
    return rounded(amount, 6)
