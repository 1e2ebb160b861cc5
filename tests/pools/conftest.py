import pytest


@pytest.fixture
def alder(market):
    return market.bsp("alder")


@pytest.fixture
def api(market, alder):
    return market.api(alder)
