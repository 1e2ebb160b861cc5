"""ReserveBid documents through the API: acknowledgements, mRIDs and order."""

import pytest

from tests.support.bids import GATE, row
from tests.support.documents import ALDER, document, parsed, series, texts
from tests.support.market import made_up_eic

LATER = "2027-03-01T05:30:00Z"


def send(desk, text, query=""):
    response = desk.api.post(
        f"/bids?{query}", text, content_type="application/xml", HTTP_ACCEPT="application/xml"
    )
    assert response["Content-Type"] == "application/xml"
    return response.status_code, parsed(response.content)


def accept(desk, text, query=""):
    status, answer = send(desk, text, query)
    assert (status, texts(answer, "Reason/code")[0]) == (200, "A01")
    return answer


def refusal(desk, text):
    """The rules that it names, with nothing saved."""
    before = desk.bids()
    status, answer = send(desk, text)
    assert (status, texts(answer, "Reason/code")[0], desk.bids()) == (422, "A02", before)
    reasons = texts(answer, "Reason/text")[1:] + texts(answer, "Rejected_TimeSeries/Reason/text")
    return [reason.partition(":")[0] for reason in reasons]


def book(desk):
    return [(bid["group"], bid["start"][11:16], bid["volume"]) for bid in desk.bids()]


def test_many_series_and_points_are_taken_and_acknowledged(desk):
    text = document(series("a", (10, 1), (11, 2)), series("b", (5, 3), group="", direction="A02"))
    answer = accept(desk, text, "group=chiller")
    assert book(desk) == [
        ("battery", "09:00", 10),
        ("chiller", "09:00", 5),
        ("battery", "09:15", 11),
    ]
    assert texts(answer, "received_MarketDocument.mRID") == ["doc-1"]
    assert texts(answer, "receiver_MarketParticipant.mRID") == [ALDER]
    assert desk.api.get(f"/submissions/{texts(answer, 'mRID')[0]}").json()["created"] == 3


def test_a_refusal_gives_each_series_its_own_reasons_and_saves_nothing(desk):
    text = document(
        series("fine"),
        series("large", (30, "1.234"), direction="A02"),
        series("euro", group="chiller").replace("EUR", "NOK"),
        series("nowhere", group=""),
    )
    status, answer = send(desk, text)
    rejected = answer.findall("{*}Rejected_TimeSeries")
    reasons = {texts(one, "mRID")[0]: sorted(texts(one, "Reason/code")) for one in rejected}
    assert (status, book(desk)) == (422, [])
    assert reasons == {"large": ["A59", "A65"], "euro": ["A61"], "nowhere": ["A64"]}


def test_partial_keeps_the_valid_series_and_a_repeat_says_so_again(desk):
    text = document(series("fine"), series("large", (30, 1), direction="A02"))
    for _ in range(2):
        status, answer = send(desk, text, "partial=true")
        assert (status, texts(answer, "Reason/code")[0]) == (200, "A03")
        assert texts(answer, "Rejected_TimeSeries/mRID") == ["large"]
    assert book(desk) == [("battery", "09:00", 10)]
    assert send(desk, text.replace("A51", "A47"), "partial=true")[0] == 422


def test_a_dry_run_and_a_refusal_leave_the_mrids_free(desk):
    accept(desk, document(series("a")), "dry_run=true")
    assert refusal(desk, document(series("a", (30, 1)))) == ["volume-over-points"]
    accept(desk, document(series("a", group="chiller")))
    assert book(desk) == [("chiller", "09:00", 10)]


def test_a_late_document_gets_a57_and_a_reduction_needs_its_reason(desk, market):
    accept(desk, document(series("a")))
    market.move_to(GATE)
    status, answer = send(desk, document(series("a", (11, "85.50")), mrid="doc-2"))
    assert (status, texts(answer, "Reason/code")) == (422, ["A02", "A57"])
    accept(desk, document(series("a", (4, "85.50"), reasons=[("B18", "")]), mrid="doc-2"))
    assert desk.bids()[0]["reduction"] == {
        "volume": 4,
        "reason": "forced-outage",
        "status": "pending",
    }


def test_the_subject_or_else_the_sender_must_be_the_tokens_bsp(desk):
    other = made_up_eic("birch")
    assert refusal(desk, document(series(), eic=other)) == ["document-party"]
    subject = "<subject_MarketParticipant.mRID>{}</subject_MarketParticipant.mRID>"
    assert refusal(desk, document(subject.format(other), series())) == ["document-party"]
    by_agent = document(subject.format(ALDER), series(), eic=other).replace(">A46<", ">A39<")
    assert texts(accept(desk, by_agent), "receiver_MarketParticipant.mRID") == [other]


