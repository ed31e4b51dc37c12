"""What is to be minimised: a cost, a box, and perhaps constraints."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from . import checks
from .arrays import Points


@dataclass(frozen=True, eq=False)
class Optimum:
    """The best known point `x` and its cost `fun`. `others` holds further points that are as good."""

    x: Points
    fun: float
    others: tuple[Points, ...] = ()

    def __post_init__(self) -> None:
        object.__setattr__(self, "x", np.array(self.x, dtype=float))

    def __float__(self) -> float:
        return float(self.fun)


@dataclass(frozen=True)
class Label:
    """The name of a variable or a constraint, with its meaning and unit where they are known."""

    name: str
    meaning: str = ""
    unit: str = ""


class Problem:
    """Minimise `cost` inside `bounds`, subject to `constraints` ≤ 0.

    `cost` maps n points, shaped (n, D), to n values, and `constraints` maps them to (n, m).
    `steps` gives each variable's grid: 0 is continuous, 1 an integer, 0.0625 a multiple of that.
    With `one_by_one`, the optimiser passes one row at a time, so that an interruption loses nothing.
    For a function of a single point, as SciPy takes it, see `as_problem`.

    >>> bowl = Problem(lambda x: (x**2).sum(axis=1), [(-5, 5), (-5, 5)], name="bowl")
    >>> bowl.cost([[1, 2], [0, 3]])
    array([5., 9.])
    """

    #: For bits and orders: the way between them and the keys that agents move among. See `problems.discrete`.
    coding: Any = None

    def __init__(
        self,
        cost: Callable[[Points], Any],
        bounds: Any,
        *,
        constraints: Callable[[Points], Any] | None = None,
        steps: ArrayLike = 0.0,
        name: str = "problem",
        title: str = "",
        description: str = "",
        optimum: Optimum | None = None,
        variables: Sequence[Label] = (),
        constraint_labels: Sequence[Label] = (),
        one_by_one: bool = False,
    ) -> None:
        if not callable(cost):
            raise TypeError(f"The objective must be a function, not {checks.shown(cost)}.")
        if constraints is not None and not callable(constraints):
            raise TypeError(
                "A Problem's constraints must be one function from points (n, D) to values (n, m), "
                f"not {checks.shown(constraints)}. For SciPy's constraint objects use as_problem."
            )
        self._cost, self._constraints = cost, constraints
        self.bounds = read_bounds(bounds)
        self.lower, self.upper = self.bounds[:, 0].copy(), self.bounds[:, 1].copy()
        self.dim = len(self.bounds)
        self.constrained = constraints is not None
        self.name, self.title, self.description = str(name), str(title or name), description
        self.optimum = optimum
        self.variables = tuple(variables) or tuple(Label(f"x{j + 1}") for j in range(self.dim))
        self.constraint_labels = tuple(constraint_labels)
        self.one_by_one = one_by_one
        self._set_grid(steps)

    @property
    def gridded(self) -> bool:
        """Whether any variable is an integer or lies on a grid."""
        return len(self._grid) > 0

    def _set_grid(self, steps: ArrayLike) -> None:
        given = checks.real_array("steps", steps)
        if given.shape not in ((), (1,), (self.dim,)) or not ((given >= 0) & np.isfinite(given)).all():
            raise ValueError(f"steps needs one number ≥ 0 for each of the {self.dim} variables.")
        self.steps = np.full(self.dim, given)
        self._grid = grid = np.flatnonzero(self.steps)
        self.search_bounds, self._first, self._last = self.bounds.copy(), np.empty(0), np.empty(0)
        if not len(grid):
            return
        step = self.steps[grid]
        slack = np.where(step == 1, 0, 1e-9)  # 0.3 / 0.1 is just under 3
        self._first = np.ceil(self.lower[grid] / step - slack)
        self._last = np.floor(self.upper[grid] / step + slack)
        for j in grid[self._first > self._last]:
            kind = "integer" if self.steps[j] == 1 else f"multiple of {self.steps[j]:g}"
            raise ValueError(f"The bounds of variable {j}, {self.bounds[j].tolist()}, hold no {kind}.")
        # Searching 0.49 of a step past each end gives the end values a fair share of the box.
        self.search_bounds[grid] = np.stack([self._first - 0.49, self._last + 0.49], 1) * step[:, None]

    def _points(self, x: ArrayLike) -> Points:
        points = checks.real_array("Points", x)
        if points.ndim not in (1, 2) or points.shape[-1] != self.dim:
            raise ValueError(
                f"{self.name} has {self.dim} variables, so points must have the shape "
                f"({self.dim},) or (n, {self.dim}), not {points.shape}."
            )
        return points

    def snap(self, x: ArrayLike) -> Points:
        """A copy of `x` with each integer or grid variable at its nearest allowed value."""
        points = self._points(x).copy("K")
        if len(grid := self._grid):
            step = self.steps[grid]
            count = np.clip(np.floor(points[..., grid] / step + 0.5), self._first, self._last)
            points[..., grid] = np.clip(count * step, self.lower[grid], self.upper[grid]) + 0.0
        return points

    def cost(self, x: ArrayLike) -> Any:
        """The true cost: (n, D) gives (n,), and a single point gives a float."""
        points = self.snap(x)
        rows = points.reshape(-1, self.dim)
        values = checks.real_array("What the objective returns", self._cost(rows))
        if values.size != len(rows) or (values.ndim > 1 and values.size not in values.shape):
            raise ValueError(
                f"The objective was given {len(rows)} points and must return one number for each, "
                f"but returned the shape {values.shape}. For several objectives use mb.pareto."
            )
        return values.reshape(-1) if points.ndim == 2 else values.item()

    def cost_each(self, points: Points, found: list[Any]) -> None:
        """Add the cost of one row after another to `found`, so that an error loses none that came before."""
        if quicker := getattr(self._cost, "cost_each", None):
            return quicker(self.snap(points), found)
        for point in points:
            found.append(self.cost(point))

    def constraints(self, x: ArrayLike) -> Points:
        """The constraint values, feasible where ≤ 0: (n, D) gives (n, m). NaN counts as +∞."""
        points = self.snap(x)
        if self._constraints is None:
            return np.zeros((*points.shape[:-1], 0))
        rows = points.reshape(-1, self.dim)
        values = checks.real_array("What the constraints return", checks.no_verdicts(self._constraints(rows)))
        if values.ndim not in (1, 2) or len(values) != len(rows):
            raise ValueError(
                f"The constraints were given {len(rows)} points and must return one row for each, "
                f"but returned the shape {values.shape}."
            )
        values = np.where(np.isnan(values), np.inf, values)
        values = values[:, None] if values.ndim == 1 else values
        return values if points.ndim == 2 else values[0]

    def violation(self, x: ArrayLike) -> Any:
        """The largest constraint value, or 0 where the point is feasible."""
        return self.constraints(x).max(axis=-1, initial=0.0)

    def __repr__(self) -> str:
        return f"<Problem {self.name!r}: {self.dim} variables{', constrained' if self.constrained else ''}>"


def read_bounds(bounds: Any) -> Points:
    """(low, high) pairs, or a scipy.optimize.Bounds, as a checked (D, 2) array."""
    example = "one (low, high) pair for each variable, such as [(-5, 5), (0, 1)]"
    if bounds is None:
        raise TypeError(f"bounds are missing. Give {example}.")
    if hasattr(bounds, "lb") and hasattr(bounds, "ub"):
        bounds = np.stack(np.broadcast_arrays(np.atleast_1d(bounds.lb), bounds.ub), axis=-1)
    if hasattr(bounds, "__next__"):
        bounds = [pair for pair, _ in zip(bounds, range(checks.MAX_DIM + 1), strict=False)]
    if isinstance(bounds, list | tuple) and len(bounds) <= checks.MAX_DIM:
        for j, pair in enumerate(bounds):
            if isinstance(pair, list | tuple) and any(end is None for end in pair):
                raise ValueError(f"The bounds of variable {j} hold None. A swarm needs a finite box.")
    if hasattr(bounds, "__len__") and len(bounds) > checks.MAX_DIM:
        raise ValueError(f"bounds has more variables than the limit of {checks.MAX_DIM:,}.")
    box = np.array(checks.real_array("bounds", bounds))
    if box.ndim != 2 or box.shape[1] != 2 or not len(box):
        raise ValueError(f"bounds must be {example}, not {checks.shown(bounds)}.")
    for j, (low, high) in enumerate(box.tolist()):
        if -checks.MAX_BOUND <= low <= high <= checks.MAX_BOUND:
            continue
        these = f"The bounds of variable {j}, ({low:g}, {high:g}),"
        if not np.isfinite([low, high]).all():
            raise ValueError(f"{these} are not finite. A swarm needs a finite box to start in.")
        if max(abs(low), abs(high)) > checks.MAX_BOUND:
            raise ValueError(f"{these} are beyond the limit of ±{checks.MAX_BOUND:g}. Rescale the variable.")
        raise ValueError(f"{these} are reversed. Write ({high:g}, {low:g}).")
    box.flags.writeable = False
    return box
