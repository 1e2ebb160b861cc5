from datetime import date
from decimal import Decimal
from fractions import Fraction

import pytest
from hypothesis import given
from hypothesis import strategies as st

from afrr.direction import Direction
from afrr.figures import Schedule
from afrr.market_time import DAY, at
from settlement.rules.capacity import Awarded, Block, WeightedPrice
from settlement.rules.discrepancy import DiscrepancyIncentive
from settlement.rules.figures import SettlementFigures
from settlement.rules.invoice import invoice_lines
from settlement.rules.made_available import Shortfall, short_blocks
from settlement.rules.missing_mw import Outcome, judge_tests
from settlement.rules.month import Month
from settlement.rules.rounding import rounded
from settlement.rules.statement import Amounts, Line

UP, DOWN = Direction
D = date(2027, 3, 31)
FIGURES = Schedule(SettlementFigures)


def won(day, volume, price, cctu=1, direction=UP):
    return Awarded(Block(day, cctu, direction), volume, Decimal(price))


def short(day, hour=1, direction=UP, excused=0):
    return Shortfall(at(day, hour), direction, 10, 6, excused)


def amounts(*euros):
    return Amounts({line: Decimal(amount) for line, amount in zip(Line, euros, strict=True)})


@pytest.mark.parametrize(("day", "pay"), [("03-27", 200), ("03-28", 150), ("10-31", 250)])
def test_capacity_is_paid_by_the_real_hours_of_its_block(day, pay):
    assert won(date.fromisoformat(f"2027-{day}"), 5, "10.00").pay == pay


def test_a_shortfall_is_multiplied_by_the_short_cctus_of_30_days_in_its_direction():
    counted = [short(D - 29 * DAY), short(D), short(D, 2), short(D, 23)]
    others = [short(D - 30 * DAY), short(D - DAY, direction=DOWN), short(D - DAY, excused=4)]
    blocks = short_blocks(counted + others, [won(D, 10, "7.00")], {}, FIGURES, D)
    assert [(each.non_compliant, each.amount) for each in blocks] == [(3, 3 * 2 * 7), (3, 3 * 7)]


def test_the_price_of_an_incentive_is_weighted_by_the_mw_won_in_30_days():
    awards = [won(D - 29 * DAY, 30, "10.00"), won(D, 10, "30.00", cctu=6)]
    awards += [won(D - 30 * DAY, 50, "99.00"), won(D + DAY, 9, "99"), won(D, 9, "99", 1, DOWN)]
    (block,) = short_blocks([short(D)], awards, {}, FIGURES, D)
    assert block.price.value == 15


def test_a_taker_that_won_nothing_is_charged_at_the_price_of_the_auction():
    auction = {Block(D, 1, UP): WeightedPrice(Decimal(90), 4)}
    (block,) = short_blocks([short(D)], [], auction, FIGURES, D)
    assert (block.amount, block.own_price) == (Fraction("22.5"), False)


def test_a_second_failed_test_in_one_direction_costs_double_and_lowers_afrr_max():
    history = [(UP, 3), (DOWN, 0), (UP, 2), (UP, 5), (UP, 0), (UP, 1), (DOWN, 1)]
    outcomes = [
        Outcome(at(D, hour), direction, Decimal(10), not missing, Decimal(missing))
        for hour, (direction, missing) in enumerate(history, 8)
    ]
    awards = [won(D, 5, "10.00"), won(D, 5, "10.00"), won(D - DAY, 10, "10.00")]
    judged = judge_tests(outcomes, awards, FIGURES, D)
    per_mw = 10 * 2 * 4
    assert [each.amount / per_mw for each in judged] == [2.25, 0, 3, 7.5, 0, 0.75, 0]
    assert [each.lowers_max_by for each in judged] == [None, None, 2, 2, None, None, None]


def test_the_discrepancy_incentive_counts_energy_pay_by_its_size():
    incentive = DiscrepancyIncentive(Decimal("1.3"), *map(Fraction, (2, 40, 1000, -600)))
    assert incentive.amount == 104


def test_a_month_in_which_nothing_was_requested_has_no_discrepancy_incentive():
    assert DiscrepancyIncentive(Decimal("1.3"), *map(Fraction, (2, 0, 1000, 0))).amount == 0


@pytest.mark.parametrize(
    ("exact", "text"),
    [
        ("0.005", "0.01"),
        ("0.025", "0.03"),
        ("-0.005", "-0.01"),
        ("-0.004", "0.00"),
        ("1/3", "0.33"),
    ],
)
def test_half_a_cent_goes_away_from_zero(exact, text):
    assert str(rounded(Fraction(exact))) == text


@pytest.mark.parametrize(
    ("energy", "capped", "total"), [(500, 300, 400), (0, 200, 0), (-250, 0, -50)]
)
def test_incentives_are_capped_at_the_months_pay(energy, capped, total):
    month = amounts(150, energy, 50, 100, 100, 100)
    assert (month.incentives_capped, month.total) == (capped, total)


cents = st.integers(0, 10**6).map(lambda number: Decimal(number) / 100)


@given(st.tuples(cents, cents.map(lambda x: x - 5000), cents, cents, cents, cents))
def test_invoice_lines_add_up_to_the_total_also_under_the_cap(euros):
    month = amounts(*euros)
    assert sum(each.amount for each in invoice_lines(Month(2027, 3), month)) == month.total
    assert all(0 <= charged <= month.lines[line] for line, charged in month.charged().items())


def test_pay_is_invoiced_in_the_next_month_and_incentives_two_months_after_that():
    lines = invoice_lines(Month(2027, 11), amounts(900, -40, 0, 25, 0, 0))
    assert [(each.imputation, each.document, each.amount, str(each.due)) for each in lines] == [
        ("Remuneration for aFRR Awarded", "invoice", 900, "2027-12-25"),
        ("Remuneration for aFRR Requested", "credit note", -40, "2027-12-25"),
        ("Control of the aFRR Obligation", "credit note", -25, "2028-02-25"),
    ]
