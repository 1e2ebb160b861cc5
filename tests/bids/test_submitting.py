"""What a submission does to the book."""

import pytest
from django.db import DatabaseError, connection, transaction
from django.test.utils import CaptureQueriesContext

from afrr.models import AuditEntry
from tests.support.bids import DAY, TEN, Desk, row
from tests.support.market import rules_of
from tests.support.pools import ean, point

LATER = "2027-03-02T09:15:00Z"


def counts(receipt):
    return [receipt[kind] for kind in ("created", "updated", "withdrawn", "unchanged")]


def test_a_bid_reads_back_as_it_was_sent_with_the_defaults_of_its_group(desk):
    receipt = desk.accept(row(start="2027-03-02T10:00:00+01:00", price=85.5))

    assert counts(receipt) == [1, 0, 0, 0]
    assert receipt["received_at"] == "2027-03-01T06:00:00Z"
    (bid,) = desk.bids()
    assert bid == bid | {
        "group": "battery",
        "start": TEN,
        "direction": "up",
        "volume": 10,
        "price": "85.50",
        "contracted": False,
        "delivery_points": [ean(1)],
        "fat_activation": 5,
        "fat_deactivation": 5,
        "version": 1,
        "status": "open",
        "gate_closure": "2027-03-02T08:35:00Z",
        "available": True,
        "reduction": None,
    }


def test_a_submission_changes_only_the_bids_that_it_names(desk):
    desk.accept(row(), row(direction="down"), row(start=LATER), row("chiller"))

    receipt = desk.accept(
        row(price="90"), row(direction="down", volume=0), row(start=LATER), row("chiller", LATER)
    )

    assert counts(receipt) == [1, 1, 1, 1]
    assert [(b["group"], b["start"], b["price"], b["version"]) for b in desk.bids()] == [
        ("battery", TEN, "90.00", 2),
        ("chiller", TEN, "85.50", 1),
        ("battery", LATER, "85.50", 1),
        ("chiller", LATER, "85.50", 1),
    ]


def test_a_field_that_is_left_out_keeps_its_stored_value(desk):
    given = {"delivery_points": [ean(2)], "fat_activation": 2.5, "fat_deactivation": 1, "note": "n"}
    desk.accept(row(contracted=True, **given))

    desk.accept(row(price="10"))

    (bid,) = desk.bids()
    assert bid == bid | given | {"contracted": True, "price": "10.00"}


def test_a_bid_made_again_after_its_withdrawal_starts_from_the_defaults(desk):
    desk.accept(row(delivery_points=[ean(2)], fat_activation=1, fat_deactivation=1, note="old"))
    desk.accept(row(volume=0))

    assert counts(desk.accept(row())) == [1, 0, 0, 0]
    (bid,) = desk.bids()
    assert (bid["delivery_points"], bid["fat_activation"], bid["note"]) == ([ean(1)], 5, "")
    assert bid["version"] == 3


def test_what_the_book_lists_can_be_sent_back_unchanged(desk):
    desk.accept(row(), row(direction="down", price="-0.05", note="é\ttab\\N\nline"))

    assert counts(desk.accept(*desk.bids())) == [0, 0, 0, 2]
    assert desk.bids(f"day={DAY}&direction=down")[0]["note"] == "é\ttab\\N\nline"


@pytest.mark.parametrize(
    ("now", "start", "end", "day", "count"),
    [
        ("2027-03-01T06:00Z", "2027-03-28T00:00+01:00", "2027-03-29T00:00+02:00", "2027-03-28", 92),
        (
            "2027-10-30T06:00Z",
            "2027-10-31T00:00+02:00",
            "2027-11-01T00:00+01:00",
            "2027-10-31",
            100,
        ),
    ],
)
def test_an_end_repeats_a_bid_over_the_real_quarter_hours(desk, now, start, end, day, count):
    desk.market.move_to(now)

    assert desk.accept(row(start=start, end=end))["created"] == count
    assert len(desk.bids(f"day={day}")) == count


def test_one_bad_row_saves_nothing_but_the_record_of_the_refusal(desk):
    response = desk.send(row(), row(start=LATER, volume=30, price="1.005"))

    assert response.status_code == 422
    assert response["Content-Type"] == "application/problem+json"
    assert response.json()["title"] == "1 of 2 bids was refused; nothing was saved"
    assert {
        (e["rule"], e["article"], e["index"], e["field"]) for e in response.json()["errors"]
    } == {
        ("volume-over-points", "Annex 9.A", 1, "volume"),
        ("price-decimals", "Annex 9.A", 1, "price"),
    }
    assert desk.bids() == []
    (kept,) = desk.api.get("/submissions?status=refused").json()["results"]
    assert kept["errors"] == response.json()["errors"]
    assert AuditEntry.objects.filter(action="bids.refused").count() == 1


def test_a_partial_submission_keeps_the_valid_rows(desk):
    receipt = desk.accept(row(volume=30), row(start=LATER), {"group": 1}, query="partial=true")

    assert counts(receipt) == [1, 0, 0, 0]
    assert [(e["index"], e["rule"]) for e in receipt["errors"]] == [
        (0, "volume-over-points"),
        (2, "unreadable"),
    ]
    assert [bid["start"] for bid in desk.bids()] == [LATER]


