import pytest
from playwright.sync_api import expect

from afrr.actors import Role
from tests.settlement import scene
from tests.support.activation import store_telemetry
from tests.support.bids import Desk
from tests.support.market import Market

PRICES = b"start;end;up;down\n30/03/2027 10:00;30/03/2027 10:15;120,00;\n"


@pytest.fixture
def market(browser, transactional_db):
    return Market("2027-03-29T06:00:00Z")


def follow(tab, name):
    tab.get_by_role("main").get_by_role("link", name=name).first.click()


def test_a_month_is_issued_and_an_incentive_followed_to_its_quarter_hour_and_disputed(
    market, visit
):
    desk = Desk(market)
    scene.place_bids(desk)
    market.move_to(scene.APRIL)
    scene.activate(desk)
    store_telemetry(desk.bsp, desk.points[0].ean, scene.NINE, 4.9, baseline=5, taking_part=0)

    elia = visit(market.user(None, Role.CONTRACT_MANAGER), "/statements")
    elia.on("dialog", lambda dialog: dialog.accept())
    follow(elia, "March")
    expect(elia.get_by_text("0 of 1 days are done")).to_be_visible()
    scene.settle(market)
    expect(elia.get_by_text("Marginal prices are missing from 10:00")).to_be_visible()
    elia.check("statements")
    follow(elia, "Marginal prices")
    upload = {"name": "prices.csv", "mimeType": "text/csv", "buffer": PRICES}
    elia.get_by_label("File").set_input_files(upload)
    elia.get_by_role("button", name="Import").click()
    expect(elia.get_by_text("225 time steps")).to_be_visible()
    elia.check("marginal-prices")
    scene.settle(market)
    for title in ("Erroneous data", "Transfer of energy"):
        follow(elia, title)
        elia.check(title.lower().replace(" ", "-"))
    follow(elia, "Statement")
    follow(elia, "Alder")
    elia.get_by_role("button", name="Issue version 1").click()
    expect(elia.get_by_text("Version 1 is issued")).to_be_visible()

    trader = visit(market.user(desk.bsp), "/statements/2027-03")
    expect(trader.get_by_text("725.68").first).to_be_visible()
    trader.check("statement")
    follow(trader, "Quality 98%")
    trader.check("baseline-control")
    trader.go_back()
    follow(trader, "Incentive: energy discrepancy")
    expect(trader.get_by_role("heading", level=1)).to_contain_text("354.32")
    trader.check("statement-line")
    follow(trader, "Tue 30 Mar")
    trader.check("statement-day")
    follow(trader, "10:00")
    expect(trader.get_by_text("Annexes 13 and 15.C")).to_be_visible()
    expect(
        trader.get_by_text("1.3 × (0.619444 MWh ÷ the month's 2.5 MWh) × 1,100 €")
    ).to_be_visible()
    trader.check("statement-quarter-hour")
    follow(trader, "Dispute this discrepancy")
    trader.get_by_label("What is wrong").fill("The <b>meter</b> was faulty.")
    trader.check("new-dispute")
    trader.get_by_role("button", name="Send the dispute").click()
    expect(trader.get_by_role("link", name="Tue 30 Mar 2027, 10:00")).to_be_visible()

    elia.goto("/disputes")
    elia.check("disputes")
    follow(elia, "energy discrepancy, March 2027")
    expect(elia.get_by_text("The <b>meter</b> was faulty.")).to_be_visible()
    elia.get_by_role("textbox", name="Answer").fill("It was.")
    elia.get_by_label("Credit").fill("354.32")
    elia.check("dispute")
    elia.get_by_role("button", name="Send the answer").click()
    follow(elia, "the statement")
    elia.get_by_label("Why it is corrected").fill("A dispute was upheld.")
    elia.get_by_role("button", name="Issue version 2").click()
    expect(elia.get_by_text("1,080.00").first).to_be_visible()

    anyone = visit(None, "/public?day=2027-03-30")
    expect(anyone.get_by_role("cell", name="80.00")).to_be_visible()
    anyone.check("public-energy-bids")
    for title in ("Capacity", "Activated volumes"):
        follow(anyone, title)
        anyone.check(f"public-{title.split()[0].lower()}")
