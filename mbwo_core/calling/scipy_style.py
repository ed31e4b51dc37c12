"""Turn the arguments of SciPy's `differential_evolution` into a Problem."""

import warnings
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass
from functools import partial
from typing import Any

import numpy as np

from .. import checks
from ..arrays import Points
from ..problem import Problem, read_bounds
from ..problems.objective import Objective
from .callbacks import takes


@dataclass(frozen=True, eq=False)
class Limit:
    """One of SciPy's constraints, low ≤ values(x) ≤ high, as columns that are feasible where ≤ 0."""

    given: Any
    values: Callable[[Points], Points]
    low: Points
    high: Points

    def __call__(self, points: Points) -> Points:
        c, low, high = self.values(points), self.low, self.high
        if len(low) not in (1, c.shape[1]):
            raise ValueError(f"A constraint returned {c.shape[1]} values but has {len(low)} limits.")
        with np.errstate(all="ignore"):
            below = np.where(low == -np.inf, -np.inf, low - c)
            return np.maximum(below, np.where(high == np.inf, -np.inf, c - high))


@dataclass(frozen=True, eq=False)
class Constraints:
    """All the user's constraints, side by side."""

    parts: tuple[Limit, ...]

    def __call__(self, points: Points) -> Points:
        return np.hstack([part(points.copy()) for part in self.parts])


def as_problem(
    fun: Any,
    bounds: Any = None,
    *,
    constraints: Any = (),
    integrality: Any = None,
    vectorized: bool = False,
    args: Any = (),
    name: str | None = None,
) -> Problem:
    """A Problem from a function of one point, `fun(x, *args)`. A Problem passes through as it is.

    The arguments mean what they mean to `scipy.optimize.differential_evolution`. In particular a
    `vectorized` function takes its points as the *columns* of a (D, n) array.

    >>> as_problem(lambda x: x[0] ** 2 + x[1], [(-1, 1), (0, 2)], name="trough").cost([0.5, 1])
    1.25
    """
    args = _arguments(fun, args)
    listed = list(constraints) if isinstance(constraints, list | tuple) else [constraints]
    listed = [] if constraints is None else listed
    if isinstance(fun, Problem):
        extras = {"bounds": bounds is not None, "integrality": integrality is not None}
        extras |= {"constraints": bool(listed), "args": bool(args)}
        if given := [key for key, present in extras.items() if present]:
            raise ValueError(f"A Problem brings its own definition, so leave out {' and '.join(given)}.")
        return fun
    if not callable(fun):
        raise TypeError(
            f"The objective must be a function or a Problem, not {checks.shown(fun)}. "
            "For a named landscape use landscape(name), for a typed formula use formula(text), "
            "and for several objectives use mb.pareto."
        )
    box = _box(bounds)
    parts = tuple(_limit(item, vectorized, len(box)) for item in listed)
    return Problem(
        Objective(fun, args, bool(vectorized)),
        box,
        constraints=Constraints(parts) if parts else None,
        steps=_steps(integrality, len(box)),
        name=name or getattr(fun, "__name__", "problem").strip("<>"),
        one_by_one=not vectorized,
    )


def limits_of(problem: Problem) -> tuple[Limit, ...]:
    """The constraints that `as_problem` was given. A Problem that was made in another way has none."""
    return problem._constraints.parts if isinstance(problem._constraints, Constraints) else ()


def _arguments(fun: Any, args: Any) -> tuple[Any, ...]:
    """`args` unpacked as SciPy does, unless the function plainly wants it whole, as `fun(x, data)` does."""
    if isinstance(args, tuple | list):
        return tuple(args)
    if args is None:
        return (None,) if takes(fun, 2) and not takes(fun, 1) else ()
    single = isinstance(args, str | bytes | Mapping) or not isinstance(args, Iterable)
    if single or getattr(args, "ndim", 1) == 0 or (takes(fun, 2) and not takes(fun, 3)):
        return (args,)
    items = tuple(args)
    return items if takes(fun, 1 + len(items)) else (args,)


