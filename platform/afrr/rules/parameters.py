"""What a new value of a market parameter must be."""

from datetime import date
from decimal import Decimal

from afrr.figures import Figure
from afrr.market_time import DAY
from afrr.money import plain, scaled
from afrr.refusals import rule

PLACES = 6


def first_day_to_change(today: date) -> date:
    """Tomorrow's auction and first gates fall today: a new figure could reopen or cut them off."""
    return today + 2 * DAY


@rule("parameter-date", article="Decision", field="valid_from")
def change_lies_ahead(valid_from: date, today: date) -> str | None:
    if valid_from < (first := first_day_to_change(today)):
        return (
            f"Choose {first} or later. Earlier days have deadlines that fall today or have passed."
        )
    return None


@rule("parameter-value", article="Decision", field="value")
def value_fits(figure: Figure, value: Decimal) -> str | None:
    whole = isinstance(figure.default, int)
    if figure.least <= value <= figure.most and scaled(value, 0 if whole else PLACES) is not None:
        return None
    kind = "a whole number" if whole else f"a number of at most {PLACES} decimals"
    least, most = plain(Decimal(figure.least)), plain(Decimal(figure.most))
    return f"Give {kind} from {least} to {most} {figure.unit}".rstrip() + "."
