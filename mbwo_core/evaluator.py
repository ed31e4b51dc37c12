"""The one object that owns the evaluations, so that no algorithm has to."""

from collections.abc import Callable
from contextlib import suppress
from contextvars import copy_context
from functools import cache, partial
from typing import Any

import numpy as np
from numpy import fmax, fmin, fromiter

from .arrays import Index, Points, Values
from .penalty import HUGE, Penalty, is_void
from .problem import Problem

#: What algorithms see in place of NaN: worse than every number. A point left unevaluated is worse still, +∞.
UNDEFINED = 2 * HUGE


class Evaluator:
    """Clips, snaps, counts, enforces the budget, ranks NaN last, penalises, and remembers the best.

    It serves several independent runs at once. For each it holds `count`, and the point to report:
    `best_x`, its true `best_cost` and its `best_violation`. That is the cheapest feasible point seen or,
    while there is none, the one that violates least.
    """

    def __init__(
        self, problem: Problem, runs: int, budget: int | None, penalty: float | None, tolerance: float
    ) -> None:
        self.problem, self.runs, self.budget, self.tolerance = problem, runs, budget, tolerance
        self.lower, self.upper = problem.search_bounds.T.copy()
        self._box = cache(partial(_box, self.lower, self.upper))
        published = getattr(problem._constraints, "as_published", False)  # a benchmark's keep their scale
        self.penalty = Penalty(runs, penalty, tolerance, rescale=not published)
        #: The points that agents' positions stand for: on their grid, or the bits or orders behind keys.
        self.decode = problem.coding.decode if problem.coding else problem.snap
        #: Calls a function under the `np.errstate` of whoever asked for the run, whatever holds inside it.
        self.as_caller = copy_context().run
        #: Adds each result to a list as it comes: a bare cost, or what `measure` gives for some rows.
        self.gather = _gatherer(problem)
        #: If set, it collects the values that were given to infeasible points.
        self.fined: set[float] | None = None
        #: If set, it is told the runs and costs of each pass, once counted and before any is the best.
        self.ledger: Callable[[Index, Values], None] | None = None
        self._plain = runs == 1 and not (problem.constrained or problem.gridded or problem.coding)
        self.count = np.zeros(runs, dtype=np.int64)
        self.best_x = np.full((runs, problem.dim), -1 if problem.coding else np.nan)
        self.best_cost, self.best_violation = np.full(runs, np.nan), np.full(runs, np.inf)
        # The best point by penalised value: what algorithms call g.
        self.leader = np.full((runs, problem.dim), (self.lower + self.upper) / 2)
        self.leader_value = np.full(runs, np.inf)
        self._best_excess, self._best_rank = np.full(runs, np.inf), np.full(runs, np.inf)

    @property
    def feasible(self) -> np.ndarray:
        return self.best_violation <= self.tolerance

    @property
    def best_feasible(self) -> Values:
        """The lowest feasible cost of each run so far, and +∞ where there is none."""
        cost = np.fmin(self.best_cost, np.inf)
        return np.where(self.feasible, cost, np.inf) if self.problem.constrained else cost

    def __call__(self, points: Points, run: Index) -> tuple[Points, Values]:
        """Evaluate `points` (n, D), of which row i belongs to `run[i]`.

        Returns the clipped points and the values to rank them by: +∞ for those past the budget.
        """
        lower, upper = self._box(n := len(run))
        # Unlike np.clip, fmax and fmin also put a NaN coordinate inside the box.
        points = fmax(points, lower)
        fmin(points, upper, points)
        if not n:
            return points, np.empty(0)
        if self.budget is not None and max((self.count + self._tally(run)).tolist()) > self.budget:
            return points, self._within_budget(points, run, self.budget)
        found: list[Any] = []
        tried = self.decode(points) if self.problem.coding else points
        try:
            self.as_caller(self.gather, tried, found)
        except BaseException as error:  # whatever ends the pass, the points that were finished still count
            done = len(self._book(points, run, found)) if found else 0
            if done < n and isinstance(error, Exception | KeyboardInterrupt):
                failed = slice(done, done + 1 if self.problem.one_by_one else None)
                self.count += self._tally(run[failed])
                _locate(error, self.problem, tried[failed])
            raise
        return points, self._book(points, run, found)

    def _within_budget(self, points: Points, run: Index, budget: int) -> Values:
        order = np.argsort(run, kind="stable")
        place = np.arange(len(run)) - np.searchsorted(run[order], run[order])
        paid = np.sort(order[self.count[run[order]] + place < budget])
        values = np.full(len(run), np.inf)
        values[paid] = Evaluator.__call__(self, points[paid], run[paid])[1]  # a subclass has had its turn
        return values

    def _tally(self, run: Index) -> Index:
        return np.bincount(run, minlength=self.runs)

    def _book(self, points: Points, run: Index, found: list[Any]) -> Values:
        """Count the rows in `found`, remember any new best point, and return the values to rank by."""
        if type(found[0]) is tuple:
            cost, limits = found[0] if len(found) == 1 else map(np.concatenate, zip(*found, strict=True))
            cost = cost.copy()  # the objective may keep the array that it returned
        else:
            cost = fromiter(found, float, len(found))
        if self._plain and not self.ledger:  # plain numbers are several times quicker than arrays of them
            lowest = cost.item(row := cost.argmin())
            if lowest >= -HUGE and cost.item(cost.argmax()) <= HUGE:
                self.count[0] += len(cost)
                if lowest < self.leader_value.item():
                    self.leader[0] = self.best_x[0] = points[row]
                    self.leader_value[0], self.best_cost[0], self.best_violation[0] = lowest, lowest, 0.0
                return cost
        points, run = points[: len(cost)], run[: len(cost)]
        self.count += self._tally(run)
        if self.ledger:
            self.ledger(run, cost)
        ordinary = cost[cost.argmin()] >= -HUGE and cost[cost.argmax()] <= HUGE
        rank = cost if ordinary else np.fmin(np.clip(cost, -HUGE, HUGE), UNDEFINED)
        if self.problem.constrained:
            return self._book_constrained(points, run, cost, rank, limits)
        if len(rows := _winners(rank < self.leader_value[run], run, rank)):
            own, leader = run[rows], points[rows]
            self.leader[own], self.best_x[own] = leader, self.decode(leader)
            self.leader_value[own], self.best_cost[own], self.best_violation[own] = rank[rows], cost[rows], 0
        return rank

    def _book_constrained(
        self, points: Points, run: Index, cost: Values, rank: Values, limits: Points
    ) -> Values:
        values, worst = self.penalty(rank, cost, limits, run), limits.max(axis=1, initial=0) + 0.0
        if cost[rank.argmin()] == -np.inf:
            void = is_void(cost, limits)
            cost, rank = np.where(void, np.inf, cost), np.where(void, HUGE, rank)
        if self.fined is not None:
            self.fined.update(values[worst > self.tolerance].tolist())
        if len(row := _winners(values < self.leader_value[run], run, values)):
            self.leader[run[row]], self.leader_value[run[row]] = points[row], values[row]
        excess = np.where(worst <= self.tolerance, 0, np.minimum(worst, HUGE))
        excess[np.isnan(cost)] = UNDEFINED
        held = self._best_excess[run]
        better = (excess < held) | ((excess == held) & (rank < self._best_rank[run]))
        if len(row := _winners(better, run, rank, excess)):
            own = run[row]
            self.best_x[own] = self.decode(points[row])
            self.best_cost[own], self.best_violation[own] = cost[row], worst[row]
            self._best_excess[own], self._best_rank[own] = excess[row], rank[row]
        return values


