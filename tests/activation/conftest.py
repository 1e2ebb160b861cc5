import pytest

from tests.support.bids import Desk


@pytest.fixture
def desk(market):
    """Alder, with two pg points of 25 MW that it bids as `battery` and `chiller`."""
    return Desk(market)
