import os
from contextlib import ExitStack
from itertools import count

import pytest
from hypothesis import settings

from tests.support.market import Market
from tests.support.services import embedded, use_new_postgres
from tests.support.system import Platform

settings.register_profile("seeded", derandomize=True, deadline=None, database=None)
settings.load_profile("seeded")


@pytest.fixture(scope="session")
def django_db_modify_db_settings(django_db_modify_db_settings_parallel_suffix, tmp_path_factory):
    """With no DATABASE_URL, each test process runs an embedded PostgreSQL of its own."""
    if os.environ.get("DATABASE_URL"):
        yield
        return
    with embedded(tmp_path_factory.mktemp("database")) as services:
        use_new_postgres(services)
        yield


@pytest.fixture
def market(db):
    """A sandbox stopped at 07:00 Brussels time on Monday 1 March 2027."""
    return Market()


@pytest.fixture
def racing_market(transactional_db):
    """The same, with real commits, for tests that use several connections."""
    return Market()


@pytest.fixture
def start_platform(tmp_path):
    """Starts a real `afrr serve`, with the options of `Platform`, and stops it afterwards."""
    numbers = count(1)
    with ExitStack() as started:
        yield lambda **options: started.enter_context(
            Platform(tmp_path / f"platform-{next(numbers)}", **options)
        )
