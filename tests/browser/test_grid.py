from datetime import date

from playwright.sync_api import expect

from afrr.actors import Role
from tests.browser.grid import Grid
from tests.support.bids import DAY, TEN, Desk, row
from tests.support.pools import ean, point
from tests.support.transfers import award


def test_a_day_from_a_spreadsheet_is_pasted_and_sent_in_three_keystrokes(market, visit):
    desk = Desk(market)
    award(market, desk.bsp, date(2027, 3, 2), 1, "up", 10)
    grid = Grid.open(visit, market.user(desk.bsp))
    expect(grid.cell(0, -3)).to_have_text("10 short")

    grid.paste("".join(f"{'10c' if n < 16 else 10}\t{80 + n},5\t8\t-{n},25\r\n" for n in range(96)))
    grid.review("Send 192 bids")
    expect(grid.tab.locator("#summary")).to_contain_text("80.50 to 95.50")
    assert desk.bids() == []
    grid.press("Enter")

    grid.says("192 created")
    found = {(bid["start"], bid["direction"]): bid for bid in desk.bids()}
    assert len(found) == 192
    assert (found[TEN, "up"]["volume"], found[TEN, "up"]["price"]) == (10, "120.50")
    assert (found[TEN, "down"]["volume"], found[TEN, "down"]["price"]) == (8, "-40.25")
    assert sum(bid["contracted"] for bid in found.values()) == 16
    grid.says(desk.api.get("/submissions").json()["results"][0]["submission"])
    expect(grid.cell(0, -3)).to_have_text("✓")
    expect(grid.tab.locator("#grid-cover")).to_contain_text("Covered")
    grid.tab.check("grid")


def test_the_keys_of_a_spreadsheet_work_and_an_error_stands_at_its_cell(market, visit):
    desk = Desk(market)
    grid = Grid.open(visit, market.user(desk.bsp), f"start={TEN}")
    tab = grid.tab

    grid.type("30")
    grid.type("85,5", then="Enter")
    expect(grid.cell(40, 0)).to_contain_class("error")
    expect(tab.locator("#grid-callout")).to_contain_text("25 MW")
    grid.press("F8")
    grid.type("20", then="Enter")
    expect(tab.locator("#grid-callout")).to_be_hidden()

    grid.press("ArrowUp", "Shift+ArrowRight", *["Shift+ArrowDown"] * 3, "Control+d")
    assert grid.texts(43)[:2] == ["20", "85.50"]
    grid.press("Control+z")
    assert grid.texts(43)[:2] == ["", ""]
    grid.press("Control+y", "s")
    grid.type("-10,25", then="Enter")
    expect(grid.cell(43, 1)).to_have_text("75.25")
    assert grid.copied().split() == ["20", "75.25"] * 4

    tab.get_by_label("FAT on").fill("3")
    tab.get_by_label("FAT off").fill("2,5")
    tab.locator(f"[name=point][value='{ean(2)}']").check()
    grid.cell(43, 0).click()
    grid.press("Delete")
    grid.cell(50, 4).click()
    grid.type("5", "1,234")
    expect(tab.locator("#grid-callout")).to_contain_text("could be 1234 or 1.234")
    tab.check("grid-error")

    send = grid.review("Send only 3 bids")
    expect(tab.get_by_role("button", name="Back to the grid")).to_be_focused()
    tab.check("grid-summary")
    send.click()
    grid.says("3 created")
    facts = ("volume", "price", "fat_activation", "fat_deactivation", "delivery_points")
    sent = [[bid[name] for name in facts] for bid in desk.bids()]
    assert sent == [[20, "75.25", 3, 2.5, [ean(1), ean(2)]]] * 3
    expect(tab.locator("#grid-count")).to_have_text("1 unsent change")
    grid.press("w")
    expect(tab.locator("#panel")).to_be_hidden()
    grid.press("w")
    grid.cell(40, 0).click()
    expect(tab.locator("#panel-history")).to_contain_text("20 MW at 75.25")


def test_another_day_is_copied_by_the_wall_clock_when_the_clocks_change(market, visit):
    desk = Desk(market)

    def hourly(day, offsets):
        """The price says which hour of the day it is, counted from midnight."""
        starts = [f"{day}T{wall:02}:00:00+0{offset}:00" for wall, offset in offsets]
        desk.accept(*(row(start=start, price=place) for place, start in enumerate(starts)))

    def copy(grid, source):
        grid.press("y")
        grid.tab.get_by_label("From", exact=True).fill(source)
        grid.press("Enter")
        expect(grid.tab.locator("#grid-said")).to_contain_text(f"From {source}")
        return [grid.texts(4 * hour)[1] for hour in range(5)]

    def on(day):
        grid.tab.goto(f"/bids?day={day}")
        grid.wait()
        return grid

    hourly("2027-03-27", [(0, 1), (1, 1), (2, 1), (3, 1)])
    hourly("2027-03-28", [(0, 1), (1, 1), (3, 2)])
    grid = Grid.open(visit, market.user(desk.bsp), "day=2027-03-29")
    assert copy(grid, "2027-03-28") == ["0.00", "1.00", "1.00", "2.00", ""]
    assert copy(on("2027-03-28"), "2027-03-27") == ["0.00", "1.00", "3.00", "", ""]
    assert copy(on("2027-10-31"), "2027-03-27") == ["0.00", "1.00", "2.00", "2.00", "3.00"]
    assert [grid.cell(place, -5).inner_text() for place in (8, 12)] == ["02:00 CEST", "02:00 CET"]

    market.move_to("2027-10-29T06:00:00Z")
    hourly("2027-10-31", [(0, 2), (1, 2), (2, 2), (2, 1), (3, 1)])
    assert copy(on("2027-11-01"), "2027-10-31") == ["0.00", "1.00", "2.00", "4.00", ""]


def test_viewers_and_elia_read_the_grid_and_cannot_type_in_it(market, visit):
    desk = Desk(market)
    desk.accept(row())
    readers = {market.user(desk.bsp, Role.VIEWER): "", market.staff: "&bsp=alder"}
    for user, query in readers.items():
        grid = Grid.open(visit, user, f"start={TEN}{query}")
        grid.press("5", "Delete")
        grid.paste("1\t2")
        assert grid.texts(40)[:2] == ["10", "85.50"]
        assert grid.copied().strip() == "10"
        expect(grid.tab.get_by_role("button", name="Review and send")).to_have_count(0)
    grid.tab.goto(f"/bids?day={DAY}")
    grid.tab.check("choose-bsp")


def test_in_a_wide_grid_each_cell_stays_under_its_heading(market, visit):
    numbers = range(1, 13)
    desk = Desk(market, points=[*map(point, numbers)], groups={f"g{n:02}": [n] for n in numbers})
    grid = Grid.open(visit, market.user(desk.bsp))

    def offset(column):
        heading = grid.tab.locator(f".grid-head .line:last-child [data-column='{column}']")
        expect(grid.cell(0, column)).to_be_in_viewport()
        return round(grid.cell(0, column).bounding_box()["x"] - heading.bounding_box()["x"])

    expect(grid.cell(0, 47)).to_be_hidden()
    assert offset(3) == 0
    grid.press("End", "ArrowLeft")
    grid.type("5", "60", then="ArrowRight")
    assert offset(47) == 0
    expect(grid.cell(0, -1)).to_be_in_viewport()
    grid.tab.evaluate("document.getElementById('grid').scrollLeft = 5 * 232")
    assert offset(21) == 0
    grid.review("Send 1 bid").click()
    grid.says("1 created")
    assert [(bid["group"], bid["direction"]) for bid in desk.bids()] == [("g12", "down")]
