import time

from afrr.models import Bsp
from afrr.operations import parties
from tests.support.market import Api
from tests.support.racing import together


def rename(client, name, etag):
    return client.patch("/bsps/alder", {"name": name}, headers={"If-Match": etag})


def test_a_write_goes_through_only_while_its_etag_is_current(market):
    market.bsp()
    read = market.elia.get("/bsps/alder")["ETag"]
    written = rename(market.elia, "First", read)["ETag"]
    assert written == market.elia.get("/bsps/alder")["ETag"] != read
    stale = rename(market.elia, "Second", read)
    assert (stale.status_code, stale["Content-Type"]) == (412, "application/problem+json")
    assert Bsp.objects.get().name == "First"
    weakened = f'"other", W/{market.elia.get("/bsps/alder")["ETag"]}'
    assert rename(market.elia, "Third", weakened).status_code == 200


def test_a_star_matches_whatever_exists(market):
    assert rename(market.elia, "First", "*").status_code == 412
    market.bsp()
    assert rename(market.elia, "First", "*").status_code == 200


def test_an_action_is_conditional_on_the_thing_that_it_acts_on(market):
    market.bsp()
    read = market.elia.get("/bsps/alder")["ETag"]

    def suspend(**order):
        body = {"reason": "Late telemetry", **order}
        return market.elia.post("/bsps/alder/suspensions", body, headers={"If-Match": read})

    assert [suspend().status_code, suspend(auctions_only=True).status_code] == [201, 412]


def test_what_has_not_changed_is_not_sent_again(market):
    market.bsp()
    unless = {"If-None-Match": market.elia.get("/bsps/alder")["ETag"]}
    assert market.elia.get("/bsps/alder", headers=unless).status_code == 304
    rename(market.elia, "First", "*")
    assert market.elia.get("/bsps/alder", headers=unless).json()["name"] == "First"


def test_a_repeat_of_a_conditional_write_gets_its_first_answer_and_not_412(market):
    market.bsp()
    headers = {"If-Match": market.elia.get("/bsps/alder")["ETag"], "Idempotency-Key": "k"}
    answers = [market.elia.patch("/bsps/alder", {"name": "N"}, headers=headers) for _ in range(2)]
    assert [answer.status_code for answer in answers] == [200, 200]


def test_of_two_racing_writes_on_one_etag_one_is_stale(racing_market, monkeypatch):
    racing_market.bsp()
    admit = parties.admit
    monkeypatch.setattr(parties, "admit", lambda: time.sleep(0.3) or admit())
    secret, read = racing_market.elia.secret, racing_market.elia.get("/bsps/alder")["ETag"]
    answers = together(*(lambda name=name: rename(Api(secret), name, read) for name in "AB"))
    assert sorted(answer.status_code for answer in answers) == [200, 412]
