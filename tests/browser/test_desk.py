from datetime import date

from playwright.sync_api import expect

from afrr.actors import Role
from afrr_site.demo.cast import COMPANIES, login_of
from tests.browser.grid import Grid
from tests.support.bids import DAY, GATE, Desk, row
from tests.support.pools import ean
from tests.support.transfers import award

NOON = "2027-03-02T11:00:00Z"


def test_on_a_phone_home_shows_what_is_amiss_and_an_outage_takes_one_step(market, visit):
    desk, other = Desk(market), Desk(market, "birch", first=11)
    award(market, desk.bsp, date(2027, 3, 2), 4, "up", 10)
    award(market, other.bsp, date(2027, 3, 2), 6, "up", 5)
    desk.accept(row(end=NOON), row("chiller"))
    market.move_to(GATE)
    evening = {"direction": "up", "start": f"{DAY}T19:00:00Z", "end": f"{DAY}T20:00:00Z"}
    other.api.post("/transfers", {"giver": "birch", "taker": "alder", "volume": 5, **evening})
    market.elia.post("/cri", {"zone": "North", "level": "high", **evening})

    tab = visit(market.user(desk.bsp), "/", phone=True)
    expect(tab.get_by_role("heading", level=1)).to_have_text("3 things need a look")
    concerns = tab.locator(".concerns").first
    expect(concerns).to_contain_text("10 MW up short, Tue 2 Mar 2027, 12:00–16:00")
    expect(concerns).to_contain_text("Birch Example Energy asks you to take 5 MW up")
    expect(concerns).to_contain_text("High risk in North up")
    expect(tab.locator("main [data-clock-countdown]")).to_have_text("15:00")
    tab.check("home-phone")

    tab.get_by_role("button", name="Menu").click()
    tab.get_by_role("navigation").get_by_role("link", name="Forced outage").click()
    tab.get_by_label("Delivery point").select_option(ean(1))
    lowered = tab.locator("#lowered")
    expect(lowered.locator("table").first).to_contain_text("10:00–10:15")
    expect(lowered.locator("table").last).to_contain_text("10:15–12:00")
    assert len(desk.bids()) == 9
    tab.check("outage-phone")
    tab.get_by_role("button", name="Declare the outage and lower 8 bids").click()
    expect(tab.get_by_text("The outage is declared")).to_be_visible()
    left = {bid["group"]: bid["reduction"] for bid in desk.bids()}
    pending = {"volume": 0, "reason": "forced-outage", "status": "pending"}
    assert left == {"battery": pending, "chiller": None}

    tab.goto("/")
    tab.get_by_role("link", name="Mend in the grid").click()
    Grid(tab)
    expect(tab.locator("#panel-title")).to_have_text("battery up, 12:00")


def test_a_new_trader_is_led_from_an_empty_grid_to_a_first_bid(market, visit):
    desk = Desk(market, groups={})
    tab = visit(market.user(desk.bsp), "/bids", dark=True)
    tab.expect_status(422)
    tab.get_by_role("link", name="Make a bid group").click()
    tab.get_by_label("Name").fill("battery")
    tab.get_by_label(ean(1)).check()
    tab.get_by_role("button", name="Save the group").click()
    expect(tab.get_by_role("rowheader", name="battery")).to_be_visible()
    tab.check("groups")

    tab.goto(f"/bids/new?day={DAY}")
    tab.get_by_label("From").select_option(label="10:00")
    tab.get_by_label("Until").select_option(label="10:30")
    tab.get_by_label("Volume").fill("26")
    tab.get_by_label("Price").fill("85,50")
    tab.get_by_role("button", name="Send").click()
    expect(tab.get_by_label("Volume")).to_have_attribute("aria-invalid", "true")
    tab.check("one-bid")
    tab.get_by_label("Volume").fill("25")
    tab.get_by_role("button", name="Send").click()
    expect(tab.get_by_text("Received: 2 created")).to_be_visible()
    assert [(bid["volume"], bid["price"]) for bid in desk.bids()] == [(25, "85.50")] * 2

    tab.goto(f"/supporting-groups?day={DAY}")
    tab.get_by_label("Until").select_option(label="01:00")
    tab.get_by_label(ean(2)).check()
    tab.get_by_role("button", name="Save the period").click()
    expect(tab.get_by_role("rowheader", name="00:00–01:00")).to_be_visible()
    assert len(desk.api.get(f"/supporting-groups?day={DAY}").json()["results"]) == 4
    tab.check("supporting")

    tab.goto("/receipts")
    expect(tab.get_by_role("row").filter(has_text="Refused")).to_have_count(1)
    tab.check("receipts")


def test_the_demo_signs_in_by_one_click_and_lets_anyone_move_its_clock(market, visit, settings):
    settings.AFRR_DEMO = True
    code = COMPANIES[0].code
    trader = market.user(Desk(market, code).bsp)
    trader.username = login_of(Role.TRADER, code)
    trader.save()

    tab = visit(None, "/")
    tab.check("demo-sign-in")
    tab.get_by_role("button", name="Trader").first.click()
    expect(tab.get_by_role("heading", level=1)).to_have_text("You are all right")
    tab.get_by_role("button", name="Switch between light and dark").click()
    tab.get_by_role("link", name="Move the clock").click()
    expect(tab.locator("html")).to_have_attribute("data-theme", "dark")
    tab.check("clock")
    tab.get_by_role("button", name="The next gate").click()
    expect(tab.locator("[data-clock-time]")).to_have_text("07:05:00")
    expect(tab.get_by_role("heading", level=1)).to_have_text("You are all right")

    tab.expect_status(404)
    tab.goto("/no-such-page")
    tab.check("not-found")
