"""The guarantees under races, each with a control in which its lock is taken out."""

import threading
from concurrent.futures import TimeoutError as StillWaiting
from contextlib import suppress
from datetime import timedelta

import pytest

from afrr import admission
from afrr.jobs import JOBS
from afrr.models import Installation
from bids.models import BidVersion, ListRevision
from bids.operations import freezing, submit
from bids.queries.lists import frozen_list
from tests.support.bids import GATE, TEN, Desk, row
from tests.support.market import rules_of, utc
from tests.support.pools import point
from tests.support.racing import in_thread, together

JUST_IN_TIME = utc(GATE) - timedelta(milliseconds=1)


def time_passes_to(instant):
    """As the real clock does: without waiting for any writer."""
    Installation.objects.update(stopped_at=instant)


class Pause:
    """Stops the first caller of a function just before it, until `go` is set."""

    def __init__(self, monkeypatch, module, name):
        self.reached, self.go = threading.Event(), threading.Event()
        original = getattr(module, name)

        def paused(*args, **kwargs):
            if not self.reached.is_set():
                self.reached.set()
                assert self.go.wait(30)
            return original(*args, **kwargs)

        monkeypatch.setattr(module, name, paused)

    def start(self, function):
        future = in_thread(function)
        assert self.reached.wait(30)
        return future

    def overtake(self, function, patience):
        """Give `function` that long to finish first."""
        future = in_thread(function)
        with suppress(StillWaiting):
            future.result(patience)
        self.go.set()
        return future.result(30)


@pytest.fixture
def desk(racing_market):
    desk = Desk(racing_market, points=[point(n, max_up=50) for n in (1, 2)])
    racing_market.move_to(JUST_IN_TIME)
    racing_market.run_jobs("freeze")
    desk.colleague = racing_market.api(desk.bsp)
    return desk


@pytest.mark.parametrize("guarded", [True, False])
def test_the_freeze_waits_for_a_submission_that_was_in_time(desk, monkeypatch, guarded):
    if not guarded:
        monkeypatch.setattr(freezing, "wait_for", lambda *_: None)
    pause = Pause(monkeypatch, submit, "lock_bsps")
    sent = pause.start(lambda: desk.send(row()))
    time_passes_to(utc(GATE))

    pause.overtake(JOBS["freeze"].run, 0.5 if guarded else 30)

    assert sent.result(30).status_code == 200
    assert len(frozen_list(utc(TEN), "up", 0).bids) == (1 if guarded else 0)


def test_a_submission_that_gets_the_gates_lock_after_the_freeze_is_late(desk, monkeypatch):
    pause = Pause(monkeypatch, admission, "lock")
    sent = pause.start(lambda: desk.send(row()))
    time_passes_to(utc(GATE))

    pause.overtake(JOBS["freeze"].run, 30)

    assert rules_of(sent.result(30)) == ["gate-closed"]


def test_the_freeze_does_not_wait_for_a_submission_to_a_later_gate(desk, monkeypatch):
    pause = Pause(monkeypatch, submit, "lock_bsps")
    sent = pause.start(lambda: desk.send(row(start="2027-03-02T09:15:00Z")))
    time_passes_to(utc(GATE))

    in_thread(JOBS["freeze"].run).result(20)

    assert ListRevision.objects.filter(start=utc(TEN)).count() == 2
    pause.go.set()
    assert sent.result(30).status_code == 200


def test_a_sandboxs_clock_waits_for_a_submission_that_has_read_it(desk, monkeypatch):
    pause = Pause(monkeypatch, submit, "lock_bsps")
    sent = pause.start(lambda: desk.send(row()))

    moved = in_thread(lambda: desk.market.move_to(GATE))

    with pytest.raises(StillWaiting):
        moved.result(0.3)
    pause.go.set()
    assert (sent.result(30).status_code, moved.result(30)) == (200, None)


@pytest.mark.parametrize("guarded", [True, False])
def test_two_racing_submissions_cannot_together_pass_50_mw(desk, monkeypatch, guarded):
    desk.put_group("chiller", [2], "battery")
    if not guarded:
        monkeypatch.setattr(submit, "lock_bsps", lambda *_: None)
    pause = Pause(monkeypatch, submit, "_write")
    first = pause.start(lambda: desk.send(row(volume=30)))

    second = pause.overtake(
        lambda: desk.colleague.post("/bids", {"bids": [row("chiller", volume=30)]}),
        0.5 if guarded else 30,
    )

    assert (first.result(30).status_code, second.status_code) == (200, 422 if guarded else 200)


def test_a_version_never_takes_effect_before_the_one_that_it_replaces(desk, monkeypatch):
    later, second = "2027-03-02T12:00:00Z", JUST_IN_TIME + timedelta(seconds=1)
    pause = Pause(monkeypatch, submit, "lock_bsps")
    slow = pause.start(lambda: desk.send(row(start=later, price="1"), row()))
    time_passes_to(second)

    pause.overtake(
        lambda: desk.colleague.post("/bids", {"bids": [row(start=later, price="2")]}), 30
    )

    assert slow.result(30).status_code == 200
    versions = BidVersion.objects.order_by("start", "version").values_list("price", "effective_at")
    assert list(versions) == [(8550, JUST_IN_TIME), (200, second), (100, second)]


def test_a_reduction_waits_for_the_bid_that_was_in_time_and_is_judged_against_it(desk, monkeypatch):
    pause = Pause(monkeypatch, submit, "lock_bsps")
    sent = pause.start(lambda: desk.send(row()))
    time_passes_to(utc(GATE))
    lower = {"bids": [row(volume=4, reason="forced-outage")]}

    reduced = pause.overtake(lambda: desk.colleague.post("/bids", lower), 0.5)

    assert (sent.result(30).status_code, reduced.status_code) == (200, 200)
    desk.market.run_jobs("freeze")
    assert [frozen_list(utc(TEN), "up", n).bids[0].volume for n in (0, 1)] == [10, 4]


def test_two_freezes_at_once_freeze_each_quarter_hour_once(desk):
    before = ListRevision.objects.count()
    desk.market.move_to(utc(GATE) + timedelta(hours=1))

    together(freezing.catch_up, freezing.catch_up)

    assert ListRevision.objects.count() == before + 2 * 5


def test_two_submissions_that_the_gate_overtakes_do_not_wait_for_each_other(desk, monkeypatch):
    """Both saw the gate open, and find it closed once they have its lock."""
    passes = threading.Barrier(
        2, action=lambda: in_thread(lambda: time_passes_to(utc(GATE))).result()
    )
    lock, met = admission.lock, threading.local()

    def lock_as_the_gate_closes(*args, **kwargs):
        lock(*args, **kwargs)
        if not hasattr(met, "place"):
            met.place = passes.wait(30)

    monkeypatch.setattr(admission, "lock", lock_as_the_gate_closes)

    answers = together(
        lambda: desk.send(row()), lambda: desk.colleague.post("/bids", {"bids": [row("chiller")]})
    )

    assert [(each.status_code, rules_of(each)) for each in answers] == [(422, ["gate-closed"])] * 2


def test_a_freeze_that_waits_for_a_writer_occupies_only_one_worker(desk, monkeypatch):
    pause = Pause(monkeypatch, freezing, "wait_for")
    time_passes_to(utc(GATE))
    waiting = pause.start(JOBS["freeze"].run)

    in_thread(JOBS["freeze"].run).result(20)

    assert not ListRevision.objects.filter(start=utc(TEN)).exists()
    pause.go.set()
    waiting.result(30)
    assert ListRevision.objects.filter(start=utc(TEN)).count() == 2
