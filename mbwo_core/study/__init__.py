"""Many runs: plan, execute, store, compare and report. Each name is imported when it is first used."""

from importlib import import_module
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from .archive import SHIPPED, shipped
    from .execute import run
    from .model import Cell, MethodInfo, ProblemInfo, Protocol, Study
    from .paper import PAPER_METHODS, reproduce
    from .progress import Progress
    from .report import write_report
    from .store import load

_HOMES = {
    "archive": ("SHIPPED", "shipped"),
    "execute": ("run",),
    "model": ("Cell", "MethodInfo", "ProblemInfo", "Protocol", "Study"),
    "paper": ("PAPER_METHODS", "reproduce"),
    "progress": ("Progress",),
    "report": ("write_report",),
    "store": ("load",),
}
_SUBMODULES = ("figures", "tables")

__all__ = [
    "PAPER_METHODS",
    "SHIPPED",
    "Cell",
    "MethodInfo",
    "ProblemInfo",
    "Progress",
    "Protocol",
    "Study",
    "load",
    "reproduce",
    "run",
    "shipped",
    "write_report",
]


def __getattr__(name: str) -> Any:
    if name in _SUBMODULES:
        return import_module(f".{name}", __name__)
    for home, names in _HOMES.items():
        if name in names:
            return getattr(import_module(f".{home}", __name__), name)
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")


def __dir__() -> list[str]:
    return [*__all__, *_SUBMODULES]
