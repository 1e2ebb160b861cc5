from datetime import date

import numpy as np
from playwright.sync_api import expect

from afrr.actors import Role
from tests.support.activation import offer, run_controller, store_telemetry
from tests.support.bids import TEN, Desk, row
from tests.support.market import utc
from tests.support.pools import ean, point
from tests.support.transfers import award

END = "2027-03-02T11:00:00Z"


def file_of(*lines):
    return {"name": "sent.csv", "mimeType": "text/csv", "buffer": "\n".join(lines).encode()}


def test_a_bsp_sees_how_it_follows_and_mends_a_gap_with_a_file(market, visit):
    desk = Desk(market)
    desk.accept(row(end=END))
    market.move_to("2027-03-02T09:29:56Z")
    targets = np.round(5 + 5 * np.sin(np.arange(450) / 60), 1)
    run_controller(utc(TEN), [offer("alder", "battery", "up", 10, "85.50")], targets)
    measured = -np.roll(targets, 2)
    measured[:60], measured[200:230], measured[300:310] = -np.arange(60) * 0.13, -0.1, np.nan
    store_telemetry(desk.bsp, ean(1), utc(TEN), measured)

    tab = visit(market.user(desk.bsp), "/activation")
    gaps = tab.locator(".figures > *", has_text="Without telemetry")
    expect(gaps).to_contain_text("10")
    expect(tab.get_by_role("img", name="Requested against supplied")).to_be_visible()
    tab.check("activation-live")
    tab.get_by_role("link", name="Telemetry").click()
    heading, time = "time,ean,measured,baseline,taking_part,supplied", "2027-03-02 10:20"
    tab.expect_status(422)
    tab.get_by_label("CSV or workbook").set_input_files(
        file_of(heading, f"{time}:01,{ean(1)},-1,0,1,1")
    )
    tab.get_by_role("button", name="Send").click()
    expect(tab.get_by_text("not on the 4-second grid")).to_be_visible()
    tab.check("activation-telemetry")
    tab.get_by_label("CSV or workbook").set_input_files(
        file_of(heading, f"{time}:00,{ean(1)},-1,0,1,1", f"{time}:00,total,,,,2")
    )
    tab.get_by_role("button", name="Send").click()
    expect(tab.get_by_text("2 new, 0 corrected")).to_be_visible()
    expect(tab.get_by_text("the total differs from the sum of the points")).to_be_visible()
    tab.check("activation-totals")
    tab.get_by_role("link", name="By day").click()
    expect(gaps).to_contain_text("9")
    tab.check("activation-day")
    tab.get_by_role("link", name="10:00").click()
    expect(tab.get_by_role("link", name="The whole day")).to_be_visible()

    tab = visit(market.user(None, Role.DISPATCHER), "/activation")
    expect(tab.get_by_role("row", name="Alder Example Energy")).to_contain_text("9")
    tab.check("activation-market")


def test_a_test_is_requested_scheduled_and_reported_and_elia_intervenes(market, visit):
    points = [point(1, "su", facility="Mill"), point(2), point(3, "lv_group")]
    desk = Desk(market, points=points, groups={"mill": [1], "battery": [2]})
    award(market, desk.bsp, date(2027, 3, 2), 3, "up", 20)
    desk.accept(*(row(group, contracted=True, end=END) for group in ("mill", "battery")))
    market.move_to("2027-03-02T08:50:00Z")

    trader = visit(market.user(desk.bsp), "/tests")
    form = trader.get_by_role("form", name="Request a prequalification test")
    form.get_by_label(ean(2)).check()
    form.get_by_label("Volume").fill("26")
    trader.expect_status(422)
    form.get_by_role("button").click()
    expect(form.get_by_text("more than the 25 MW")).to_be_visible()
    trader.check("tests-request")
    form.get_by_label("Volume").fill("20")
    form.get_by_role("button").click()
    expect(trader.get_by_text("Elia has your request")).to_be_visible()

    elia = visit(market.staff, "/tests?bsp=alder")
    elia.on("dialog", lambda dialog: dialog.accept())
    elia.get_by_role("link", name="Prequalification").click()
    elia.get_by_label("The window starts").fill("2027-03-08T10:00")
    elia.get_by_role("button", name="Schedule").click()
    trader.reload()
    trader.get_by_role("button", name="Submit the bids").click()
    expect(trader.get_by_text("The bids are in")).to_be_visible()

    elia.goto("/activation/interventions?bsp=alder")
    form = elia.get_by_role("form", name="Activate for redispatching")
    form.get_by_label("Bid group").select_option("mill")
    form.get_by_label("From").fill("2027-03-02T10:15")
    form.get_by_label("Until").fill("2027-03-02T11:00")
    form.get_by_label("Reason").fill("A line is out")
    form.get_by_role("button").click()
    expect(elia.get_by_role("cell", name="A line is out")).to_be_visible()
    elia.check("activation-interventions")

    elia.get_by_role("link", name="Low-voltage groups").click()
    elia.get_by_label("CSV or workbook").set_input_files(file_of("ean,max_up", f"{ean(10)},0.25"))
    elia.get_by_role("button", name="Import").click()
    expect(elia.get_by_text("0.25 MW up and 0 MW down")).to_be_visible()
    elia.check("activation-low-voltage")

    elia.goto("/tests?bsp=alder")
    elia.get_by_label("battery").check()
    elia.get_by_label("Capacity requested").fill("10")
    elia.get_by_role("button", name="Start the test").click()
    expect(elia.get_by_text("is told")).to_be_visible()
    market.move_to("2027-03-02T09:45:00Z")
    supplied = np.interp(np.arange(900), [300, 430, 600, 610, 700, 780], [0, 10.2, 10.2, 8, 8, 0])
    store_telemetry(desk.bsp, ean(2), utc("2027-03-02T08:45"), -supplied)
    market.run_jobs("deadlines-slow")
    elia.reload()
    expect(elia.locator(".figures > *", has_text="Missing MW")).to_contain_text("2 MW")
    elia.check("test-availability")
