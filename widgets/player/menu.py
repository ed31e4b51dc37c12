"""The problems that a lab offers."""

from collections.abc import Iterable, Mapping
from functools import lru_cache
from typing import Any

from mbwo_core import LANDSCAPES, Problem, checks, landscape

from ..canvas.ground import box_of


@lru_cache(maxsize=32)
def _landscape(name: str, optimum: tuple[float, ...] | None) -> Problem:
    """The same object for the same request, since a player knows by that what it has painted already."""
    return landscape(name, optimum)


class Menu:
    """Problems by key. An entry is a landscape's name, a Problem, or (title, function that makes one)."""

    def __init__(self, problems: Any) -> None:
        self.titles: dict[str, str] = {}
        self._entries: dict[str, Any] = {}
        problems = LANDSCAPES if problems is None else problems
        if isinstance(problems, str) or not isinstance(problems, Iterable):
            raise TypeError(f"problems must be a list of names and Problems, not {checks.shown(problems)}.")
        for key, entry in (
            problems.items() if isinstance(problems, Mapping) else ((None, p) for p in problems)
        ):
            self.add(entry, key)

    def add(self, entry: Any, key: str | None = None) -> str:
        """Put an entry in, in place of any with the same key, and return its key."""
        if isinstance(entry, str):
            entry = checks.choice("landscape", entry, LANDSCAPES)
            key, title = key or entry, _landscape(entry, None).title
        elif isinstance(entry, Problem):
            box_of(entry)
            key, title = key or entry.name, entry.title
        elif key and isinstance(entry, tuple) and len(entry) == 2 and callable(entry[1]):
            title, entry = entry
        else:
            raise TypeError(f"A problem must be a landscape's name or a Problem, not {checks.shown(entry)}.")
        self._entries[key], self.titles[key] = entry, str(title)[:60]
        return key

    def key_of(self, problem: Any) -> str:
        """The key of `problem`, which is added if it is not in the menu."""
        for key, entry in self._entries.items():
            if entry is problem or (isinstance(problem, str) and key.lower() == problem.lower()):
                return key
        return self.add(problem)

    def movable(self, key: str) -> str | None:
        """The name of the landscape behind an entry, if it is one of the kit's, whose optimum can move."""
        entry = self._entries[key]
        if isinstance(entry, Problem) and entry.name in LANDSCAPES:
            return entry.name if entry.description == _landscape(entry.name, None).description else None
        return entry if isinstance(entry, str) else None

    def problem(self, key: str, optimum: list[float] | None) -> Problem:
        if callable(self._entries[key]):
            self._entries[key] = self._entries[key]()
        entry, name = self._entries[key], self.movable(key)
        if optimum is None:
            return _landscape(entry, None) if isinstance(entry, str) else entry
        if name is None:
            raise ValueError(f"The optimum of {self.titles[key]} cannot be moved. Only a landscape's can.")
        return _landscape(name, tuple(optimum))

    def snapshot(self) -> tuple[dict[str, str], dict[str, Any]]:
        return dict(self.titles), dict(self._entries)

    def restore(self, snapshot: tuple[dict[str, str], dict[str, Any]]) -> None:
        self.titles.clear()
        self.titles.update(snapshot[0])
        self._entries = snapshot[1]
