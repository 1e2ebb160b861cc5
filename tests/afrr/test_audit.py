import pytest
from django.db import DatabaseError, transaction

from afrr import audit
from afrr.actors import Role
from afrr.models import AuditEntry
from tests.support.market import utc


@pytest.fixture
def alder(market):
    alder, birch = market.bsp(), market.bsp("birch")
    trader, other = market.user(alder).as_actor(), market.user(birch).as_actor()
    early, late = utc("2027-03-01T05:00"), utc("2027-03-01T06:00")
    audit.record(trader, "bids.submitted", "battery", now=early, after={"price": "85.50"})
    audit.record(trader, "token.issued", "trading", now=late)
    audit.record(trader, "offer.sent", "sealed", now=late, sealed_until=utc("2027-03-01T08:00"))
    audit.record(other, "bids.submitted", "turbine", now=late)
    return alder


def subjects(client, query=""):
    return [entry["subject"] for entry in client.get(f"/audit?{query}").json()["results"]]


def test_a_bsp_reads_its_own_entries_and_only_its_administrator_those_of_access(market, alder):
    assert subjects(market.api(alder, "read")) == ["sealed", "battery"]
    administrator = market.api_of(market.user(alder, Role.BSP_ADMINISTRATOR))
    assert subjects(administrator) == ["sealed", "trading", "battery"]


def test_a_sealed_entry_is_hidden_from_elia_and_its_searches_until_its_instant(market, alder):
    market.move_to("2027-03-01T07:59:59.999")
    assert subjects(market.elia, "q=sealed") == []
    market.move_to("2027-03-01T08:00")
    assert subjects(market.elia, "q=sealed") == ["sealed"]


def test_elias_administrator_reads_no_market_data(market, alder):
    assert subjects(market.api_of(market.user(None, Role.ELIA_ADMINISTRATOR))) == ["trading"]


@pytest.mark.parametrize(
    ("query", "found"),
    [
        ("q=85.50", ["battery"]),
        ("q=BIRCH+submitted", ["turbine"]),
        ("q=%25", []),
        ("action=bids.&bsp=alder", ["battery"]),
        ("start=2027-03-01T06:00:00Z", ["turbine", "trading"]),
        ("end=2027-03-01T06:00:00Z", ["battery"]),
    ],
)
def test_the_trail_is_searched_by_words_action_party_and_period(market, alder, query, found):
    assert subjects(market.elia, query) == found


def test_the_database_refuses_to_rewrite_the_trail(alder):
    for rewrite in (lambda rows: rows.update(actor="x"), lambda rows: rows.delete()):
        with pytest.raises(DatabaseError), transaction.atomic():
            rewrite(AuditEntry.objects.all())
