"""One Chromium for the process, and a tab for each person in a test."""

import pytest
from django.db import connections

from tests.browser.chromium import chromium
from tests.browser.door import Door
from tests.browser.tab import Tab
from tests.support.market import Market


def pytest_itemcollected(item):
    item.add_marker(pytest.mark.browser)


@pytest.fixture(scope="package")
def browser(django_db_setup):
    with chromium() as launched:
        yield launched
        # Under Playwright's event loop Django keeps connections apart from the thread's own.
        connections.close_all()


@pytest.fixture
def market(browser, transactional_db):
    """With real commits, as the live server has connections of its own."""
    return Market()


@pytest.fixture(scope="package")
def door(live_server):
    server = live_server.thread.httpd
    application = server.get_app()
    server.set_app(Door(application))
    yield server.get_app()
    server.set_app(application)


@pytest.fixture
def served(live_server, door, market):
    with door.opened():
        yield live_server.url


@pytest.fixture
def visit(browser, served, market):
    """Open a path as a user, or as nobody. A console error or a request off the host fails."""
    tabs = []

    def open_tab(user, path, **options):
        cookies = market.signed_in(user).cookies if user else {}
        tab = Tab(browser, served, {k: v.value for k, v in cookies.items()}, **options)
        tabs.append(tab)
        tab.goto(path)
        return tab

    yield open_tab
    for tab in tabs:
        tab.close()
    assert [fault for tab in tabs for fault in tab.faults] == []
