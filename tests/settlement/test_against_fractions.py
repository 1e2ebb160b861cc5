from decimal import Decimal

import pytest

from tests.settlement import slow
from tests.settlement.random_days import RandomDays
from tests.settlement.scene import STATEMENT, amounts, settle


@pytest.mark.parametrize("seed", range(3))
def test_a_statement_of_random_days_equals_the_slow_calculation_to_the_cent(market, seed):
    days = RandomDays(market, seed)
    facts = days.play()
    settle(market)
    for code, desk in days.desks.items():
        statement, expected = desk.api.get(STATEMENT).json(), slow.statement(facts, code, 3)
        assert amounts(statement) == expected
        assert not [gap for gap in statement["missing"] if gap["blocks_issue"]]
        assert Decimal(expected["energy_pay"]) and Decimal(expected["incentives"]["discrepancy"])
