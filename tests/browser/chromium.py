import os
import shutil
from contextlib import contextmanager
from unittest import mock

from playwright.sync_api import expect, sync_playwright

NAMES = ("chromium", "chromium-browser", "google-chrome", "google-chrome-stable")


@contextmanager
def chromium(language=None):
    """The Chromium on PATH, or else the one that `playwright install chromium` fetched."""
    path = next(filter(None, map(shutil.which, NAMES)), None)
    expect.set_options(timeout=20_000)
    # Playwright runs an event loop in this thread, which Django takes for asynchronous code.
    with mock.patch.dict(os.environ, DJANGO_ALLOW_ASYNC_UNSAFE="1"), sync_playwright() as driver:
        # Date fields follow the browser's own language, where its pack is installed.
        env = {**os.environ, "LANGUAGE": language} if language else None
        browser = driver.chromium.launch(executable_path=path, args=["--disable-gpu"], env=env)
        yield browser
        browser.close()
