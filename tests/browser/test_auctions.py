from playwright.sync_api import expect

from tests.auctions.helpers import AUCTION, TABLE_3, all_day, bidder, close, ladder, offer, singles
from tests.browser.grid import Grid
from tests.support.pools import ean


def paste(tab, cell, text):
    tab.evaluate("text => navigator.clipboard.writeText(text)", text)
    cell.focus()
    tab.keyboard.press("Control+V")


def test_a_trader_goes_from_a_ladder_to_an_obligation_in_the_day_grid(market, visit):
    alder, api = bidder(market)
    api.put("/bid-groups/battery", {"providing_group": "all", "delivery_points": [ean(alder.pk)]})
    _, birch = bidder(market, "birch")
    offer(birch, ladder((5, 5, 9, 9)), all_day(3, "3.60") + all_day(2, "4.40") + singles((2, 4, 3)))

    staff = visit(market.staff, AUCTION)
    staff.get_by_label("Up (MW)").fill("18")
    staff.get_by_label("Down (MW)").fill("14")
    staff.get_by_role("button", name="Set the volumes").click()
    expect(staff.get_by_text("The auction will buy 18 MW up and 14 MW down.")).to_be_visible()
    staff.check("auction-volumes")

    tab = visit(market.user(alder), "/auctions")
    tab.expect_status(400, 422)
    tab.check("auction-calendar")
    tab.get_by_role("link", name="Your offer for Tue 2 Mar").click()
    tab.get_by_label("Largest up, MW").fill("15")
    tab.get_by_label("Largest down, MW").fill("14")
    tab.get_by_role("button", name="Fill in the ladder").click()
    state = tab.locator("#offer-state")
    expect(state).to_have_text("Not saved. Mend the marked cells.")
    prices = "\n".join(f"{up}\t{down}".replace(".", ",") for _, _, up, down in TABLE_3)
    paste(tab, tab.get_by_label("Price up, row 1", exact=True), prices)
    expect(state).to_have_text("Not saved yet. Valid bids: 12. Rejected: 3.")
    expect(tab.get_by_text("less than the 36.00 €/h of your smaller bid")).to_be_visible()
    tab.get_by_role("button", name="Add a single-CCTU bid").click()
    for key in ["1", "Tab", "Tab", "2", "Tab", *"12.505"]:
        tab.keyboard.press(key)
    expect(tab.get_by_text("12.505 €/MW/h has more than 2 decimals")).to_be_visible()
    tab.keyboard.press("Backspace")
    tab.get_by_role("button", name="Repeat the last in every CCTU").click()
    expect(state).to_have_text("Not saved yet. Valid bids: 18. Rejected: 3.")
    tab.check("auction-grid")
    tab.get_by_label("Price up, row 7").fill("3.2")
    tab.keyboard.press("Control+s")
    expect(state).to_have_text("Saved as version 1. Valid bids: 21. Rejected: 0.")
    tab.reload()
    expect(tab.get_by_label("Price up, row 7")).to_have_value("3.20")

    close(market)
    tab.reload()
    expect(tab.get_by_role("heading", name="21 bids: 1 won, 0 rejected")).to_be_visible()
    tab.check("auction-fates")
    staff.reload()
    expect(staff.get_by_role("row", name="6. Award")).to_contain_text("alder 15 / 14")
    staff.check("auction-steps")
    tab.get_by_role("link", name="Result").click()
    # 15 MW at 3.10 and 14 MW at 1.60, for 24 hours.
    expect(tab.get_by_role("row", name="Pay for the day")).to_contain_text("1,653.60")
    tab.check("auction-result")
    tab.get_by_role("link", name="Cover it with energy bids").click()
    grid = Grid(tab)
    expect(grid.cell(0, -4)).to_have_text("15")
    expect(grid.cell(0, -2)).to_have_text("14")


def test_a_trader_on_a_phone_uploads_a_file_and_copies_it_to_the_next_day(market, visit):
    tab = visit(market.user(bidder(market)[0]), f"{AUCTION}/bids", phone=True)
    tab.expect_status(400)
    for price, outcome in [("four", "is not a number"), ("4.25", "Your file is saved")]:
        content = f"up,price_up\n5,{price}\n".encode()
        file = {"name": "bids.csv", "mimeType": "text/csv", "buffer": content}
        tab.get_by_label("CSV, Excel or JSON").set_input_files(file)
        tab.get_by_role("button", name="Upload and save").click()
        expect(tab.get_by_text(outcome)).to_be_visible()
    tab.get_by_role("link", name="The day after").click()
    tab.get_by_role("button", name="Copy your offer for Tue 2 Mar").click()
    tab.get_by_role("button", name="Save the offer").click()
    expect(tab.locator("#offer-state")).to_contain_text("Saved as version 1. Valid bids: 1.")
    tab.check("auction-grid-phone")
