"""A student's own landscape: a typed formula and its ranges."""

from contextlib import suppress
from dataclasses import dataclass
from typing import Any

import numpy as np

import mbwo_core as mb
from mbwo_core import checks

#: Its key in a view's menu, where each formula takes the place of the last.
NAME = "formula"
#: The ends of the ranges of x and y, as they are typed.
RANGES = ("-5", "5", "-5", "5")
#: Beyond these an axis has no labels that can be read.
FARTHEST, NARROWEST = 1e6, 1e-3
_LONGEST_END = 30
_ENDS = ("start of x", "end of x", "start of y", "end of y")


class RangeError(ValueError):
    """`index` says which of the four ends is at fault."""

    def __init__(self, index: int, sentence: str) -> None:
        super().__init__(sentence)
        self.index = index


@dataclass(frozen=True)
class Own:
    text: str
    ranges: tuple[str, ...]
    problem: mb.Problem


def own_landscape(text: Any, ranges: Any = RANGES) -> Own:
    """Raises `FormulaError` for the text, `RangeError` for one end, and otherwise a plain ValueError."""
    if not isinstance(text, str):
        raise ValueError(f"A formula must be text, not {checks.shown(text)}.")
    if not isinstance(ranges, list | tuple) or len(ranges) != len(_ENDS):
        raise ValueError(f"The ranges must be four numbers, such as -5,5,0,1, not {checks.shown(ranges)}.")
    typed = tuple(str(end).strip() for end in ranges)
    ends = [_number(index, end) for index, end in enumerate(typed)]
    bounds = list(zip(ends[::2], ends[1::2], strict=True))
    for axis, (low, high) in enumerate(bounds):
        if high - low < NARROWEST * (1 - 1e-6):
            how = "above its start" if high <= low else f"at least {NARROWEST:g} above its start"
            raise RangeError(2 * axis + 1, f"The {_ENDS[2 * axis + 1]} must be {how}, which is {low:g}.")
    problem = mb.formula(text, bounds=bounds, name=NAME)
    grid = np.stack(np.meshgrid(*(np.linspace(low, high, 65) for low, high in bounds)), axis=-1)
    if not np.isfinite(problem.cost(grid.reshape(-1, 2))).any():
        raise ValueError("The formula has no finite value at any point tried in these ranges. Try others.")
    return Own(text, typed, problem)


def _number(index: int, typed: str) -> float:
    """An end may be any formula without a variable, such as -2pi."""
    values = np.full(2, np.nan)
    if len(typed) <= _LONGEST_END:
        with suppress(ValueError):
            values = mb.formula(typed, bounds=[(0, 1)] * 2).cost([[0.31, 0.72], [-1.43, 2.94]])
    if values[0] != values[1]:
        found = f"not {checks.shown(typed)}" if typed else "and it is empty"
        raise RangeError(index, f"The {_ENDS[index]} must be a number such as -5 or 2pi, {found}.")
    if abs(values[0]) > FARTHEST:
        raise RangeError(index, f"The {_ENDS[index]} must lie within ±{FARTHEST:,.0f}.")
    return float(values[0])
