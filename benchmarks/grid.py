"""The day grid with 20 bid groups, in Chromium against a real server"""

import secrets
import statistics
from datetime import date

from django.test import override_settings

from afrr.market_time import quarter_hours, rfc3339
from benchmarks._frame import Bench
from tests.browser.chromium import chromium
from tests.browser.tab import Tab
from tests.support.bids import DAY, Desk, row
from tests.support.market import Market
from tests.support.pools import point

GROUPS = 20
# From the start of navigation to the first frame in which the grid shows its bids and takes keys.
OPENED = """() => new Promise((done) => {
    const look = () => document.querySelector("#grid[aria-busy=false]")
        ? requestAnimationFrame(() => setTimeout(() => done(performance.now())))
        : requestAnimationFrame(look);
    look();
})"""
# From each key to the frame after it.
TIME_KEYS = """() => {
    window.lags = [];
    window.addEventListener("keydown", ({ timeStamp }) => requestAnimationFrame(() =>
        setTimeout(() => window.lags.push(performance.now() - timeStamp))), true);
}"""


def _desk(market: Market, code: str, groups: int, first: int) -> Desk:
    numbers = range(first, first + groups)
    desk = Desk(market, code, [*map(point, numbers)], {f"asset-{n:03}": [n] for n in numbers})
    desk.accept(
        *(
            row(f"asset-{number:03}", rfc3339(start), direction)
            for number in numbers
            for start in quarter_hours(date.fromisoformat(DAY))
            for direction in ("up", "down")
        )
    )
    return desk


def _opening(tab: Tab, repeat: int) -> float:
    times = []
    for _ in range(repeat + 1):
        tab.goto(f"/bids?day={DAY}", wait_until="commit")
        times.append(tab.evaluate(OPENED) / 1000)
    return float(statistics.median(times[1:]))


def _typing(tab: Tab, cells: int) -> list[float]:
    tab.evaluate(TIME_KEYS)
    for _ in range(cells):
        for key in ("1", "2", "Enter"):
            tab.keyboard.press(key)
            tab.wait_for_timeout(60)
    return sorted(tab.evaluate("window.lags"))


def run(bench: Bench) -> None:
    # With the server's key, this process can make a session that the server accepts.
    key = secrets.token_hex(32)
    with (
        override_settings(SECRET_KEY=key),
        bench.platform(env={"AFRR_SECRET_KEY": key}) as platform,
        chromium() as browser,
    ):
        market = Market()
        measured = {}
        for code, groups, first in (("alder", 1, 1), ("birch", GROUPS, 101)):
            client = market.signed_in(market.user(_desk(market, code, groups, first).bsp))
            tab = Tab(browser, platform.url, {"sessionid": client.cookies["sessionid"].value})
            opening = _opening(tab, 3 if bench.quick else 9)
            measured[groups] = opening, _typing(tab, 10 if bench.quick else 40)
            assert not tab.faults, tab.faults
            tab.close()
    (small, small_lags), (large, lags) = measured[1], measured[GROUPS]
    bench.figure("Opening a full day of 1 group", small, "s")
    bench.target(f"Opening a full day of {GROUPS} groups, 3,840 bids", large, "s", at_most=1)
    bench.figure("  against 1 group", large / small, "×")
    bench.figure("From a key to the next frame, median", statistics.median(lags), "ms")
    bench.figure("  against 1 group", statistics.median(lags) / statistics.median(small_lags), "×")
    bench.target("  19 keys in 20 within", lags[len(lags) * 19 // 20], "ms", at_most=100)
