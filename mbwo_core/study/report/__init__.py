"""Write a study up: one self-contained page, and each table as CSV, Markdown and LaTeX."""

import os
from pathlib import Path

from .. import compare
from ..files import write_whole
from ..model import Study
from . import export, page, sheets

__all__ = ["write_report"]


def write_report(study: Study, out: str | os.PathLike[str]) -> Path:
    """Write `report.html` and the folder `tables` into the folder `out`, and return the page's path."""
    compare.checked(study)
    folder = Path(out).expanduser()
    for needed in (folder, folder / "tables"):
        if needed.exists() and not needed.is_dir():
            raise ValueError(
                f"{needed} is a file, and the report needs a folder there. Choose another folder."
            )
    (folder / "tables").mkdir(parents=True, exist_ok=True)
    book = sheets.Book(study)
    for name, sheet in book.files().items():
        for suffix, write in export.FORMATS.items():
            write_whole(folder / "tables" / f"{name}.{suffix}", write(sheet).encode(errors="replace"))
    write_whole(folder / "report.html", page.html(book).encode(errors="replace"))
    return folder / "report.html"
