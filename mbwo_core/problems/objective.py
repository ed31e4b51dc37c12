"""The user's own function as the cost of a Problem."""

from collections.abc import Callable
from dataclasses import dataclass
from itertools import islice
from typing import Any

from numpy import float64

from .. import checks
from ..arrays import Points


@dataclass(frozen=True, eq=False)
class Objective:
    """The user's function of one point, or of columns of points, as a function of rows."""

    fun: Callable[..., Any]
    args: tuple[Any, ...]
    vectorized: bool

    def __call__(self, points: Points) -> Any:
        if self.vectorized:
            return self.fun(points.T, *self.args)
        values: list[float] = []
        self.cost_each(points, values)
        return values

    def cost_each(self, points: Points, found: list[Any]) -> None:
        """Add one value after another to `found`. With a cheap objective, much of a run is spent here."""
        fun = self._with_args if self.args else self.fun
        # Left to itself, an array ends a loop by raising IndexError, which takes as long as an evaluation.
        for x in islice(points.copy(), len(points)):
            y = fun(x)
            found.append(y if type(y) is float64 or type(y) is float else _one_number(y))

    def _with_args(self, x: Points) -> Any:
        return self.fun(x, *self.args)


def _one_number(value: Any) -> float:
    """What an objective returned for one point, as a float."""
    array = checks.real_array("What the objective returns", value)
    if array.size != 1:
        raise ValueError(
            f"The objective must return one number, but returned the shape {array.shape}. Sum the parts, "
            "use mb.pareto for several objectives, or pass vectorized=True if it takes many points at once."
        )
    return float(array.item())
