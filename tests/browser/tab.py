"""A Playwright page that keeps note of what no page may do."""

import os
import re
from pathlib import Path

from axe_playwright_python.sync_playwright import Axe

DESK = {"width": 1440, "height": 900}
PHONE = {"width": 390, "height": 800}
_STATUS = re.compile(r"Failed to load resource: the server responded with a status of (\d+)")


class Tab:
    """Everything that is not defined here is the Playwright page's."""

    def __init__(self, browser, base_url, cookies, *, phone=False, dark=False):
        self.faults = []
        self._base_url = base_url
        self._statuses = set()
        context = browser.new_context(
            base_url=base_url,
            viewport=PHONE if phone else DESK,
            color_scheme="dark" if dark else "light",
            locale="en-GB",
            # Far from Brussels, so that a page that uses the computer's zone is found out.
            timezone_id="America/Denver",
            permissions=["clipboard-read", "clipboard-write"],
        )
        context.add_cookies([{"name": k, "value": v, "url": base_url} for k, v in cookies.items()])
        context.on("request", self._note_request)
        self.page = context.new_page()
        self.page.on("console", self._note_message)
        self.page.on("pageerror", lambda error: self.faults.append(f"Script error: {error}"))

    def __getattr__(self, name):
        return getattr(self.page, name)

    def goto(self, path, **options):
        response = self.page.goto(path, **options)
        assert response is None or response.status < 500, f"{path} answered {response.status}"
        return response

    def expect_status(self, *statuses):
        """Chromium logs each 4xx answer as an error. These are refusals that the test asks for."""
        self._statuses.update(statuses)

    def check(self, name):
        """No serious fault by axe and no sideways scroll; pictures if AFRR_SHOTS names a folder."""
        if folder := os.environ.get("AFRR_SHOTS"):
            self._photograph(Path(folder), name)
        options = {"resultTypes": ["violations"], "preload": False}
        found = Axe().run(self.page, options=options).response["violations"]
        serious = [
            f"{fault['id']}: {node['html'][:200]} {node.get('failureSummary')}"
            for fault in found
            if fault["impact"] in {"serious", "critical"}
            for node in fault["nodes"][:3]
        ]
        assert not serious, "\n".join([name, *serious])
        spill = self.evaluate("document.documentElement.scrollWidth - innerWidth")
        assert spill <= 0, f"{name} is {spill}px wider than the window"

    def close(self):
        self.page.context.close()

    def _photograph(self, folder, name):
        dark = self.evaluate("matchMedia('(prefers-color-scheme: dark)').matches")
        for scheme in ("light", "dark") if dark else ("dark", "light"):
            self.emulate_media(color_scheme=scheme)
            self.screenshot(path=folder / f"{name}-{scheme}.png", full_page=True, caret="initial")

    def _note_request(self, request):
        if not request.url.startswith((f"{self._base_url}/", "data:", "blob:")):
            self.faults.append(f"Request off the host: {request.url}")

    def _note_message(self, message):
        status = _STATUS.match(message.text)
        if message.type == "error" and not (status and int(status[1]) in self._statuses):
            self.faults.append(f"Console error: {message.text} ({message.location['url']})")
