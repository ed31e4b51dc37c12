"""The arrays of all of a run's steps, end to end. They are worked out in one go, which is far quicker."""

from collections.abc import Sequence
from functools import cached_property
from typing import Any

import numpy as np

from ..arrays import Index, Points, Values

#: The columns with a row for each move, and those with a row for each agent after each step.
OF_MOVES = ("who", "origin", "origin_value", "candidate", "candidate_value", "kept")
OF_AGENTS = ("positions", "values")


class Sheet:
    """Takes one pass after another. Read it only when the run is over."""

    def __init__(self) -> None:
        self._x: list[Points] = []
        self._values: list[Values] = []
        self._first = self._rows = 0
        # Flat lists, of four items for each pass and of one for each step.
        self._moves: list[np.ndarray] = []
        self._passes: list[int] = []
        self._counts: list[int] = []

    def note(self, x: Points, values: Values) -> int:
        """Keep a population (1, N, D), unless it is the latest. Returns its first row among all kept."""
        if not self._x or x is not self._x[-1]:
            self._x.append(x)
            self._values.append(values)
            self._first, self._rows = self._rows, self._rows + values.size
        return self._first

    def add(self, before: int, x: Points, values: Values, counts: list[int], moves: Sequence[Any]) -> None:
        """A pass from the population noted as `before` to this one, in steps of `counts` moves.

        `moves` are who, candidate, candidate_value and kept, if there are any.
        """
        self._passes += len(counts), values.size, before, self.note(x, values)
        self._counts += counts
        self._moves += moves

    def part(self, name: str, step: int) -> np.ndarray:
        """One step's rows of a column."""
        starts = self._starts[name in OF_AGENTS]
        return self.columns[name][starts[step] : starts[step + 1]]

    @cached_property
    def _starts(self) -> list[list[int]]:
        return [_starts_of(counts).tolist() for counts in (self.columns["tried"], self.columns["size"])]

    @cached_property
    def columns(self) -> dict[str, np.ndarray]:
        """By name. `tried` and `size` say how many moves and how many agents each step has."""
        x, values = (np.concatenate(blocks, axis=1)[0] for blocks in (self._x, self._values))
        who, *tried = (np.concatenate(self._moves[k::4]) for k in range(4))
        counts, passes = np.array(self._counts), np.reshape(self._passes, (-1, 4))
        _, sizes, before, after = passes.repeat(passes[:, 0], axis=0).T
        later = passes[:, 0].cumsum().repeat(passes[:, 0]) - np.arange(len(counts)) - 1  # steps of its pass
        self._x, self._values, self._moves, self._passes, self._counts = [], [], [], [], []
        step, starts = np.arange(len(counts)).repeat(counts), _starts_of(sizes)
        # The last step of a pass shows the population after it. In the others, only those so far have moved.
        rows = (np.where(later, before, after) - starts[:-1]).repeat(sizes) + np.arange(starts[-1])
        for ahead in range(later.max()):
            early = np.flatnonzero(later[step] > ahead)
            rows[starts[step[early] + ahead] + who[early]] = after[step[early]] + who[early]
        origin = before[step] + who
        found = who, x.take(origin, 0), values[origin], *tried, x.take(rows, 0), values[rows]
        return dict(zip(OF_MOVES + OF_AGENTS, found, strict=True), tried=counts, size=sizes)


def _starts_of(counts: Index) -> Index:
    return np.append(0, counts.cumsum())
