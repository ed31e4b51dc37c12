"""What browser tests share: one Chromium, a watched page, and the kit's own servers."""

from .browser import Watch, find_chromium, launch_chromium, open_page
from .hosts import Lab, Served, Voila, notebook
from .process import Server

__all__ = [
    "Lab",
    "Served",
    "Server",
    "Voila",
    "Watch",
    "find_chromium",
    "launch_chromium",
    "notebook",
    "open_page",
]
