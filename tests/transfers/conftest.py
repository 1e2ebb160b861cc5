import pytest

from tests.support.transfers import Trio


@pytest.fixture
def trio(market):
    return Trio(market)
