"""Pictures of the demo's grid and control room. `scripts/screenshots` runs this."""

import sys
from pathlib import Path
from tempfile import TemporaryDirectory

from playwright.sync_api import expect

from afrr_site.running.ports import free_port
from tests.browser.chromium import chromium
from tests.browser.tab import Tab
from tests.support.processes import Process


def signed_in(browser, url, role):
    tab = Tab(browser, url, {})
    tab.goto("/demo/sign-in")
    tab.get_by_role("button", name=role).first.click()
    tab.wait_for_url(f"{url}/")
    return tab


def photograph_grid(tab, file):
    """Tomorrow, with some prices shifted and one volume that breaks a rule."""
    tab.goto("/bids")
    tab.get_by_role("link", name="Tomorrow").click()
    expect(tab.get_by_role("link", name="Tomorrow")).to_have_attribute("aria-current", "date")
    expect(tab.locator("#grid")).to_have_attribute("aria-busy", "false")
    for key in [*["ArrowDown"] * 4, "ArrowRight", *["Shift+ArrowDown"] * 3, "s", *"2.5", "Enter"]:
        tab.keyboard.press(key)
    expect(tab.locator("#shift")).to_be_hidden()
    for key in [*["ArrowDown"] * 9, "ArrowLeft", *"45", "Enter", "ArrowUp"]:
        tab.keyboard.press(key)
    expect(tab.locator("#grid-callout")).to_be_visible()
    expect(tab.locator("#panel-history")).to_contain_text("MW")
    tab.screenshot(path=file, caret="initial")


def photograph_control_room(tab, file):
    tab.emulate_media(color_scheme="dark")
    tab.goto("/control-room")
    expect(tab.get_by_text("Up to date")).to_be_visible(timeout=60_000)
    tab.set_viewport_size({"width": 1440, "height": tab.evaluate("document.body.scrollHeight")})
    tab.screenshot(path=file, caret="initial")


def main(folder):
    port = free_port()
    url = f"http://127.0.0.1:{port}"
    with (
        TemporaryDirectory() as scratch,
        Process(["demo", "--port", port], Path(scratch) / "demo.log", url=url),
        chromium("en_GB") as browser,
    ):
        photograph_grid(signed_in(browser, url, "Trader"), folder / "grid.png")
        photograph_control_room(signed_in(browser, url, "Dispatcher"), folder / "control-room.png")
    print(f"Wrote grid.png and control-room.png to {folder}.")


if __name__ == "__main__":
    main(Path(sys.argv[1]))
