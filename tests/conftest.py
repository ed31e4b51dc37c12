"""Fixtures for browser tests. Using any of them marks a test `browser`."""

import os
from collections.abc import Iterator
from importlib.util import find_spec

import pytest
from support import Lab, Served, Voila, find_chromium, launch_chromium, open_page
from support.browser import NO_BROWSER

os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")


def _strict() -> bool:
    return os.getenv("MBWO_REQUIRE_BROWSER") == "1"


@pytest.hookimpl(tryfirst=True)
def pytest_collection_modifyitems(items: list[pytest.Item]) -> None:
    for item in items:
        if "browser" in getattr(item, "fixturenames", ()):
            item.add_marker(pytest.mark.browser)


@pytest.hookimpl(tryfirst=True)
def pytest_runtest_setup(item: pytest.Item) -> None:
    if item.get_closest_marker("browser"):
        if find_chromium() is None:
            pytest.skip(NO_BROWSER)
        if find_spec("playwright") is None:
            pytest.skip("Playwright is not installed: install the kit with its dev extra.")


def _refuse_skip(report):
    if _strict() and report.skipped and not hasattr(report, "wasxfail"):
        reason = report.longrepr[-1] if isinstance(report.longrepr, tuple) else report.longrepr
        report.outcome = "failed"
        report.longrepr = f"MBWO_REQUIRE_BROWSER=1 allows no skip. {reason}"
    return report


@pytest.hookimpl(wrapper=True, tryfirst=True)
def pytest_runtest_makereport():
    return _refuse_skip((yield))


@pytest.hookimpl(wrapper=True, tryfirst=True)
def pytest_make_collect_report():
    return _refuse_skip((yield))


@pytest.fixture(scope="session")
def browser() -> Iterator:
    with launch_chromium() as chromium:
        yield chromium


@pytest.fixture(scope="session")
def context(browser):
    """Shared by ordinary pages, so that JupyterLab's scripts are fetched and compiled once."""
    return browser.new_context(permissions=["clipboard-read", "clipboard-write"])


def _page_maker(browser, context) -> Iterator:
    pages = []

    def new_page(width: int = 1280, height: int = 720, **options):
        pages.append(open_page(browser.new_context(**options) if options else context, width, height))
        return pages[-1]

    yield new_page
    for page in pages:
        page.watch.stop()
        if not page.is_closed():
            # As a visitor who leaves, so that the page gives its kernel back.
            page.evaluate("document.body?.dataset.voila && dispatchEvent(new Event('beforeunload'))")
        (page if page.context is context else page.context).close()
    problems = [problem for page in pages for problem in page.watch.problems]
    if problems:
        pytest.fail("\n".join(problems), pytrace=False)


@pytest.fixture
def new_page(browser, context) -> Iterator:
    """`new_page(width, height, **context_options)`. A console error or outside request fails the test."""
    yield from _pages_then_kernels(browser, context)


@pytest.fixture(scope="module")
def new_module_page(browser, context) -> Iterator:
    """The same, for a page that the tests of one file share."""
    yield from _pages_then_kernels(browser, context)


_hosting: list[Lab] = []


def _pages_then_kernels(browser, context) -> Iterator:
    """End the kernels that were started while these pages were open, and no others."""
    before = {kernel for lab in _hosting for kernel in lab.kernels()}
    try:
        yield from _page_maker(browser, context)
    finally:
        for lab in _hosting:
            lab.end_kernels(keep=before)


@pytest.fixture
def page(new_page):
    return new_page()


@pytest.fixture
def phone(new_page):
    return new_page(390, 844, has_touch=True, is_mobile=True)


@pytest.fixture(scope="session")
def lab(browser, tmp_path_factory) -> Iterator[Lab]:
    with Lab(tmp_path_factory.mktemp("lab")) as server:
        _hosting.append(server)
        yield server
        _hosting.remove(server)


@pytest.fixture(scope="session")
def voila(lab) -> Voila:
    return Voila(lab)


@pytest.fixture(params=["voila", "lab"])
def host(request, lab, voila):
    """Runs a test twice: `host.open(page, source)` under Voilà, and under JupyterLab."""
    return voila if request.param == "voila" else lab


@pytest.fixture(scope="session")
def served(tmp_path_factory) -> Iterator[Served]:
    """The real `mbwo serve`, on the dashboard."""
    with Served(tmp_path_factory.mktemp("served")) as server:
        yield server.ready()
