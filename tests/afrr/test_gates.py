from datetime import date, timedelta
from decimal import Decimal
from itertools import pairwise

from hypothesis import given
from hypothesis import strategies as st

from afrr.figures import Schedule
from afrr.market_time import quarter_hours_between
from afrr.rules.gates import GateFigures, Gates
from tests.support.market import utc

TEN = utc("2027-03-02T10:00+01:00")
MIDNIGHT = utc("2027-03-03T00:00+01:00")


def gates(*changes):
    """Each change is a day of March 2027 and the minutes from then on."""
    dated = [(date(2027, 3, day), "gate_minutes", Decimal(minutes)) for day, minutes in changes]
    return Gates(Schedule(GateFigures, dated))


def test_a_gate_is_closed_from_the_instant_25_minutes_before_its_quarter_hour():
    closure = utc("2027-03-02T09:35+01:00")
    just_before = closure - timedelta(microseconds=1)
    assert gates().is_closed(TEN, closure) and not gates().is_closed(TEN, just_before)
    assert gates().first_open(just_before) == TEN
    assert gates().first_open(closure) == utc("2027-03-02T10:15+01:00")


def test_the_25_minutes_are_real_ones_when_the_clocks_change():
    assert gates().closure(utc("2027-03-28T03:00+02:00")) == utc("2027-03-28T01:35+01:00")


def test_a_longer_lead_waits_for_the_last_gate_of_the_day_before():
    longer = gates((3, 60))
    assert longer.closure(MIDNIGHT) == utc("2027-03-02T23:20+01:00")
    assert longer.closure(utc("2027-03-03T00:30+01:00")) == utc("2027-03-02T23:30+01:00")


@given(st.integers(5, 120), st.integers(5, 120))
def test_gates_close_in_order_and_before_their_quarter_hour_across_any_change(old, new):
    changing, around = gates((1, old), (3, new)), timedelta(hours=3)
    starts = quarter_hours_between(MIDNIGHT - around, MIDNIGHT + around)
    assert all(changing.closure(a) <= changing.closure(b) < b for a, b in pairwise(starts))
