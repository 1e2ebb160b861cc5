"""The day grid as a test drives it."""

from playwright.sync_api import expect

from tests.support.bids import DAY

FIXED = 5


class Grid:
    def __init__(self, tab):
        self.tab = tab
        self.wait()

    @classmethod
    def open(cls, visit, user, query=f"day={DAY}", **options):
        return cls(visit(user, f"/bids?{query}", **options))

    def wait(self):
        expect(self.tab.locator("#grid")).to_have_attribute("aria-busy", "false")

    def cell(self, row, column):
        """Columns count from the first group's volume up; -4 to -1 are obligation and cover."""
        return self.tab.locator(
            f"#grid-body > :nth-child({row + 1}) > :nth-child({FIXED + column + 1})"
        )

    def row(self, row):
        return self.tab.locator(f"#grid-body > :nth-child({row + 1})")

    def texts(self, row):
        return self.row(row).locator("> div").all_text_contents()[FIXED:]

    def press(self, *keys):
        for key in keys:
            self.tab.keyboard.press(key)

    def type(self, *entries, then="Tab"):
        for entry in entries:
            self.tab.keyboard.type(entry)
            self.press(then)

    def paste(self, text):
        self.tab.evaluate("text => navigator.clipboard.writeText(text)", text)
        self.press("Control+v")

    def copied(self):
        self.press("Control+c")
        return self.tab.evaluate("navigator.clipboard.readText()")

    def review(self, button):
        self.press("Control+Enter")
        send = self.tab.get_by_role("button", name=button, exact=True)
        expect(send).to_be_visible()
        return send

    def says(self, text):
        expect(self.tab.locator("#grid-notices")).to_contain_text(text)
        expect(self.tab.locator("#summary")).to_be_hidden()

    def come_back(self):
        """As when the trader returns from the spreadsheet: the page asks the server at once."""
        self.tab.evaluate("window.dispatchEvent(new Event('focus'))")
