"""How nbval runs these notebooks: each in an empty folder, comparing its text with what is stored."""

from tempfile import TemporaryDirectory

import pytest

#: A still is drawn as SVG and stored as PNG, and HTML repeats the text with pictures in it.
PICTURES = ("image/svg+xml", "text/html")


def pytest_collectstart(collector: pytest.Collector) -> None:
    if hasattr(collector, "skip_compare"):
        collector.skip_compare += PICTURES


@pytest.hookimpl(tryfirst=True)
def pytest_runtest_call(item: pytest.Item) -> None:
    """nbval starts a kernel beside the notebook, where a lesson would leave its files behind."""
    if getattr(item, "cell_num", None) == 0:
        folder = TemporaryDirectory(ignore_cleanup_errors=True)
        item.parent.addfinalizer(folder.cleanup)
        kernel = item.parent.kernel
        kernel.await_reply(kernel.execute_cell_input(f"__import__('os').chdir({folder.name!r})"), timeout=60)
