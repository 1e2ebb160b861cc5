"""People, tokens, webhooks, notices, BSPs, parameters, the audit trail and signing in."""

import time

from allauth.mfa.totp.internal.auth import format_hotp_value, hotp_value
from playwright.sync_api import expect

from afrr.actors import Role
from afrr.models import Bsp, User
from tests.support.bids import Desk, row
from tests.support.loopback import loopback_server
from tests.support.market import Api

PASSWORD = "a-long-enough-password"


def press(tab, name):
    tab.get_by_role("button", name=name, exact=True).first.click()


def follow(tab, name):
    tab.get_by_role("link", name=name, exact=True).first.click()


def fill(tab, values):
    for label, value in values.items():
        tab.get_by_label(label, exact=True).fill(value)


def test_a_new_bsp_gets_from_its_registration_to_a_token_and_a_webhook(market, visit, settings):
    elia = visit(market.staff, "/bsps")
    elia.expect_status(422)
    days = {"Signed on": "2026-12-01", "First day": "2027-01-01", "Last day": "2028-12-31"}
    names = {"Name": "Alder Example Energy", "Code": "alder", "Contract reference": "aFRR-14"}
    fill(elia, {**names, **days, "EIC": "22XALDER-EXAMPLX"})
    press(elia, "Register")
    expect(elia.get_by_text("is not an EIC")).to_be_visible()
    fill(elia, {"EIC": "22XALDER-EXAMPLN"})
    press(elia, "Register")
    elia.get_by_role("main").get_by_role("link", name="People").click()
    fill(elia, {"E-mail address": "administrator@alder.example"})
    elia.get_by_label("Administrator: also people").check()
    press(elia, "Invite")
    link = elia.locator("#secret").inner_text()
    elia.check("people")

    tab = visit(None, link)
    tab.check("invitation")
    fill(tab, {"Password": PASSWORD, "The same again": PASSWORD})
    press(tab, "Set the password")
    fill(tab, {"E-mail address": "administrator@alder.example", "Password": PASSWORD})
    tab.check("sign-in")
    press(tab, "Sign in")
    tab.get_by_role("navigation", name="Main").get_by_role("link", name="Notices").click()
    expect(tab.get_by_text("invited administrator@alder.example")).to_be_visible()
    tab.check("notices")
    press(tab, "Mark all as read")
    expect(tab.locator(".unread")).to_have_count(0)

    follow(tab, "Tokens")
    fill(tab, {"Name": "trading <system>", "Only from these addresses": "127.0.0.1, 192.0.2.0/24"})
    press(tab, "Make the token")
    program = Api(tab.locator("#secret").inner_text())
    assert program.get("/me").json()["name"] == "token trading <system>"
    tab.check("tokens")
    tab.on("dialog", lambda dialog: dialog.accept())
    press(tab, "Revoke trading <system>")
    expect(tab.get_by_text("is revoked")).to_be_visible()
    assert program.get("/me").status_code == 401

    settings.AFRR_WEBHOOK_NETWORKS = ["127.0.0.1/32"]
    with loopback_server() as receiver:
        follow(tab, "Webhooks")
        fill(tab, {"Address": receiver.url})
        press(tab, "Add")
        expect(tab.locator("#secret")).to_be_visible()
        tab.check("webhooks")
        follow(tab, receiver.url)
        press(tab, "Send a test")
        expect(tab.get_by_text("Not tried yet")).to_be_visible()
        market.run_jobs("webhooks")
    expect(tab.get_by_text("HTTP 204")).to_be_visible()
    tab.check("webhook")


def test_a_person_chooses_their_mail_and_sets_up_a_second_factor(market, visit):
    person = market.user(market.bsp())
    person.set_password(PASSWORD)
    person.save()
    tab = visit(None, "/account", phone=True)
    fill(tab, {"E-mail address": person.email, "Password": PASSWORD})
    press(tab, "Sign in")
    tab.get_by_label("CRI warning").check()
    press(tab, "Save")
    expect(tab.get_by_text("is saved")).to_be_visible()
    assert User.objects.get(pk=person.pk).mail_kinds == ["cri-warning"]
    tab.check("account")
    follow(tab, "Set up two-factor sign-in")
    follow(tab, "Activate")
    secret = tab.get_by_label("Authenticator secret").input_value()
    tab.check("two-factor")
    tab.get_by_label("Authenticator code").fill(
        format_hotp_value(hotp_value(secret, int(time.time()) // 30))
    )
    press(tab, "Activate")
    expect(tab.get_by_label("Unused codes")).to_be_visible()
    tab.check("recovery-codes")
    tab.goto("/account/tokens")
    tab.check("personal-tokens")


def test_elia_suspends_a_bsp_changes_a_parameter_and_finds_both_in_the_trail(market, visit):
    desk = Desk(market)
    desk.accept(row(end="2027-03-02T10:00:00Z"))
    trader = market.user(desk.bsp, Role.TRADER)
    tab = visit(market.staff, "/bsps")
    tab.on("dialog", lambda dialog: dialog.accept())
    tab.check("bsps")
    follow(tab, "Alder Example Energy")
    follow(tab, "aFRR-alder")
    tab.check("contract")
    fill(tab, {"Last day": "2029-12-31"})
    press(tab, "Save")
    follow(tab, "Suspend")
    fill(tab, {"Reason": "No telemetry since Friday"})
    press(tab, "Show what it would do")
    expect(tab.get_by_text("4 bids")).to_be_visible()
    assert all(bid["available"] for bid in desk.bids())
    tab.check("suspend")
    press(tab, "Suspend now")
    expect(tab.get_by_text("Until lifted")).to_be_visible()
    assert not any(bid["available"] for bid in desk.bids())
    tab.check("bsp")
    press(tab, "Lift")
    expect(tab.get_by_text("The suspension is lifted")).to_be_visible()
    assert Bsp.objects.get().suspensions.get().end

    follow(tab, "Parameters")
    tab.check("parameters")
    follow(tab, "Gate closure before the quarter-hour")
    fill(tab, {"New value": "20"})
    press(tab, "Save")
    expect(tab.get_by_text("From Wed 3 Mar 2027")).to_be_visible()
    tab.check("parameter")

    tab.goto(f"/people/{trader.public_id}")
    press(tab, "Deactivate")
    expect(tab.get_by_role("button", name="Activate again")).to_be_visible()
    tab.check("person")

    follow(tab, "Audit trail")
    tab.check("audit")
    fill(tab, {"Search": "telemetry suspended"})
    press(tab, "Search")
    expect(tab.locator("tbody tr")).to_have_count(1)


def test_the_api_reference_calls_the_api_under_the_strict_policy(market, visit):
    tab = visit(None, "/api/docs")
    tab.get_by_text("Parties, access and notices").click()
    expect(tab.get_by_text("Read the market clock")).to_be_visible()
    tab.check("api-reference")
    tab.get_by_text("Read the market clock").click()
    press(tab, "Try it out")
    press(tab, "Execute")
    expect(tab.locator(".live-responses-table")).to_contain_text("2027-03-01T06:00:00Z")