def test_a_dry_run_answers_the_same_and_saves_nothing(desk):
    rows = row(contracted=True), row(start=LATER)
    tried = desk.accept(*rows, query="dry_run=true")
    desk.send(row(volume=30), query="dry_run=true")

    assert desk.bids() == desk.api.get("/submissions").json()["results"] == []
    real = desk.accept(*rows)
    assert (counts(tried), tried["warnings"]) == (counts(real), real["warnings"])
    assert tried["submission"] is None


def test_a_row_is_refused_when_a_colleague_changed_its_bid(desk):
    desk.accept(row(expected_version=0))
    desk.accept(row(price="90", expected_version=1))

    assert rules_of(desk.send(row(price="95", expected_version=1))) == ["bid-changed"]
    assert rules_of(desk.send(row(volume=0, expected_version=1))) == ["bid-changed"]


def test_history_says_who_when_and_why_and_as_of_gives_each_state_back(desk):
    desk.accept(row())
    desk.market.move_to("2027-03-01T07:00Z")
    desk.accept(row(volume=4, reason="forced-outage"))
    (bid,) = desk.bids()
    desk.market.move_to("2027-03-01T08:00Z")
    desk.accept(row(volume=0))

    history = desk.api.get(f"/bids/{bid['id']}/history").json()["results"]

    assert [(v["volume"], v["effective_at"], v["reason"], v["via"]) for v in history] == [
        (10, "2027-03-01T06:00:00Z", "", "api"),
        (4, "2027-03-01T07:00:00Z", "forced-outage", "api"),
        (0, "2027-03-01T08:00:00Z", "", "api"),
    ]
    instants = ["05:59:59", "06:00:00", "06:59:59", "07:00:00", "08:00:00"]
    states = [desk.bids(f"day={DAY}&as_of=2027-03-01T{time}Z") for time in instants]
    assert [[bid["volume"] for bid in state] for state in states] == [[], [10], [10], [4], []]


@pytest.mark.parametrize("table", ["bidversion", "submission", "listrevision"])
@pytest.mark.parametrize("statement", ["DELETE FROM bids_{}", "UPDATE bids_{} SET {} = {}"])
def test_the_database_refuses_to_rewrite_history(desk, table, statement):
    desk.accept(row())
    desk.market.move_to("2027-03-01T06:05Z")
    desk.market.run_jobs("freeze")
    column = "version" if table == "bidversion" else "id"

    with pytest.raises(DatabaseError, match="pgtrigger"), transaction.atomic():
        connection.cursor().execute(
            statement.format(table, column, column).replace("id = id", "id = DEFAULT")
        )


def test_the_book_is_read_in_pages_without_a_gap_or_a_repeat(desk):
    end = "2027-03-02T10:15:00Z"
    desk.accept(row(end=end), row(direction="down", end=end), row("chiller", end=end))

    page, seen = {"next": f"/bids?day={DAY}&limit=4"}, []
    while page["next"]:
        page = desk.api.get(page["next"]).json()
        seen += [bid["id"] for bid in page["results"]]

    assert len(seen) == len(set(seen)) == 15
    assert len(desk.bids(f"day={DAY}&group=battery&direction=down")) == 5
    assert len(desk.bids(f"start={TEN}")) == 3


def test_the_number_of_queries_does_not_grow_with_the_bids(market):
    points = [*(point(n) for n in range(1, 9)), point(9, "su"), point(10, "su")]
    desk = Desk(market, points=points, groups={f"g{n}": [n] for n in range(1, 11)})

    def queries(groups, day, price):
        period = {
            "start": f"2027-03-{day:02}T00:00Z",
            "end": f"2027-03-{day:02}T{groups * 2:02}:00Z",
        }
        rows = [row(f"g{n + 1}", price=price, contracted=True, **period) for n in range(groups)]
        with CaptureQueriesContext(connection) as captured:
            desk.accept(*rows)
        return len(captured)

    queries(1, 2, "1")
    assert queries(1, 3, "1") == queries(10, 4, "1") <= 35
    assert queries(1, 3, "2") == queries(10, 4, "2") <= 35


@pytest.mark.parametrize(
    ("body", "says"),
    [
        (b'{"bids": [', "not JSON"),
        (b'{"bid": []}', "unknown field `bid`"),
        (b'{"bids": {}}', "Expected `array`"),
        (b'{"bids": [{"note": "\xff"}]}', "UTF-8|utf-8"),
        (b'{"bids": [{"id": ' + b"[" * 100_000, "not JSON"),
    ],
    ids=["cut off", "wrong key", "no list", "not UTF-8", "nested"],
)
def test_an_unreadable_body_is_a_400_that_says_why(desk, body, says):
    response = desk.api.post("/bids", body, content_type="application/json")

    assert response.status_code == 400
    assert any(word in response.content.decode() for word in says.split("|"))


def test_every_unreadable_row_is_named_with_its_field(desk):
    response = desk.send(
        row(direction="sideways"),
        row(start="2027-03-02T10:00:00"),
        row(price="1,5"),
        row(price="NaN"),
        row(volume="1e999999"),
        row(contracetd=True),
        row(note="\0"),
        row(delivery_points=[int(ean(1))]),
        row(price=None),
        row(start=LATER, volume=30),
    )

    assert response.status_code == 400
    assert [error["field"] for error in response.json()["errors"]] == [
        *("direction", "start", "price", "price", "volume"),
        *("contracetd", "note", "delivery_points", "price", "volume"),
    ]


def test_an_end_that_expands_to_too_many_bids_is_refused_at_once(desk):
    assert desk.send(row(end="2199-01-01T00:00:00Z")).status_code == 413