def _box(lower: Points, upper: Points, rows: int) -> tuple[Points, Points]:
    """The bounds, repeated for a small pass: broadcasting them would take longer than clipping to them."""
    small = rows <= 64 and rows * len(lower) <= 2000
    return (lower[None].repeat(rows, 0), upper[None].repeat(rows, 0)) if small else (lower, upper)


def _gatherer(problem: Problem) -> Callable[[Points, list[Any]], None]:
    def measure_each(points: Points, found: list[Any]) -> None:
        for rows in points[:, None] if problem.one_by_one else [points]:
            found.append(measure(problem, rows))

    if problem.constrained:
        return measure_each
    if not problem.one_by_one:
        return lambda points, found: found.append((problem.cost(points), None))
    return problem.cost_each if problem.gridded else getattr(problem._cost, "cost_each", problem.cost_each)


def measure(problem: Problem, points: Points) -> tuple[Values, Points]:
    """The costs (n,) and the constraint values (n, m) of some points.

    An objective need not exist where a constraint is broken. If it fails there, the cost is void: −∞.
    """
    if not problem.constrained:
        return problem.cost(points), np.empty((len(points), 0))
    try:
        cost = problem.cost(points)
    except Exception:
        broken: Any = np.zeros(len(points), dtype=bool)
        with suppress(Exception):
            limits = problem.constraints(points)
            broken = (limits > 0).any(axis=1)
        if not broken.any():
            raise
    else:
        return cost, problem.constraints(points)
    cost = np.full(len(points), -np.inf)
    if not broken.all():
        cost[~broken] = problem.cost(points[~broken])
    return cost, limits


def _locate(error: BaseException, problem: Problem, points: Points) -> None:
    """Note on an error where it happened, and whether clipping may be to blame."""
    if problem.one_by_one:
        error.add_note(f"This happened at x = {problem.snap(points[0]).tolist()}.")
    clipped = ((points == problem.lower) | (points == problem.upper)) & (problem.lower < problem.upper)
    suspects = np.flatnonzero(clipped.any(axis=0) & (problem.steps == 0))[:5].tolist()
    if suspects and isinstance(error, ArithmeticError | ValueError):
        ends = ", ".join(f"x[{j}] = {points[clipped[:, j], j][0]:g}" for j in suspects)
        inside = problem.bounds + 1e-9 * np.diff(problem.bounds) * [1, -1]
        mend = ", ".join(f"({inside[j, 0]:.15g}, {inside[j, 1]:.15g}) for x[{j}]" for j in suspects)
        error.add_note(
            f"A move that leaves the box is clipped onto its bound, as here: {ends}. If your function is "
            f"undefined on the bound, return np.inf there, or move the bounds inside: {mend}."
        )


def _winners(better: np.ndarray, run: Index, *keys: Values) -> Index:
    """Each run's lowest row among the `better` ones. The last key decides first."""
    rows = better.nonzero()[0]
    if len(rows) < 2:
        return rows
    rows = rows[np.lexsort([*(key[rows] for key in keys), run[rows]])]
    if run[rows[0]] == run[rows[-1]]:
        return rows[:1]
    first = np.ones(len(rows), dtype=bool)
    first[1:] = run[rows[1:]] != run[rows[:-1]]
    return rows[first]
