from datetime import date
from decimal import Decimal

import pytest
from django.template import engines
from django.test import Client

from afrr import clock
from afrr.actors import BSP_READERS, ELIA_STAFF, Role
from afrr.charts import Chart, Series
from afrr.charts.drawing import draw
from afrr.market_time import day_period, quarter_hours
from afrr.models import User
from afrr.operations.installation import found
from afrr_site.demo.cast import login_of
from tests.support.market import utc


@pytest.mark.parametrize(
    ("expression", "value", "text"),
    [
        ("hm", utc("2027-10-31T00:15"), "02:15 CEST"),
        ("hms", utc("2027-10-31T01:15:08"), "02:15:08 CET"),
        ("when", utc("2027-03-01T23:00"), "Tue 2 Mar 2027, 00:00"),
        ("mw", Decimal("1200.500"), "1,200.5 MW"),
        ("mw", 0, "0 MW"),
        ("number:0", 100, "100"),
        ("cents|euros", -123456, "-1,234.56 €"),
        ("euros", Decimal("-0.001"), "0.00 €"),
        ("euros", None, "–"),
    ],
)
def test_times_and_quantities_are_written_one_way(expression, value, text):
    shown = engines["django"].from_string(f"{{{{ value|{expression} }}}}").render({"value": value})
    assert shown.replace("\N{NO-BREAK SPACE}", " ") == text


def test_a_step_holds_until_the_next_point_and_none_leaves_a_gap():
    series = Series("Offered", [(0, 10), (1, None), (2, 5)], "step")
    drawing = draw(Chart("Volume", [series], y_unit="MW", end=4))
    assert drawing.shapes[0].path == "M0.0 0.0V0.0H250.0M500.0 500.0V500.0H1000.0"
    assert drawing.description == "Volume. Offered: from 5 to 10 MW."


def test_a_time_axis_follows_the_wall_clock_on_a_day_of_25_hours():
    day = date(2027, 10, 31)
    series = Series("Offered", [(start, 1) for start in quarter_hours(day)], "step")
    ticks = draw(Chart("Volume", [series], end=day_period(day)[1])).x_ticks
    assert [(tick.label, tick.at) for tick in ticks[:2]] == [
        ("00:00", "0.00%"),
        ("04:00", "20.00%"),
    ]


def test_a_chart_without_data_says_so():
    assert draw(Chart("Volume", [Series("Offered", [])])).description == "Volume. No data."


def test_pages_forbid_inline_script_and_other_hosts(market):
    policy = market.signed_in(market.staff).get("/")["Content-Security-Policy"]
    assert "default-src 'none'; script-src 'self'; style-src 'self';" in policy
    assert "unsafe" not in policy


def test_the_menu_offers_each_role_only_pages_that_it_can_open(market):
    bsp = market.bsp()
    for role in sorted(BSP_READERS | ELIA_STAFF):
        own = role in BSP_READERS
        client = market.signed_in(market.user(bsp if own else None, role))
        groups = client.get("/").context["groups"]
        urls = [entry.url for _, entries in groups for entry in entries]
        assert ("/control-room" in urls) == (not own and role != Role.ELIA_ADMINISTRATOR)
        assert [url for url in urls if client.get(url).status_code >= 400] == []


def test_htmx_reloads_the_page_when_the_login_has_ended(market):
    assert Client().get("/", headers={"HX-Request": "true"})["HX-Refresh"] == "true"


@pytest.mark.parametrize(("demo", "sandbox"), [(False, True), (True, False)])
def test_one_click_sign_in_needs_both_the_demo_setting_and_a_sandbox(db, settings, demo, sandbox):
    settings.AFRR_DEMO = demo
    found(sandbox=sandbox)
    login = login_of(Role.DISPATCHER)
    User.objects.create_user(login, roles=[Role.DISPATCHER])
    client = Client()
    assert client.post("/demo/sign-in", {"login": login}).status_code == 404
    assert "_auth_user_id" not in client.session
    assert b"Try the demo" not in client.get("/", follow=True).content


def test_the_clock_page_never_goes_backward_nor_leads_off_the_site(market):
    client = market.signed_in(market.staff)
    assert client.post("/sandbox/clock", {"to": "2027-02-28T12:00"}).status_code == 409
    moved = client.post("/sandbox/clock?next=//elsewhere.example", {"to": "2027-03-02T12:00"})
    assert moved["Location"] == "/sandbox/clock"
    assert clock.now() == utc("2027-03-02T11:00")
