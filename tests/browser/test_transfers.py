from playwright.sync_api import expect

from afrr.actors import Role
from tests.support.transfers import Trio

TABLE = "BSP;Day;CCTU;Direction;Volume;Price\nalder;2/03/2027;4;down;6;8,25\n"


def press(tab, name):
    tab.get_by_role("button", name=name, exact=True).click()


def test_a_transfer_is_proposed_accepted_and_passed_on_by_phone(market, visit):
    trio = Trio(market)
    giver = visit(market.user(trio.bsps["alder"]), "/transfers/new?day=2027-03-02", phone=True)
    giver.get_by_label("Other party").select_option("birch")
    giver.get_by_label("A whole CCTU").select_option("3")
    giver.get_by_label("Volume (MW)").fill("18")
    giver.expect_status(422)
    press(giver, "Propose")
    expect(giver.get_by_text("is 17 MW up, so you cannot give 18 MW")).to_be_visible()
    giver.check("transfer-new")
    giver.get_by_label("Volume (MW)").fill("5")
    press(giver, "Propose")
    expect(giver.get_by_role("button", name="Cancel the proposal")).to_be_visible()

    taker = visit(market.user(trio.bsps["birch"]), "/transfers", phone=True)
    press(taker, "Accept")
    taker.get_by_role("link", name="Pass on").click()
    taker.get_by_label("Other party").select_option("cedar")
    taker.get_by_label("Or from").select_option(label="10:00")
    press(taker, "Propose")
    expect(taker.get_by_role("heading", name="You give 5 MW up to Cedar")).to_be_visible()
    taker.check("transfers")
    (onward,) = trio.apis["cedar"].get("/transfers").json()["results"]
    assert (onward["start"], onward["end"]) == ("2027-03-02T09:00:00Z", "2027-03-02T11:00:00Z")
    assert trio.totals() == [12, 5, 0]


def test_elia_enters_imports_and_removes_awards(market, visit):
    market.bsp("alder")
    tab = visit(market.user(None, Role.CONTRACT_MANAGER), "/awards?day=2027-03-02")
    tab.on("dialog", lambda dialog: dialog.accept())
    tab.locator("#id_bsp").select_option("alder")
    tab.get_by_label("Volume (MW)").fill("20")
    tab.get_by_label("Price").fill("12,50")
    press(tab, "Enter")
    expect(tab.get_by_role("row", name="20 MW")).to_contain_text("12.50")
    file = {"name": "awards.csv", "mimeType": "text/csv", "buffer": TABLE.encode()}
    tab.get_by_label("CSV or workbook").set_input_files(file)
    press(tab, "Check the file")
    expect(tab.get_by_role("heading", name="1 new award in the file")).to_be_visible()
    tab.check("awards")
    press(tab, "Import these")
    tab.get_by_role("row", name="20 MW").get_by_role("button", name="Remove").click()
    expect(tab.get_by_text("The award is removed.")).to_be_visible()
    (left,) = market.elia.get("/awards").json()["results"]
    assert (left["cctu"], left["direction"], left["volume"], left["price"]) == (
        4,
        "down",
        6,
        "8.25",
    )
