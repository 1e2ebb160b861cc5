from dataclasses import dataclass
from datetime import date
from decimal import Decimal

import pytest

from afrr.figures import FIGURES, Schedule, figure, market_figures
from afrr.rules.parameters import value_fits
from tests.support.market import utc

APRIL, MAY = date(2027, 4, 1), date(2027, 5, 1)


@dataclass(frozen=True)
class Limits:
    cap: int = 50
    factor: Decimal = Decimal("1.2")


def test_each_change_holds_from_its_day_whatever_the_order_in_which_they_were_made():
    changes = [(MAY, "cap", Decimal(70)), (APRIL, "factor", Decimal("1.5")), (APRIL, "other", 1)]
    schedule = Schedule(Limits, changes)
    assert schedule.on(date(2027, 3, 31)) == Limits(50, Decimal("1.2"))
    assert schedule.on(APRIL) == Limits(50, Decimal("1.5"))
    assert schedule.on(MAY) == Limits(70, Decimal("1.5"))
    assert type(schedule.on(MAY).cap) is int


def test_of_two_changes_for_one_day_the_later_holds_from_midnight_in_brussels():
    schedule = Schedule(Limits, [(APRIL, "cap", Decimal(70)), (APRIL, "cap", Decimal(60))])
    assert schedule.at(utc("2027-03-31T21:59:59")).cap == 50
    assert schedule.at(utc("2027-03-31T22:00")).cap == 60


def test_two_parameters_cannot_share_a_name():
    @dataclass(frozen=True)
    class Clash:
        gate_minutes: int = figure(1, "Again", unit="", article="", least=1, most=2)

    with pytest.raises(ValueError, match="gate_minutes"):
        market_figures(Clash)


def test_every_parameter_can_be_given_its_default_again():
    assert [name for name, each in FIGURES.items() if value_fits(each, Decimal(each.default))] == []
