from functools import partial

import pytest

from tests.support.market import Api
from tests.support.racing import meeting_after, together
from tests.support.transfers import Trio, award
from transfers.operations import transfers as operations


def accept_together(trio, monkeypatch, *acceptances, locked=True):
    """Each acceptance, once judged, gives the other the time to be judged too."""
    calls = [
        partial(Api(trio.apis[by].secret).post, f"/transfers/{proposal.json()['id']}/accept")
        for proposal, by in acceptances
    ]
    with monkeypatch.context() as patch:
        meet = meeting_after(operations.refuse_if, patience=0.5 if locked else 30)
        patch.setattr(operations, "refuse_if", meet)
        if not locked:
            patch.setattr(operations, "lock_bsps", lambda *ids: None)
        return sorted(answer.status_code for answer in together(*calls))


@pytest.mark.parametrize(("locked", "statuses"), [(True, [200, 422]), (False, [200, 200])])
def test_only_the_locks_keep_racing_transfers_from_overdrawing_and_overfilling(
    racing_market, monkeypatch, locked, statuses
):
    trio = Trio(racing_market)
    from_alder = [(trio.propose("alder", taker, 10), taker) for taker in ("birch", "cedar")]
    assert accept_together(trio, monkeypatch, *from_alder, locked=locked) == statuses
    assert trio.totals()[0] == (7 if locked else -3)

    for giver in ("alder", "cedar"):
        award(racing_market, trio.bsps[giver], "2027-03-02", 4, "up", 10)
    block = {"day": "2027-03-02", "cctu": 4}
    to_birch = [
        (trio.propose(giver, "birch", 10, **block), "birch") for giver in ("alder", "cedar")
    ]
    assert accept_together(trio, monkeypatch, *to_birch, locked=locked) == statuses
    assert trio.totals("12:00")[1] == (10 if locked else 20)


def test_opposite_transfers_do_not_deadlock_and_one_transfer_counts_once(
    racing_market, monkeypatch
):
    trio = Trio(racing_market)
    award(racing_market, trio.bsps["birch"], "2027-03-02", 3, "up", 6)
    there, back = trio.propose("alder", "birch", 5), trio.propose("birch", "alder", 2)
    assert accept_together(trio, monkeypatch, (there, "birch"), (back, "alder")) == [200, 200]
    twice = [(trio.propose("alder", "cedar", 1), "cedar")] * 2
    assert accept_together(trio, monkeypatch, *twice) == [200, 409]
    assert trio.totals() == [13, 9, 1]