def _box(bounds: Any) -> Points:
    """The box, with an eye on (lower, upper), the form that `least_squares` and other libraries take."""
    mend = "If you gave the bounds as (lower, upper), write list(zip(lower, upper))."
    listed = bounds.tolist() if isinstance(bounds, np.ndarray) else bounds
    two_rows = isinstance(listed, list | tuple) and len(listed) == 2
    try:
        box = read_bounds(bounds)
    except ValueError as error:
        if two_rows and all(hasattr(row, "__len__") for row in bounds) and len(bounds[0]) == len(bounds[1]):
            raise ValueError(f"{error} {mend}") from None
        raise
    if two_rows and (box[0] < box[1]).all() and box[0, 1] != box[1, 0]:
        vectors = isinstance(bounds, tuple) and not isinstance(bounds[0], tuple)
        if vectors or (box[:, 0] == box[:, 1]).all():
            (a, b), (c, d) = box
            read = f"The bounds are read as {a:g} ≤ x[0] ≤ {b:g} and {c:g} ≤ x[1] ≤ {d:g}."
            warnings.warn(f"{read} {mend}", stacklevel=3)
    return box


def _steps(integrality: Any, dim: int) -> Points:
    if integrality is None:
        return np.zeros(dim)
    flags = checks.real_array("integrality", integrality)
    if flags.shape not in ((), (1,), (dim,)) or not np.isin(flags, (0, 1)).all():
        raise ValueError(
            f"integrality needs True or False for each of {dim} variables, not {checks.shown(integrality)}."
        )
    return flags


def _limit(item: Any, vectorized: bool, dim: int) -> Limit:
    if (
        isinstance(item, Mapping)
        and str(item.get("type")).lower() in ("ineq", "eq")
        and callable(item.get("fun"))
    ):
        low, high = _ends(0, 0 if item["type"].lower() == "eq" else np.inf)
        args = tuple(item.get("args", ()))
        return Limit(item, partial(_rows, item["fun"], args, vectorized, False), low, high)
    if not (hasattr(item, "lb") and hasattr(item, "ub")):
        raise TypeError(
            f"A constraint must say which side is feasible, and {checks.shown(item)} does not. For g(x) ≥ 0 "
            "write {'type': 'ineq', 'fun': g}, and for g(x) ≤ 0 SciPy's NonlinearConstraint(g, -np.inf, 0)."
        )
    low, high = _ends(item.lb, item.ub)
    if hasattr(item, "fun"):
        demands_true = bool(((low > 0) & (low <= 1) & (high >= 1)).all())
        return Limit(item, partial(_rows, item.fun, (), vectorized, demands_true), low, high)
    if not hasattr(item, "A"):
        return Limit(item, np.asarray, low, high)
    if item.A.shape[1] != dim:
        raise ValueError(f"A LinearConstraint has {item.A.shape[1]} columns, but there are {dim} variables.")
    return Limit(item, partial(_product, item.A), low, high)


def _ends(lower: Any, upper: Any) -> tuple[Points, Points]:
    low, high = np.broadcast_arrays(np.atleast_1d(lower).astype(float), np.atleast_1d(upper).astype(float))
    if not (low <= high).all():
        raise ValueError(f"A constraint's limits are reversed or NaN: lb = {lower}, ub = {upper}.")
    return low.copy(), high.copy()


def _product(matrix: Any, points: Points) -> Points:
    return np.asarray(matrix @ points.T).T


def _rows(fun: Any, args: tuple[Any, ...], vectorized: bool, verdicts: bool, points: Points) -> Points:
    def values(x: Points) -> Points:
        answer = fun(x, *args)
        return checks.real_array(
            "What a constraint returns", answer if verdicts else checks.no_verdicts(answer)
        )

    if not vectorized:
        return np.array([values(point).ravel() for point in points])
    columns = np.atleast_2d(values(points.T))
    if columns.ndim != 2 or columns.shape[1] != len(points):
        raise ValueError(
            f"A vectorized constraint must return the shape (m, {len(points)}), not {columns.shape}."
        )
    return columns.T
