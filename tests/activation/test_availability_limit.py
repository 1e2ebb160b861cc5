from datetime import date

import pytest

from activation.rules.availability import Allowance, Earlier, allowance
from activation.rules.figures import ActivationFigures
from tests.support.market import utc


@pytest.mark.parametrize(
    ("results", "limit"),
    [
        ({"01-10": True, "02-28": True}, 6),
        ({"01-10": True, "03-01": True}, 12),
        ({"01-10": True, "01-20": True, "03-01": False}, 6),
        ({"01-10": True, "01-20": True, "02-28": False}, 12),
        ({"01-10": True, "01-20": False, "02-28": True}, 12),
    ],
)
def test_two_passes_in_a_row_halve_the_limit_from_the_next_month(results, limit):
    days = {utc(f"2027-{day}T10:00"): passed for day, passed in results.items()}
    tests = [Earlier(day, day, passed) for day, passed in days.items()]
    assert allowance(tests, date(2027, 3, 2), ActivationFigures()) == Allowance(len(tests), limit)
