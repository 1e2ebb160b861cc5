import pytest

from tests.support.bids import Desk, Listener


@pytest.fixture
def desk(market):
    return Desk(market)


@pytest.fixture
def controller(settings):
    listener = Listener()
    settings.AFRR_CONTROLLER_URL, settings.AFRR_CONTROLLER_SECRET = listener.url, "shared-secret"
    yield listener
    listener.shutdown()
    listener.server_close()
