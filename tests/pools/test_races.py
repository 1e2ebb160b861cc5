from functools import partial
from types import SimpleNamespace

import pytest

from pools.operations import decisions, versions
from pools.queries.history import pool_histories
from tests.support.pools import approve, listed, send
from tests.support.racing import meeting_after, together


@pytest.mark.parametrize(("locked", "statuses"), [(True, [200, 422]), (False, [200, 200])])
def test_only_the_lock_keeps_racing_approvals_from_putting_a_point_in_two_pools(
    racing_market, monkeypatch, locked, statuses
):
    market = racing_market
    sent = [send(market.api(market.bsp(code)), listed(1)) for code in ("alder", "birch")]
    approvers = [SimpleNamespace(elia=market.api_of(market.staff)) for _ in sent]
    meet = meeting_after(decisions.plan_approval, patience=0.5 if locked else 30)
    monkeypatch.setattr(decisions, "plan_approval", meet)
    if not locked:
        monkeypatch.setattr(versions, "lock", lambda space: None)
    answers = together(*(partial(approve, *pair) for pair in zip(approvers, sent, strict=True)))
    assert sorted(answer.status_code for answer in answers) == statuses
    assert len(pool_histories()) == statuses.count(200)
