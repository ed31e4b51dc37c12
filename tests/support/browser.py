"""The system's Chromium under Playwright, with pages that notice whatever goes wrong."""

import os
import re
import shutil
from collections.abc import Iterator
from contextlib import contextmanager

PATIENCE_MS = 90_000
NO_BROWSER = "No Chromium was found: install it, or name its program in MBWO_CHROMIUM."
_NAMES = ("chromium", "chromium-browser", "google-chrome", "google-chrome-stable", "chrome", "msedge")
_LOCAL = re.compile(r"(blob:|data:|about:|file:|(https?|wss?)://(127(\.\d+){3}|localhost)[:/])")
# Everything but loopback goes to a proxy whose name never resolves, so no request can leave the machine.
# Playwright's own interception would do too, but it switches the browser's cache off.
_FLAGS = (
    "--proxy-server=http://blocked.invalid:9",
    "--host-resolver-rules=MAP blocked.invalid ~NOTFOUND",
    "--disable-gpu",
    "--disable-quic",
    "--no-first-run",
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-sync",
)


def find_chromium() -> str | None:
    named = os.getenv("MBWO_CHROMIUM")
    return next(filter(None, map(shutil.which, [named] if named else _NAMES)), None)


@contextmanager
def launch_chromium() -> Iterator:
    from playwright.sync_api import expect, sync_playwright

    program = find_chromium()
    if program is None:
        raise RuntimeError(NO_BROWSER)
    expect.set_options(timeout=PATIENCE_MS / 3)
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=program, args=_FLAGS)
        try:
            yield browser
        finally:
            browser.close()


class Watch:
    """A page's console errors, uncaught exceptions and requests to the outside."""

    def __init__(self, page) -> None:
        self._seen: list[str] = []
        self._allowed: list[str] = []
        self._watching = True
        page.on("console", self._console)
        page.on("pageerror", lambda error: self._note(f"page error: {error.message}\n{error.stack}"))
        page.on("request", self._request)
        page.on("websocket", self._request)

    def allow(self, *patterns: str) -> None:
        """Accept the problems that match one of these regular expressions."""
        self._allowed += patterns

    def stop(self) -> None:
        self._watching = False

    @property
    def problems(self) -> list[str]:
        return [text for text in self._seen if not any(re.search(each, text) for each in self._allowed)]

    def _console(self, message) -> None:
        if message.type == "error":
            self._note(f"console error: {message.text} ({message.location.get('url', '')})")

    def _request(self, request) -> None:
        if not _LOCAL.match(request.url):
            self._note(f"outside request: {request.url}")

    def _note(self, text: str) -> None:
        if self._watching:
            self._seen.append(text)


def open_page(context, width: int = 1280, height: int = 720):
    """A new page of `context`, with its `Watch` as `page.watch`."""
    page = context.new_page()
    page.set_viewport_size({"width": width, "height": height})
    page.set_default_timeout(PATIENCE_MS)
    page.watch = Watch(page)
    return page
