import time
from datetime import timedelta

import pytest
from django.core import mail
from django.test import Client
from django.utils import timezone

from afrr.actors import Role
from afrr.models import Invitation, Mail, User
from afrr.operations import people
from afrr.refusals import NotFound
from tests.support.racing import together

EMAIL = "administrator@alder.example"
PASSWORD = "a-long-enough-password"


def invite(market, role="administrator", email=EMAIL):
    return market.elia.post("/bsps/alder/users", {"email": email, "role": role})


def accept(link, password=PASSWORD):
    return Client().post(link, {"new_password1": password, "new_password2": password})


@pytest.fixture
def alder(market):
    return market.bsp()


def test_an_invitation_is_mailed_and_announced_and_its_link_works_once(market, alder):
    link = invite(market, email=EMAIL.upper()).json()["link"]
    key = link.split("key=")[1]
    assert key not in str([*Invitation.objects.values_list(), *Mail.objects.values_list()])
    market.run_jobs("mail")
    assert (mail.outbox[0].to, link in mail.outbox[0].body) == ([EMAIL], True)
    assert EMAIL in market.notices(alder, "access-changed")[0].message
    assert accept(link, "short").status_code == 400
    assert accept(link).status_code == 302
    assert accept(link, "somebody-elses-password").status_code == 404
    assert Client().login(username=EMAIL, password=PASSWORD)


def test_an_invitation_expires_by_the_real_clock_and_can_be_renewed(market, alder):
    first = invite(market).json()
    market.move_to("2035-01-01T00:00")
    assert Client().get(first["link"]).status_code == 200
    Invitation.objects.update(expires_at=timezone.now() - timedelta(seconds=1))
    assert Client().get(first["link"]).status_code == 404
    renewed = market.elia.post(f"/bsps/alder/users/{first['id']}/invitation").json()
    assert [accept(each["link"]).status_code for each in (first, renewed)] == [404, 302]


def test_an_account_in_use_cannot_be_taken_over_by_a_new_invitation(market, alder):
    trader = market.user(alder)
    assert market.elia.post(f"/bsps/alder/users/{trader.public_id}/invitation").status_code == 409
    assert invite(market, email=trader.email).status_code == 409


def test_of_two_who_race_for_one_link_only_one_sets_the_password(racing_market, monkeypatch):
    racing_market.bsp()
    key = invite(racing_market).json()["link"].split("key=")[1]
    hash_it = User.set_password
    monkeypatch.setattr(User, "set_password", lambda *args: time.sleep(0.3) or hash_it(*args))

    def attempt():
        try:
            return bool(people.accept_invitation(key=key, password=PASSWORD))
        except NotFound:
            return False

    assert sorted(together(attempt, attempt)) == [False, True]


@pytest.mark.parametrize(
    ("path", "role"), [("/bsps/alder/users", "dispatcher"), ("/staff", "trader")]
)
def test_a_role_of_the_other_side_is_refused(market, alder, path, role):
    assert market.elia.post(path, {"email": EMAIL, "role": role}).status_code == 400


def test_a_new_role_holds_at_once_for_sessions_and_personal_tokens(market, alder):
    person = market.user(alder, Role.BSP_ADMINISTRATOR)
    token, session = market.api_of(person), market.signed_in(person)
    assert token.get("/webhooks").status_code == 200
    market.elia.patch(f"/bsps/alder/users/{person.public_id}", {"role": "viewer"})
    assert (token.get("/webhooks").status_code, session.get("/webhooks").status_code) == (403, 403)


def test_deactivation_ends_sessions_and_revokes_personal_tokens_for_good(market, alder):
    person = market.user(alder)
    token, session = market.api_of(person), market.signed_in(person)
    path = f"/bsps/alder/users/{person.public_id}"
    assert market.elia.patch(path, {"active": False}).json()["status"] == "deactivated"
    assert session.get("/api/v1/me").status_code == 401
    market.elia.patch(path, {"active": True})
    assert token.get("/me").status_code == 401


def test_the_last_administrator_cannot_step_down(market, alder):
    last = market.user(alder, Role.BSP_ADMINISTRATOR)
    client, path = market.api_of(last), f"/bsps/alder/users/{last.public_id}"
    invite(market)
    assert client.patch(path, {"role": "trader"}).status_code == 409
    assert (
        market.elia.patch(f"/staff/{market.staff.public_id}", {"active": False}).status_code == 409
    )
    market.user(alder, Role.BSP_ADMINISTRATOR)
    assert client.patch(path, {"role": "trader"}).status_code == 200


def test_elias_administrator_cannot_give_themselves_the_market_data(market):
    administrator = market.user(None, Role.ELIA_ADMINISTRATOR)
    change = f"/staff/{administrator.public_id}", {"roles": ["elia-administrator", "auditor"]}
    assert market.api_of(administrator).patch(*change).status_code == 403
    assert market.elia.patch(*change).json()["roles"] == ["auditor", "elia-administrator"]


def test_a_session_from_before_a_deactivation_does_not_come_back(market, alder):
    person = market.user(alder)
    session, colleagues = market.signed_in(person), market.signed_in(market.user(alder))
    for active in (False, True):
        market.elia.patch(f"/bsps/alder/users/{person.public_id}", {"active": active})
    assert [each.get("/api/v1/me").status_code for each in (session, colleagues)] == [401, 200]


@pytest.mark.parametrize("change", [{"active": False}, {"role": "viewer"}])
def test_an_administrator_whom_elia_takes_away_is_told(market, alder, change):
    """Or Elia could first remove all who are mailed about a token, and then make one."""
    person = market.user(alder, Role.BSP_ADMINISTRATOR)
    market.elia.patch(f"/bsps/alder/users/{person.public_id}", change)
    market.run_jobs("notices", "mail")
    (told,) = mail.outbox
    assert told.to == [person.email] and market.staff.username in told.body
