"""In 2027 the clocks change on 28 March and 31 October, both at 01:00 UTC."""

from datetime import date, time, timedelta

import pytest
from hypothesis import given
from hypothesis import strategies as st

from afrr import market_time as mt
from tests.support.market import utc

SPRING, AUTUMN, PLAIN = date(2027, 3, 28), date(2027, 10, 31), date(2027, 3, 2)


@pytest.mark.parametrize(
    ("day", "count", "first", "first_block_hours"),
    [
        (PLAIN, 96, "2027-03-01T23:00", 4),
        (SPRING, 92, "2027-03-27T23:00", 3),
        (AUTUMN, 100, "2027-10-30T22:00", 5),
    ],
)
def test_a_day_has_92_96_or_100_quarter_hours(day, count, first, first_block_hours):
    assert mt.quarter_hours(day) == [utc(first) + n * timedelta(minutes=15) for n in range(count)]
    assert [mt.cctu_hours(day, cctu) for cctu in mt.CCTUS] == [first_block_hours, 4, 4, 4, 4, 4]


def test_a_wall_time_exists_never_in_march_and_twice_in_october():
    assert mt.local_instants(SPRING, time(2, 15)) == []
    assert mt.local_instants(SPRING, time(3)) == [utc("2027-03-28T01:00")]
    repeated = mt.local_instants(AUTUMN, time(2, 15))
    assert repeated == [utc("2027-10-31T00:15"), utc("2027-10-31T01:15")]
    assert list(map(mt.time_label, repeated)) == ["02:15 CEST", "02:15 CET"]
    assert mt.label(utc("2027-10-31T02:00")) == "03:00 on 2027-10-31"


def test_a_day_turns_at_midnight_in_brussels():
    assert mt.day_of(utc("2027-07-01T21:59:59.999999")) == date(2027, 7, 1)
    assert mt.day_of(utc("2027-07-01T22:00")) == date(2027, 7, 2)


def test_a_period_holds_the_quarter_hours_that_it_overlaps_but_not_the_one_at_its_end():
    start, nine, quarter_past = (utc(f"2027-03-02T09:{minute}") for minute in ("14", "00", "15"))
    assert mt.quarter_hours_between(start, quarter_past) == [nine]
    assert mt.quarter_hours_between(start, utc("2027-03-02T09:15:01")) == [nine, quarter_past]
    assert mt.is_quarter_hour(nine) and not mt.is_quarter_hour(nine + timedelta(microseconds=1))


@given(st.integers(0, 2 * 366 * 86400))
def test_every_instant_lies_in_its_own_quarter_hour_block_and_day(seconds):
    instant = utc("2027-01-01T00:00") + timedelta(seconds=seconds)
    start, end = mt.cctu_period(mt.day_of(instant), mt.cctu_of(instant))
    assert start <= instant < end
    assert mt.floor_quarter_hour(instant) == instant - timedelta(seconds=seconds % 900)


@pytest.mark.parametrize(
    ("day", "count", "expected"),
    [
        (date(2027, 3, 1), 5, date(2027, 3, 8)),
        (date(2027, 3, 26), 1, date(2027, 3, 30)),  # over Easter Monday
        (date(2027, 7, 22), -1, date(2027, 7, 20)),  # over the National Day
        (date(2027, 5, 5), 1, date(2027, 5, 7)),  # over Ascension Day
        (date(2027, 3, 6), 0, date(2027, 3, 6)),
    ],
)
def test_working_days_skip_weekends_and_belgian_holidays(day, count, expected):
    assert mt.add_working_days(day, count) == expected