def test_an_mrid_updates_and_cancels_its_bid_and_then_frees_its_place(desk):
    accept(desk, document(series("a", (10, 1), (10, 1))))
    accept(desk, document(series("a", (7, 1), group=""), mrid="doc-2"))
    assert book(desk) == [("battery", "09:00", 7), ("battery", "09:15", 10)]
    assert refusal(desk, document(series("b"), mrid="doc-3")) == ["series-place"]
    accept(desk, document(series("a", (0, 1)), mrid="doc-3"))
    assert book(desk) == [("battery", "09:15", 10)]
    accept(desk, document(series("b", (3, 1)), mrid="doc-4"))
    assert book(desk) == [("battery", "09:00", 3), ("battery", "09:15", 10)]


def test_one_document_can_cancel_an_mrid_and_give_its_place_to_another(desk):
    accept(desk, document(series("old")))
    too_large = document(series("new", (30, 1)), series("old", (0, 1)), mrid="doc-2")
    assert send(desk, too_large, "partial=true")[0] == 422
    accept(desk, document(series("new", (3, 1)), series("old", (0, 1)), mrid="doc-2"))
    assert book(desk) == [("battery", "09:00", 3)]
    assert refusal(desk, document(series("old"), mrid="doc-3")) == ["series-place"]


@pytest.mark.parametrize(
    "move", [{"group": "chiller"}, {"direction": "A02"}, {"start": "2027-03-02T10:00Z"}]
)
def test_a_known_mrid_cannot_change_its_place(desk, move):
    accept(desk, document(series("a")))
    assert refusal(desk, document(series("a", **move), mrid="doc-2")) == ["series-place"]


def test_an_mrid_takes_over_a_bid_sent_otherwise_and_loses_one_withdrawn_otherwise(desk):
    desk.accept(row())
    accept(desk, document(series("a", (4, 1))))
    desk.accept(row(volume=0))
    accept(desk, document(series("b", (5, 1)), mrid="doc-2"))
    assert book(desk) == [("battery", "09:00", 5)]


def test_two_series_with_one_mrid_are_refused(desk):
    text = document(series("a"), series("a", direction="A02"))
    assert refusal(desk, text) == ["series-place"] * 2


def test_a_repeated_document_gets_its_first_receipt_and_undoes_nothing(desk):
    first = accept(desk, document(series("a")))
    desk.accept(row(volume=3))
    again = accept(desk, document(series("a"), created=LATER).replace("\n", "\r\n"))
    assert texts(again, "mRID") == texts(first, "mRID")
    assert book(desk) == [("battery", "09:00", 3)]


def test_an_idempotency_key_gives_the_same_acknowledgement_again(desk):
    options = {"content_type": "application/xml", "HTTP_IDEMPOTENCY_KEY": "key-1"}
    first, again = (desk.api.post("/bids", document(series()), **options) for _ in range(2))
    assert (again.content, again["Content-Type"]) == (first.content, "application/xml")


def test_a_revision_must_grow(desk):
    accept(desk, document(series("a"), revision=2))
    for revision in (1, 2):
        assert refusal(desk, document(series("a", (4, 1)), revision=revision)) == ["document-order"]
    accept(desk, document(series("a", (4, 1)), revision=3))
    assert book(desk) == [("battery", "09:00", 4)]


def test_a_bid_that_arrives_after_its_own_cancellation_is_refused(desk):
    accept(desk, document(series("a", (0, 1)), mrid="cancel", created=LATER))
    assert refusal(desk, document(series("a"), mrid="offer")) == ["series-order"]


def test_another_bsp_may_use_the_same_mrids(desk, market):
    birch = type(desk)(market, "birch", first=11)
    accept(desk, document(series("a")))
    accept(birch, document(series("a", (2, 1), group="chiller"), eic=birch.bsp.eic))
    assert (book(desk), book(birch)) == ([("battery", "09:00", 10)], [("chiller", "09:00", 2)])


def test_a_document_without_a_readable_header_is_acknowledged_and_broken_xml_is_400(desk):
    text = document(series(), mrid="x" * 61, revision="one", created="today")
    assert refusal(desk, text) == ["document-invalid"] * 3
    response = desk.api.post("/bids", text[:-9], content_type="application/xml")
    assert (response.status_code, response["Content-Type"]) == (400, "application/problem+json")
