"""Every route and page, as everyone who should not get through.

WALK=bids,pools narrows the walk to those apps' cases.
"""

from functools import cache, partial

import pytest
from django.urls import URLResolver, get_resolver, resolve

from afrr import navigation
from afrr.actors import SIGNED_IN
from afrr.api.parties import BspsView
from afrr.models import Bsp
from afrr.queries import scope
from tests.access.cases import own, scoped
from tests.access.walk import Walk
from tests.access.world import ONLY, World, chosen_apps


def routes(patterns=None, prefix=""):
    for pattern in get_resolver().url_patterns if patterns is None else patterns:
        route = prefix + str(pattern.pattern).removeprefix("^" if prefix else "")
        if isinstance(pattern, URLResolver):
            yield from routes(pattern.url_patterns, route)
        else:
            yield route, pattern.callback


def without_a_case(cases):
    """A view that names its methods needs a case for each; a library's view needs one."""
    covered = {(resolve(case.path).route, case.method) for case in cases}
    covered |= {(route, "any") for route, _ in covered}
    for route, view in routes():
        view = getattr(view, "view_class", view)
        if not ONLY or view.__module__.split(".")[0] in ONLY:
            methods = getattr(view, "allow", None) or ["any"]
            yield from (f"{m} /{route} has no case" for m in methods if (route, m) not in covered)


@pytest.fixture
def world(market, settings, monkeypatch):
    # A person's menu is the same on every page here, and drawing it would be half of the walk.
    menu = cache(partial(navigation.menu, path="/"))
    monkeypatch.setattr(navigation, "menu", lambda actor, path: menu(actor))
    return World(market, settings)


def test_nobody_reaches_or_changes_what_is_not_theirs_by_any_route(world):
    cases = [case for app in chosen_apps() for case in world.need(app)]
    walk = Walk(world)
    faults = [f"{case.request}: {fault}" for case in cases for fault in walk.faults(case)]
    faults += without_a_case(cases)
    if faults:
        pytest.fail("\n".join(faults), pytrace=False)


def test_the_walk_notices_a_leak_a_foreign_write_and_a_missing_case(world, monkeypatch):
    world.need("afrr")
    monkeypatch.setattr(scope, "chosen_bsp", lambda actor, code: Bsp.objects.get(code="alder"))
    monkeypatch.setattr(BspsView, "allow", {"GET": SIGNED_IN, "DELETE": SIGNED_IN})
    walk = Walk(world)
    leak = own("GET /api/v1/bsps/alder/users", administrator=True)
    assert any("another BSP sees" in fault for fault in walk.faults(leak))

    monkeypatch.setattr("afrr.operations.tokens.require_administrator", lambda *_: None)
    write = scoped("POST /api/v1/bsps/birch/tokens", {"name": "x", "scope": "read"})
    assert any("changes the owner's rows" in fault for fault in walk.faults(write))

    monkeypatch.setattr(f"{__name__}.ONLY", [])
    assert "DELETE /api/v1/bsps has no case" in without_a_case([scoped("GET /api/v1/bsps")])
