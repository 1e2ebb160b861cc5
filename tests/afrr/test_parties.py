import pytest

from afrr import events
from afrr.actors import Role
from afrr.models import AuditEntry, Bsp
from afrr.notify import notify
from afrr.queries.standing import standing_of
from tests.support.market import rules_of, utc

CONTRACT = {
    "reference": "aFRR-1",
    "signed_on": "2026-12-01",
    "valid_from": "2027-01-01",
    "valid_until": "2027-12-31",
}
ALDER = {
    "code": "alder",
    "name": "Alder Example Energy",
    "eic": "22XALDER-EXAMPLN",
    "communication_test_passed": True,
    "contract": CONTRACT,
}
NOON = utc("2027-03-01T12:00")


@pytest.fixture
def changes(monkeypatch):
    """The BSPs of which the higher apps were told, in place of those apps."""
    told = []

    def tell(bsp_id, moment, actor):
        told.append(bsp_id)
        notify(bsp_id, "bids-unavailable", "3 bids are unavailable.", now=moment.now)

    monkeypatch.setattr(events.standing_changed, "_functions", [tell])
    return told


@pytest.fixture
def alder(market):
    assert market.elia.post("/bsps", ALDER).status_code == 201
    return Bsp.objects.get()


def test_a_registered_bsp_may_bid_on_the_days_of_its_contract(alder):
    standing = standing_of(alder.pk)
    assert standing.obstacle(utc("2027-12-31T23:45+01:00")) is None
    assert "No contract" in standing.obstacle(utc("2028-01-01T00:00+01:00"))
    assert AuditEntry.objects.get(action="bsp.registered").after["contract"] == CONTRACT


def test_a_bad_eic_and_backward_dates_are_refused_together_and_nothing_is_saved(market):
    contract = {**CONTRACT, "valid_until": "2026-12-31"}
    answer = market.elia.post("/bsps", {**ALDER, "eic": "22XALDER-EXAMPLX", "contract": contract})
    assert (answer.status_code, rules_of(answer)) == (422, ["eic-invalid", "contract-dates"])
    assert not Bsp.objects.exists()


@pytest.mark.parametrize(
    ("other", "taken"), [({"eic": "22XBIRCH-EXAMPL2"}, "code alder"), ({"code": "birch"}, "EIC")]
)
def test_two_bsps_share_neither_code_nor_eic(market, alder, other, taken):
    answer = market.elia.post("/bsps", ALDER | other)
    assert answer.status_code == 409
    assert taken in answer.json()["title"]


def test_a_contract_may_start_the_day_after_another_but_not_on_its_last(market, alder, changes):
    def add(first_day):
        terms = {**CONTRACT, "valid_from": first_day, "valid_until": "2028-12-31"}
        return market.elia.post("/bsps/alder/contracts", terms)

    assert rules_of(add("2027-12-31")) == ["contract-overlap"]
    assert (add("2028-01-01").status_code, changes) == (201, [alder.pk])


def test_ending_a_contract_early_is_audited_and_reaches_the_bids(market, alder, changes):
    path = f"/bsps/alder/contracts/{alder.contracts.get().public_id}"
    for _ in range(2):
        assert market.elia.put(path, {**CONTRACT, "valid_until": "2027-02-28"}).status_code == 200
    entry = AuditEntry.objects.get(action="contract.changed")
    assert (entry.before["valid_until"], entry.after["valid_until"]) == ("2027-12-31", "2027-02-28")
    assert changes == [alder.pk]
    assert standing_of(alder.pk).obstacle(NOON)


def test_the_communication_test_changes_the_standing_and_a_new_name_does_not(
    market, alder, changes
):
    market.elia.patch("/bsps/alder", {"name": "Alder Two"})
    assert changes == []
    market.elia.patch("/bsps/alder", {"communication_test_passed": False})
    assert changes == [alder.pk]
    assert "communication test" in standing_of(alder.pk).obstacle(NOON)


def test_a_suspension_holds_until_it_is_lifted(market, alder, changes):
    made = market.elia.post("/bsps/alder/suspensions", {"reason": "No telemetry"}).json()
    assert market.elia.post("/bsps/alder/suspensions", {"reason": "Twice"}).status_code == 409
    assert market.api(alder, "read").get("/bsps/alder").json()["suspended"]
    assert "No telemetry" in market.notices(alder, "suspension")[0].message
    market.move_to(NOON)
    lift = f"/bsps/alder/suspensions/{made['id']}/lift"
    assert [market.elia.post(lift).status_code for _ in range(2)] == [200, 409]
    standing = standing_of(alder.pk)
    assert standing.is_suspended(utc("2027-03-01T11:45")) and not standing.is_suspended(NOON)
    assert changes == [alder.pk, alder.pk]


def test_a_suspension_from_auctions_leaves_energy_bids_alone(market, alder):
    market.elia.post("/bsps/alder/suspensions", {"reason": "Baseline", "auctions_only": True})
    assert alder.suspensions.exists()
    assert standing_of(alder.pk).obstacle(NOON) is None


def test_a_dry_run_shows_what_a_suspension_would_do_and_saves_nothing(market, alder, changes):
    answer = market.elia.post("/bsps/alder/suspensions?dry_run=true", {"reason": "No telemetry"})
    assert answer.json()["notices"][1:] == ["3 bids are unavailable."]
    assert not alder.suspensions.exists() and not market.notices(alder)


def test_a_dispatcher_does_not_keep_the_bsps(market):
    dispatcher = market.api_of(market.user(None, Role.DISPATCHER))
    assert dispatcher.post("/bsps", ALDER).status_code == 403
