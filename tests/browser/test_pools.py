from playwright.sync_api import expect

from afrr.actors import Role
from afrr.tables import XLSX
from tests.pools.workbooks import sheets, xlsx
from tests.support.bids import Desk, row
from tests.support.pools import ean


def press(tab, name):
    tab.get_by_role("button", name=name, exact=True).click()


def follow(tab, name):
    tab.get_by_role("main").get_by_role("link", name=name, exact=True).click()


def fill(scope, values):
    for label, value in values.items():
        scope.get_by_label(label, exact=True).fill(value)


def send_a_changed_list(tab):
    follow(tab, "Change the pool")
    book = sheets()
    book["4.C"].append(["Point 4", ean(4), "", "", "", 30, -25, 31, -25, "N/A", "No"])
    file = {"name": "Annex4.xlsx", "mimeType": XLSX, "buffer": xlsx(book)}
    tab.get_by_label("Annex 4 workbook").set_input_files(file)
    press(tab, "Load")
    expect(tab.get_by_role("alert")).to_contain_text("more than its maximum of 30 MW")
    tab.check("pool-change")
    follow(tab, "Edit Point 4")
    fill(tab, {"cb up (MW)": "27,5"})
    tab.check("pool-change-point")
    press(tab, "Keep in the list")
    press(tab, "Remove =Turbine")
    fill(tab, {"aFRR max up (MW)": "33", "aFRR max down (MW)": "29"})
    press(tab, "Send for approval")
    expect(tab.get_by_text("Elia decides by Mon 8 Mar 2027")).to_be_visible()


def approve_it(tab):
    tab.check("pool-queue")
    follow(tab, "Alder Example Energy")
    expect(tab.get_by_text("4 bids would become unavailable")).to_be_visible()
    fill(tab, {"Comment": "The <b>metering</b> report is in."})
    press(tab, "Add comment")
    expect(tab.get_by_text("The <b>metering</b> report is in.")).to_be_visible()
    tab.check("pool-update")
    fill(tab.get_by_role("group", name="Électrolyseur"), {"Zone": "north"})
    fill(tab.get_by_role("group", name="Home batteries"), {"Zone": "South", "Size up (MW)": "2,4"})
    tab.get_by_label("I have checked the evidence").check()
    tab.expect_status(422)
    press(tab, "Approve")
    expect(tab.get_by_text("without a passed prequalification test").first).to_be_visible()
    fill(tab, {"Prequalification reference": "PQ-2026-09"})
    press(tab, "Approve")
    expect(tab.get_by_text("Approved. Alder Example Energy has been told.")).to_be_visible()


def test_a_trader_changes_the_pool_by_workbook_and_form_and_elia_approves_it(market, visit):
    desk = Desk(market, first=4)
    desk.accept(row("chiller", end="2027-03-02T10:00:00Z"))
    trader = visit(market.user(desk.bsp), "/pool")
    send_a_changed_list(trader)
    approve_it(visit(market.user(None, Role.CONTRACT_MANAGER), "/pool-updates"))
    trader.goto("/pool?day=2027-03-02")
    expect(trader.get_by_role("row", name="Électrolyseur")).to_contain_text("North")
    expect(trader.get_by_role("row", name="Point 4")).to_contain_text("27.5")
    trader.check("pool")
    with trader.expect_download() as download:
        follow(trader, "Download Annex 4")
    assert download.value.suggested_filename == "Annex4_alder_01032027.xlsx"
    assert [bid["available"] for bid in desk.bids()] == [False] * 4


def test_elia_enters_a_distribution_point_and_disqualifies_another(market, visit):
    desk = Desk(market)
    desk.accept(row())
    tab = visit(market.user(None, Role.CONTRACT_MANAGER), "/pool")
    tab.on("dialog", lambda dialog: dialog.accept())
    tab.check("pool-overview")
    follow(tab, "Alder Example Energy")
    follow(tab, "Add a distribution point")
    fill(tab, {"Name": "Cold store", "EAN": ean(7), "Zone": "South", "Maximum up (MW)": "4"})
    tab.get_by_label("I have checked the evidence").check()
    tab.check("distribution-point")
    press(tab, "Save the point")
    follow(tab, "Cold store")
    press(tab, "Remove")
    expect(tab.get_by_text(f"Cold store ({ean(7)}) removed, from")).to_be_visible()
    follow(tab, "Point 1")
    expect(tab.get_by_text("1 bid would become unavailable")).to_be_visible()
    tab.check("pool-point")
    fill(tab, {"Reasons": "It endangers the grid."})
    press(tab, "Disqualify")
    expect(tab.get_by_role("row", name="Point 1")).to_contain_text("Disqualified")
    follow(tab, "Point 1")
    press(tab, "Lift the disqualification")
    expect(tab.get_by_role("row", name="Point 1")).to_contain_text("Can be bid")
