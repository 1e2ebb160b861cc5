from playwright.sync_api import expect

from tests.support.bids import Desk, row

FILE = """Biedingen van dinsdag
Datum;Tijd;Groep;Richting;Volume (MW);Prijs (€/MWh);Gecontracteerd;Handelaar
02/03/2027;10:00-11:00;battery;op;20;92,50;nee;desk
02/03/2027;10:00-11:00;battery;af;15;−3,10;nee;desk
02/03/2027;10:00;chiller;op;0;;;desk
02/03/2027;11:00;chiller;op;{};{};nee;desk
02/03/2027;11:15;chiller;op;5;{};nee;desk
"""


def choose(tab, text):
    file = {"name": "dinsdag.csv", "mimeType": "text/csv", "buffer": text.encode("utf-16")}
    tab.get_by_label("File", exact=True).set_input_files(file)
    tab.get_by_role("button", name="Check the file").click()


def test_a_trader_sees_the_errors_mends_the_file_and_gets_a_receipt(market, visit):
    desk = Desk(market)
    desk.accept(row(), row("chiller"))
    tab = visit(market.user(desk.bsp), "/upload?day=2027-03-02")
    tab.check("upload")
    with tab.expect_download() as download:
        tab.get_by_role("link", name="Template, a row per quarter-hour, CSV").click()
    assert "chiller down price" in download.value.path().read_text()

    choose(tab, FILE.format(30, 110, "1 10"))
    errors = tab.get_by_role("group", name="Errors by row").locator("tbody tr")
    expect(errors).to_contain_text(["volume-over-points", "is not a number"])
    expect(errors.locator("th")).to_have_text(["6", "7"])
    expect(tab.get_by_text("Text in UTF-16, separated by semicolons")).to_be_visible()
    tab.check("upload-preview")
    assert len(desk.bids()) == 2

    tab.get_by_role("link", name="Choose another file").click()
    choose(tab, FILE.format(25, 110, 110))
    tab.get_by_role("button", name="Save 11 changes").click()
    expect(tab.get_by_role("heading", name="Saved dinsdag.csv")).to_be_visible()
    tab.check("upload-receipt")
    assert len(desk.bids()) == 10
    tab.get_by_role("link", name="See the bids").click()
    expect(tab.get_by_role("heading", name="Bids for Tue 2 Mar 2027")).to_be_visible()
