import pytest
from hypothesis import settings

from tests.support.market import Market

settings.register_profile("seeded", derandomize=True, deadline=None, database=None)
settings.load_profile("seeded")


@pytest.fixture
def market(db):
    """A sandbox stopped at 07:00 Brussels time on Monday 1 March 2027."""
    return Market()


@pytest.fixture
def racing_market(transactional_db):
    """The same, with real commits, for tests that use several connections."""
    return Market()
