import pytest

from tests.support.bids import Desk
from tests.support.market import Market


@pytest.fixture
def market(db):
    """Near the end of March, so that a month is over within days."""
    return Market("2027-03-26T06:00:00Z")


@pytest.fixture
def desk(market):
    return Desk(market)
