import re
import time

import pytest
from allauth.mfa.models import Authenticator
from allauth.mfa.totp.internal.auth import format_hotp_value, hotp_value
from django.core import mail
from django.test import Client

from afrr.actors import Role
from afrr.models import AuditEntry, User
from afrr.operations.installation import found
from tests.support.market import PASSWORD

NEW = "another-long-password"


def sign_in(email, password=PASSWORD):
    client = Client()
    return client, client.post("/accounts/login/", {"login": email, "password": password})


def is_in(client):
    return client.get("/api/v1/bsps").status_code == 200


def code_of(secret, steps_on=0):
    return format_hotp_value(hotp_value(secret, int(time.time()) // 30 + steps_on))


def set_up_second_factor(client):
    secret = client.get("/accounts/2fa/totp/activate/").context["form"].secret
    client.post("/accounts/2fa/totp/activate/", {"code": code_of(secret)})
    return secret


@pytest.fixture
def trader(market):
    return market.user(market.bsp())


def test_a_person_signs_in_with_their_address_in_any_case_and_it_is_audited(trader):
    client, _ = sign_in(trader.email.upper())
    assert is_in(client)
    assert AuditEntry.objects.get(action="person.signed-in").after == {"address": "127.0.0.1"}
    client.post("/accounts/logout/")
    assert not is_in(client)


def test_five_wrong_passwords_lock_that_account_for_a_while_and_no_other(market, trader):
    for _ in range(4):
        assert not is_in(sign_in(trader.email, "wrong")[0])
    assert is_in(sign_in(trader.email)[0])
    sign_in(trader.email, "wrong")
    client, page = sign_in(trader.email)
    assert not is_in(client)
    assert "Too many failed attempts" in page.text
    assert is_in(sign_in(market.staff.email)[0])


def test_nobody_can_sign_up(market):
    form = {"username": "x", "email": "x@alder.example", "password1": NEW, "password2": NEW}
    assert Client().post("/accounts/signup/", form).status_code == 404
    assert User.objects.count() == 1


def test_a_forgotten_password_is_reset_by_a_mailed_link_that_works_once(market, trader):
    client, earlier = Client(), market.signed_in(trader)
    known = client.post("/accounts/password/reset/", {"email": trader.email})
    unknown = client.post("/accounts/password/reset/", {"email": "nobody@alder.example"})
    assert known["Location"] == unknown["Location"]
    market.run_jobs("mail")
    (message,) = mail.outbox
    link = re.search(r"http\S+", message.body)[0]
    client.post(client.get(link)["Location"], {"password1": NEW, "password2": NEW})
    assert is_in(sign_in(trader.email, NEW)[0])
    assert not is_in(earlier)
    assert Client().get(link, follow=True).context["token_fail"]


def test_with_a_second_factor_the_password_alone_does_not_sign_in(trader):
    secret = set_up_second_factor(sign_in(trader.email)[0])
    assert secret not in str(list(Authenticator.objects.values_list("data")))
    client, _ = sign_in(trader.email)
    client.post("/accounts/2fa/authenticate/", {"code": code_of(secret, 50)})
    assert not is_in(client)
    client.post("/accounts/2fa/authenticate/", {"code": code_of(secret, 1)})
    assert is_in(client)


def test_in_a_real_market_staff_get_nowhere_without_a_second_factor(db):
    found(sandbox=False)
    email = "auditor@operator.example"
    User.objects.create_user(email, email, PASSWORD, roles=[Role.AUDITOR])
    client, _ = sign_in(email)
    assert client.get("/api/docs")["Location"] == "/accounts/2fa/totp/activate/"
    assert client.get("/api/v1/bsps").status_code == 403
    set_up_second_factor(client)
    assert is_in(client)


def test_an_administrator_removes_a_lost_second_factor(market, trader):
    set_up_second_factor(sign_in(trader.email)[0])
    administrator = market.api_of(market.user(trader.bsp, Role.BSP_ADMINISTRATOR))
    path = f"/bsps/alder/users/{trader.public_id}/two-factor"
    assert [administrator.delete(path).status_code for _ in range(2)] == [204, 409]
    assert is_in(sign_in(trader.email)[0])
