import time
from datetime import timedelta

import pytest
from django.utils import timezone

from afrr import deadlines
from afrr.deadlines import handle_due, handles, is_due, schedule
from afrr.jobs import Queue
from afrr.models import Deadline, Notice
from afrr.notify import ELIA, notify
from tests.support.market import utc
from tests.support.racing import together

HOUR = timedelta(hours=1)


def at(text):
    return utc(f"2027-03-01T{text}")


def note(deadline):
    notify(ELIA, deadline.kind, deadline.key or f"{deadline.due_at:%H:%M}", now=deadline.due_at)


def handled():
    return list(Notice.objects.order_by("id").values_list("message", flat=True))


def next_hour(after):
    return after.replace(minute=0, second=0, microsecond=0) + HOUR


@pytest.fixture(autouse=True)
def _no_other_kinds(monkeypatch):
    monkeypatch.setattr(deadlines, "KINDS", {})


def test_deadlines_are_handled_once_each_in_the_order_of_their_times_and_not_early(market):
    handles("a")(note), handles("b")(note)
    for kind, key, due in [
        ("a", "third", "08:00"),
        ("b", "second", "07:30"),
        ("a", "first", "07:00"),
    ]:
        schedule(kind, key, at(due))
        schedule(kind, key, at(due))
    market.move_to(at("06:59:59.999"))
    assert not is_due(Queue.GATE)
    market.move_to(at("07:30"))
    handle_due(Queue.GATE), handle_due(Queue.GATE)
    assert handled() == ["first", "second"]
    assert Deadline.objects.get(key="first").done_at == at("07:30")


def test_a_warning_that_is_out_of_date_is_skipped(market):
    handles("warning", stale_after=HOUR)(note)
    schedule("warning", "stale", at("07:00")), schedule("warning", "fresh", at("07:00:01"))
    market.move_to(at("08:00"))
    handle_due(Queue.GATE)
    assert handled() == ["fresh"]
    assert Deadline.objects.get(key="stale").skipped


@pytest.mark.parametrize(
    ("stale_after", "expected"), [(None, ["07:00", "08:00", "09:00"]), (HOUR, ["09:00"])]
)
def test_after_a_jump_a_recurring_deadline_catches_up_as_of_each_time(
    market, stale_after, expected
):
    handles("hourly", following=next_hour, stale_after=stale_after)(note)
    market.move_to(at("09:30"))
    handle_due(Queue.GATE)
    assert handled() == expected
    assert Deadline.objects.get(done_at=None).due_at == at("10:00")


def test_a_failure_is_undone_holds_up_no_other_and_is_tried_again(market):
    broken = {"bad"}

    @handles("fragile")
    def fragile(deadline):
        note(deadline)
        if deadline.key in broken:
            raise RuntimeError("Broken")

    schedule("fragile", "bad", at("05:00")), schedule("fragile", "good", at("05:30"))
    handle_due(Queue.GATE)
    failed = Deadline.objects.get(key="bad")
    assert (handled(), failed.failures, failed.done_at) == (["good"], 1, None)
    assert "Broken" in failed.error and failed.retry_at > timezone.now() - timedelta(seconds=30)
    broken.clear()
    Deadline.objects.update(retry_at=timezone.now())
    handle_due(Queue.GATE)
    assert handled() == ["good", "bad"]


def test_a_kind_waits_for_the_earlier_deadlines_that_precede_it_on_another_queue(market):
    handles("award", queue=Queue.SLOW, precedes=("status",))(note), handles("status")(note)
    schedule("award", "award", at("05:00"))
    schedule("status", "before", at("04:00")), schedule("status", "after", at("05:30"))
    for queue in (Queue.GATE, Queue.SLOW, Queue.GATE):
        handle_due(queue)
    assert handled() == ["before", "award", "after"]


def test_two_workers_at_once_handle_each_deadline_once(racing_market):
    handles("slow")(lambda deadline: time.sleep(0.1) or note(deadline))
    for key in "abcd":
        schedule("slow", key, at("05:00"))
    together(lambda: handle_due(Queue.GATE), lambda: handle_due(Queue.GATE))
    assert sorted(handled()) == list("abcd")
