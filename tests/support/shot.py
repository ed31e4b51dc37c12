"""Take a screenshot of a notebook: `python tests/support/shot.py --help`."""

import argparse
import sys
import tempfile
from pathlib import Path

if __name__ == "__main__":
    sys.path[0] = str(Path(__file__).parents[1])

from support import Lab, Served, Voila, launch_chromium, open_page

_HEIGHT = """() => Math.max(...[...document.querySelectorAll(
  "#rendered_cells, .jp-WindowedPanel-outer, body")]
  .map((box) => box.scrollHeight + 2 * box.getBoundingClientRect().top))"""


def main() -> None:
    parser = argparse.ArgumentParser(description="Screenshots of a notebook, with the page's errors.")
    parser.add_argument("source", help="a notebook, a .py file, or the code of one cell")
    parser.add_argument("out", type=Path, help="the PNG to write; several sizes add theirs to its name")
    parser.add_argument("--host", choices=["voila", "lab", "serve"], default="voila")
    parser.add_argument("--dark", action="store_true")
    parser.add_argument("--size", default="1280x720", help="one or more, as in 1280x720,390x844")
    parser.add_argument("--full", action="store_true", help="the whole length of the page")
    parser.add_argument("--do", default="", help="Python to run first, with `page` and `shot(path)` at hand")
    options = parser.parse_args()

    source = options.source
    if source.endswith((".ipynb", ".py")):
        source = Path(source) if source.endswith(".ipynb") else Path(source).read_text(encoding="utf-8")
    sizes = [tuple(map(int, size.split("x"))) for size in options.size.split(",")]
    with (
        tempfile.TemporaryDirectory() as home,
        Served(Path(home), source) if options.host == "serve" else Lab(Path(home)) as server,
        launch_chromium() as browser,
    ):
        page = open_page(browser.new_context(), *sizes[0])

        def shot(path: Path | str) -> None:
            page.wait_for_timeout(700)
            page.screenshot(path=path)
            print(path)

        try:
            if options.host == "serve":
                server.open(page)
            else:
                host = Voila(server) if options.host == "voila" else server
                host.open(page, source, theme="dark" if options.dark else "light")
            exec(options.do, {"page": page, "shot": shot})
        finally:
            for width, height in sizes:
                page.set_viewport_size({"width": width, "height": height})
                if options.full:
                    page.wait_for_timeout(700)
                    page.set_viewport_size({"width": width, "height": int(page.evaluate(_HEIGHT))})
                shot(options.out.with_stem(f"{options.out.stem}-{width}") if sizes[1:] else options.out)
            print("\n".join(page.watch.problems) or "No console error, page error or outside request.")


if __name__ == "__main__":
    main()
