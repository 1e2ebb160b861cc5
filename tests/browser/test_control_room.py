from datetime import date

from playwright.sync_api import expect

from afrr.actors import Role
from tests.support.bids import DAY, GATE, TEN, Desk, row
from tests.support.pools import point
from tests.support.transfers import award


def test_a_dispatcher_edits_the_map_records_an_overload_and_withholds_a_bid(market, visit):
    alder = Desk(market)
    birch = Desk(market, "birch", [point(11, zone="South")], {"boiler": [11]})
    award(market, alder.bsp, date(2027, 3, 2), 3, "up", 10)
    alder.accept(row(contracted=True), row("chiller", price="900"))
    birch.accept(row("boiler", volume=5, price="70"))
    market.move_to(GATE)

    def reasons():
        listed = market.elia.get(f"/merit-order?start={TEN}&direction=up").json()["bids"]
        return {bid["group"]: bid["unavailable_reason"] for bid in listed}

    def raised():
        found = market.elia.get(f"/cri?day={DAY}").json()["results"]
        return [(each["zone"], each["direction"], each["start"][11:16]) for each in found]

    tab = visit(market.user(None, Role.DISPATCHER), "/")
    expect(tab.locator(".concerns").first).to_contain_text("Alder Example Energy is up to 10 MW")
    tab.check("home-elia")
    tab.get_by_role("link", name="Open the control room").click()
    expect(tab.get_by_role("heading", name="Up: 25 MW available")).to_be_visible()
    expect(tab.locator(".of-cover")).to_contain_text("10 MW short")

    strip = tab.locator("[data-zone=South][data-direction=up]")
    step = strip.bounding_box()["width"] / 96
    ends = [{"x": place * step, "y": 5} for place in (40.5, 42.5)]
    strip.drag_to(strip, source_position=ends[0], target_position=ends[1])
    tab.keyboard.press("h")
    expect(tab.get_by_text("South up is high from 10:00 to 10:45")).to_be_visible()
    expect(strip.locator(".chosen")).to_have_attribute("width", "3")
    tab.keyboard.press("ArrowRight")
    tab.keyboard.press("ArrowLeft")
    tab.keyboard.press("l")
    expect(tab.get_by_text("South up is low from 10:30 to 10:45")).to_be_visible()
    assert raised() == [("South", "up", "09:00"), ("South", "up", "09:15")]

    tab.get_by_role("button", name="Record an overload").click()
    tab.get_by_role("button", name="Record the overload").click()
    expect(tab.get_by_text("It filters bids until 10:30")).to_be_visible()
    tab.get_by_role("row").filter(has_text="chiller").get_by_role("button").click()
    tab.get_by_label("Reason, as the BSP").fill("A slip of one digit.")
    tab.get_by_role("button", name="Withhold the bid").click()
    expect(tab.get_by_role("heading", name="Up: 10 MW available")).to_be_visible()
    assert reasons() == {"boiler": "congestion", "battery": None, "chiller": "withholding"}
    tab.check("control-room")

    tab.get_by_role("link", name="Justifications owed").click()
    tab.check("withholdings")
    tab.get_by_label("Justification").fill("Ten times its usual price.")
    tab.get_by_label("The regulator").check()
    tab.get_by_role("button", name="Send the justification").click()
    expect(tab.get_by_text("Justified", exact=True)).to_be_visible()
    assert len(alder.notices("withholding-justified")) == 1

    tab.goto("/control-room/cri-import")
    tab.check("cri-import")
    header, line = tab.locator("pre").inner_text().splitlines()
    file = {"name": "cri.csv", "mimeType": "text/csv", "buffer": f"{header}\n{line}".encode()}
    tab.get_by_label("CSV file").set_input_files(file)
    tab.get_by_role("button", name="Import").click()
    expect(tab.get_by_role("img", name="Liège up: high from 10:00 to 14:00")).to_be_visible()


def test_staff_pages_tell_the_repeated_hour_apart_and_explain_an_expired_form(market, visit):
    Desk(market)
    tab = visit(market.staff, "/control-room?day=2027-10-31", dark=True)
    tab.get_by_label("From").select_option(label="02:00 CET")
    tab.get_by_label("Until").select_option(label="02:15 CET")
    tab.get_by_role("button", name="Set medium").click()
    expect(tab.get_by_role("img", name="medium from 02:00 CET to 02:15 CET")).to_be_visible()
    (raised,) = market.elia.get("/cri?day=2027-10-31").json()["results"]
    assert raised["start"] == "2027-10-31T01:00:00Z"
    tab.check("control-room-october")

    tab = visit(market.user(None, Role.ELIA_ADMINISTRATOR), "/")
    tab.check("home-administrator")
    tab.get_by_role("link", name="Move the clock").click()
    tab.wait_for_url("**/sandbox/clock?*")
    tab.context.clear_cookies(name="csrftoken")
    tab.expect_status(403)
    tab.get_by_role("button", name="An hour on").click()
    expect(tab.get_by_role("heading")).to_have_text("This form has expired")
    tab.check("expired-form")
