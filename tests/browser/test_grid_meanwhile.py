"""What happens to unsent work when the world moves on."""

from playwright.sync_api import expect

from tests.browser.grid import Grid
from tests.support.bids import GATE, TEN, Desk, row
from tests.support.market import PASSWORD

LATER = ["2027-03-02T09:15:00Z", "2027-03-02T09:30:00Z"]


def volumes(desk):
    return [bid["volume"] for bid in desk.bids()]


def test_a_closing_gate_and_a_colleagues_change_cost_only_the_edits_that_they_touch(market, visit):
    desk = Desk(market)
    desk.accept(*(row(start=start) for start in [TEN, *LATER]))
    grid = Grid.open(visit, market.user(desk.bsp), f"start={TEN}", dark=True)
    tab = grid.tab
    tab.expect_status(422)
    grid.type("11", "12", "13", then="Enter")
    send = grid.review("Send 3 bids")

    market.move_to(GATE)
    desk.accept(row(start=LATER[0], volume=20))
    send.click()

    expect(tab.locator("#summary")).to_contain_text("2 edits will stay unsent")
    assert volumes(desk) == [10, 20, 10]
    tab.get_by_role("button", name="Send only 1 bid").click()
    grid.says("1 updated")
    assert volumes(desk) == [10, 20, 13]
    grid.says("A gate closed on 1 unsent edit")
    grid.says("Someone else changed 1 bid")
    expect(grid.row(40)).to_have_attribute("data-state", "lowering")
    expect(grid.row(39)).to_have_attribute("data-state", "lowering")
    expect(grid.row(38)).to_have_attribute("data-state", "closed")
    tab.check("grid-meanwhile")

    tab.get_by_role("button", name="Drop the late edits").click()
    tab.get_by_role("button", name="Keep mine").click()
    grid.cell(40, 1).click()
    grid.press("1")
    expect(tab.locator("#grid-said")).to_contain_text("only lower a volume")
    grid.press("ArrowLeft")
    grid.type("4", then="Enter")
    expect(grid.review("Send 2 bids")).to_be_disabled()
    tab.get_by_label("Reason for lowering").select_option("intraday-trade")
    tab.get_by_role("button", name="Send 2 bids").click()
    grid.says("2 updated")
    firm, overruled, _ = desk.bids()
    assert firm["reduction"] == {"volume": 4, "reason": "intraday-trade", "status": "pending"}
    assert overruled["volume"] == 12


def test_unsent_edits_survive_a_reload_and_an_expired_login(market, visit):
    desk = Desk(market)
    trader = market.user(desk.bsp)
    grid = Grid.open(visit, trader, f"start={TEN}")
    tab = grid.tab
    tab.expect_status(401)
    grid.type("7", "60")

    tab.reload()
    grid.wait()
    assert grid.texts(40)[:2] == ["7", "60.00"]
    desk.accept(row("chiller", volume=3))
    risk = {"zone": "North", "direction": "up", "level": "high", "start": TEN, "end": LATER[0]}
    market.elia.post("/cri", risk)
    grid.come_back()
    expect(grid.cell(40, 4)).to_have_text("3")
    expect(grid.cell(40, 5)).to_contain_class("congested")
    expect(tab.locator("#panel-facts")).to_contain_text("North is high")

    tab.context.clear_cookies(name="sessionid")
    grid.type("8")
    grid.says("Your login has ended")
    tab.get_by_role("link", name="Sign in again").click()
    tab.locator("[name=login]").fill(trader.username)
    tab.locator("[name=password]").fill(PASSWORD)
    grid.press("Enter")
    grid.wait()
    grid.review("Send 1 bid").click()
    grid.says("1 created")
    assert {bid["group"]: bid["volume"] for bid in desk.bids()} == {"battery": 8, "chiller": 3}


def test_when_no_receipt_comes_the_grid_says_so_and_shows_what_arrived(market, visit):
    desk = Desk(market)
    grid = Grid.open(visit, market.user(desk.bsp), f"start={TEN}")
    tab = grid.tab
    tab.expect_status(502)
    grid.type("7", "60")

    def lose_the_request(route):
        route.fulfill(status=502)

    def lose_the_answer(route):
        route.fetch()
        route.fulfill(status=502)

    for lose, left, held in [
        (lose_the_request, "1 unsent change", []),
        (lose_the_answer, "Nothing unsent", [7]),
    ]:
        send = grid.review("Send 1 bid")
        tab.route("**/api/v1/bids?bsp=alder", lose, times=1)
        send.click()
        grid.says("No receipt came")
        expect(tab.locator("#grid-count")).to_have_text(left)
        assert volumes(desk) == held
