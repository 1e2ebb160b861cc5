"""The gate and the frozen lists."""

import hmac
from datetime import timedelta

from afrr.jobs import JOBS
from afrr.models import Installation
from bids.models import ControllerLink, ListRevision, OutboxEntry
from bids.operations.sending import skip_sequence
from tests.support.bids import GATE, TEN, Desk, row
from tests.support.market import rules_of, utc
from tests.support.pools import point

MILLISECOND = timedelta(milliseconds=1)


def merit_order(market, direction="up", start=TEN, more=""):
    return market.elia.get(f"/merit-order?start={start}&direction={direction}{more}").json()


def retry_now(market):
    ControllerLink.objects.update(retry_at=None)
    market.run_jobs("send")


def test_a_bid_a_millisecond_before_the_gate_is_frozen_and_one_at_the_gate_is_refused(desk, market):
    market.move_to(utc(GATE) - MILLISECOND)
    desk.accept(row())
    assert desk.bids()[0]["status"] == "open"

    market.move_to(GATE)

    assert rules_of(desk.send(row("chiller"))) == ["gate-closed"]
    assert desk.bids()[0]["status"] == "firm"
    assert merit_order(market)["firm"] is True
    market.run_jobs("freeze")
    assert [bid["group"] for bid in merit_order(market, more="&revision=0")["bids"]] == ["battery"]


def test_a_whole_day_can_be_sent_again_after_some_of_its_gates(desk, market):
    day = row(start="2027-03-02T00:00+01:00", end="2027-03-03T00:00+01:00")
    desk.accept(day)
    market.move_to(GATE)

    receipt = desk.accept(day, row("chiller", volume=0))

    assert receipt["unchanged"] == 97


def test_lists_rank_by_price_and_then_by_the_last_change(market):
    names = ["a", "b", "c", "d"]
    desk = Desk(
        market, points=[point(n) for n in range(4)], groups={g: [n] for n, g in enumerate(names)}
    )
    for direction in ("up", "down"):
        prices = zip(names, ["20", "20", "-5", "100"], strict=True)
        desk.accept(*(row(name, direction=direction, price=price) for name, price in prices))
    desk.accept(row("a", price="20", volume=11), row("b", price="20"))

    up, down = (merit_order(market, direction)["bids"] for direction in ("up", "down"))

    assert [(b["group"], b["rank"]) for b in up] == [("c", 1), ("b", 2), ("a", 2), ("d", 3)]
    assert [(b["group"], b["rank"]) for b in down] == [("d", 1), ("a", 2), ("b", 2), ("c", 3)]


def test_each_gate_sends_its_own_lists_and_the_next_95_signed(desk, market, controller):
    market.move_to(utc(GATE) - MILLISECOND)
    market.run_jobs("freeze")
    desk.accept(row(fat_activation=2.5, fat_deactivation=1), row(start="2027-03-03T08:45Z"))

    market.move_to(GATE)
    market.run_jobs("freeze")

    message, (headers, body) = controller.messages[-1], controller.requests[-1]
    assert (
        headers["X-Signature"] == "sha256=" + hmac.new(b"shared-secret", body, "sha256").hexdigest()
    )
    assert (message["sequence"], message["created_at"]) == (2, GATE)
    assert [each["firm"] for each in message["lists"]] == [True] * 2 + [False] * 190
    assert [len(each["bids"]) for each in message["lists"]] == [1] + [0] * 189 + [1, 0]
    assert message["lists"][0]["bids"][0] == {
        "id": desk.bids()[0]["id"],
        "rank": 1,
        "bsp": "alder",
        "group": "battery",
        "volume": 10,
        "price": "85.50",
        "contracted": False,
        "fat_activation": 2.5,
        "fat_deactivation": 1,
        "available": True,
        "unavailable_reason": None,
    }


def test_a_late_freeze_gives_the_book_as_of_the_gate_and_then_each_change(desk, market):
    desk.accept(row())
    market.move_to(GATE)
    desk.accept(row(volume=6, reason="forced-outage"))
    desk.accept(row(volume=3, reason="forced-outage"))

    market.run_jobs("freeze")

    revisions = [merit_order(market, more=f"&revision={n}") for n in range(3)]
    assert [each["bids"][0]["volume"] for each in revisions] == [10, 6, 3]
    assert merit_order(market) == revisions[2]


def test_missed_gates_are_frozen_once_each_from_the_creation_of_the_database(desk, market):
    desk.accept(row(start="2027-03-01T07:00Z", end="2027-03-03T07:00Z"))
    market.move_to("2027-03-13T06:00Z")

    JOBS["freeze"].run()
    JOBS["freeze"].run()

    starts = list(
        ListRevision.objects.filter(direction="up").order_by("id").values_list("start", flat=True)
    )
    assert starts == [utc("2027-03-01T06:30Z") + n * timedelta(minutes=15) for n in range(12 * 96)]
    assert ListRevision.objects.exclude(content="[]").count() == 2 * 96


def test_an_outage_of_the_controller_ends_in_one_message_with_the_current_state(
    desk, market, controller
):
    desk.accept(row())
    controller.status = 500
    for instant in ("08:20", "08:35", "08:50"):
        market.move_to(f"2027-03-02T{instant}Z")
        market.run_jobs("freeze")
    link = market.elia.get("/controller-link").json()
    assert (link["error"], link["last_delivery"]) == ("The controller answered 500.", None)
    failed = [message["sequence"] for message in controller.messages]

    controller.status = 200
    retry_now(market)

    (message,) = controller.messages[len(failed) :]
    assert message["sequence"] > max(failed)
    assert (message["lists"][0]["start"], message["lists"][-1]["start"]) == (
        "2027-03-02T08:45:00Z",
        "2027-03-03T09:00:00Z",
    )
    assert controller.listed("volume") == [(10,)]
    assert not OutboxEntry.objects.exists()


def test_a_redirect_is_no_acknowledgement(market, controller):
    controller.status = 307
    market.move_to("2027-03-01T06:05Z")

    market.run_jobs("freeze")

    assert OutboxEntry.objects.exists()


def test_after_a_restore_the_sequence_moves_on_and_every_list_goes_again(market, controller):
    market.move_to("2027-03-01T06:05Z")
    market.run_jobs("freeze")

    skip_sequence()
    market.run_jobs("send")

    first, second = controller.messages
    assert second["sequence"] > 10**12
    assert second["lists"][4:] == first["lists"]


def test_dispatchers_are_alerted_once_when_a_freeze_or_a_delivery_is_late(market, controller):
    def let_time_pass(instant):
        Installation.objects.update(stopped_at=utc(instant))
        market.run_jobs("watch-lists")

    let_time_pass("2027-03-01T06:05:30Z")
    assert market.notices(None) == []
    let_time_pass("2027-03-01T06:05:31Z")
    controller.status = 500
    market.run_jobs("freeze")
    let_time_pass("2027-03-01T06:07:00Z")

    assert [notice.kind for notice in market.notices(None)] == ["freeze-late", "delivery-late"]


def test_a_jump_of_a_sandboxs_clock_raises_no_alert(market):
    market.move_to(GATE)

    market.run_jobs("watch-lists", "freeze")

    assert market.notices(None) == []
