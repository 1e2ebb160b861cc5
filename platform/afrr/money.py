"""Money is exact: Decimal at the edges, whole cents where many amounts are handled."""

from decimal import Decimal


def scaled(amount: Decimal, places: int) -> int | None:
    """The amount in whole units of 10^-places, or None where that would round it."""
    numerator, denominator = amount.as_integer_ratio()
    whole, rest = divmod(numerator * 10**places, denominator)
    return None if rest else int(whole)


def euros(cents: int) -> Decimal:
    return Decimal(cents).scaleb(-2)


def price_text(cents: int) -> str:
    """A price as the API writes it: "85.50"."""
    whole, rest = divmod(abs(cents), 100)
    return f"{'-' if cents < 0 else ''}{whole}.{rest:02}"


def plain(number: Decimal) -> str:
    """A number for a sentence: no exponent and no trailing zeros."""
    text = f"{number:f}"
    return text.rstrip("0").rstrip(".") if "." in text else text
