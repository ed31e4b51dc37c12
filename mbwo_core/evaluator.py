"""The one object that owns the evaluations, so that no algorithm has to."""

import numpy as np

from .arrays import Index, Points, Values
from .problem import Problem

#: Algorithms see values within ±HUGE, so that their sums and differences stay finite.
HUGE = 1e300
#: What they see in place of NaN: worse than every number. A point left unevaluated is worse still, +∞.
UNDEFINED = 2 * HUGE
#: The default penalty weight, in units of the starting points' typical cost (at least 1).
RELATIVE_PENALTY = 1e9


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
        self.weight = None if penalty is None else np.full(runs, penalty)
        self.count = np.zeros(runs, dtype=np.int64)
        self.best_x = np.full((runs, problem.dim), np.nan)
        self.best_cost = np.full(runs, np.nan)
        self.best_violation = np.full(runs, np.inf)
        # The best point by penalised value: what algorithms call g.
        self.leader = np.tile((self.lower + self.upper) / 2, (runs, 1))
        self.leader_value = np.full(runs, np.inf)
        self._best_excess, self._best_rank = np.full(runs, np.inf), np.full(runs, np.inf)

    @property
    def feasible(self) -> np.ndarray:
        return self.best_violation <= self.tolerance

    @property
    def best_feasible(self) -> Values:
        """The lowest feasible cost of each run so far, and +∞ where there is none."""
        return np.where(self.feasible & ~np.isnan(self.best_cost), self.best_cost, np.inf)

    def __call__(self, points: Points, run: Index) -> tuple[Points, Values]:
        """Evaluate `points` (n, D), of which row i belongs to `run[i]`.

        Returns the clipped points and the values to rank them by: +∞ for those past the budget.
        """
        # Unlike np.clip, fmax and fmin also put a NaN coordinate inside the box.
        points = np.fmax(points, self.lower)
        np.fmin(points, self.upper, out=points)
        if self.budget is None or (self.count + np.bincount(run, minlength=self.runs)).max() <= self.budget:
            return points, self._assess(points, run)
        order = np.argsort(run, kind="stable")
        place = np.arange(len(run)) - np.searchsorted(run[order], run[order])
        paid = np.sort(order[self.count[run[order]] + place < self.budget])
        values = np.full(len(run), np.inf)
        values[paid] = self._assess(points[paid], run[paid])
        return points, values

    def _assess(self, points: Points, run: Index) -> Values:
        problem, n = self.problem, len(points)
        cost, worst, total = np.empty(n), np.zeros(n), np.zeros(n)
        size = 1 if problem.one_by_one else max(n, 1)
        begun = done = 0
        try:
            while done < n:
                begun = done + size
                part = slice(done, begun)
                cost[part] = problem.cost(points[part])
                if problem.constrained:
                    over = np.maximum(problem.constraints(points[part]), 0)
                    worst[part] = over.max(axis=1, initial=0)
                    total[part] = np.maximum(over - self.tolerance, 0).sum(axis=1)
                done = begun
        except (Exception, KeyboardInterrupt) as error:
            if problem.one_by_one and done < n:
                error.add_note(f"This happened at x = {problem.snap(points[done]).tolist()}.")
            raise
        finally:  # whatever ends the batch, the points that were finished still count
            self.count += np.bincount(run[:begun], minlength=self.runs)
            values = self._book(points[:done], run[:done], cost[:done], worst[:done], total[:done])
        return values

    def _book(self, points: Points, run: Index, cost: Values, worst: Values, total: Values) -> Values:
        """Remember any new best point, and return the values that algorithms see."""
        values = rank = np.fmin(np.minimum(np.maximum(cost, -HUGE), HUGE), UNDEFINED)
        if self.problem.constrained and len(run):
            if self.weight is None:
                self.weight = RELATIVE_PENALTY * _typical(cost, run, self.runs)
            fine = np.minimum(self.weight[run] * np.minimum(total, HUGE), HUGE / 2)
            values = rank + fine
        if len(row := _winners(values < self.leader_value[run], run, values)):
            self.leader[run[row]], self.leader_value[run[row]] = points[row], values[row]
            if not self.problem.constrained:
                self.best_x[run[row]] = self.problem.snap(points[row])
                self.best_cost[run[row]], self.best_violation[run[row]] = cost[row], 0.0
        if self.problem.constrained:
            excess = np.where(worst <= self.tolerance, 0, np.minimum(worst, HUGE))
            excess[np.isnan(cost)] = UNDEFINED
            held = self._best_excess[run]
            better = (excess < held) | ((excess == held) & (rank < self._best_rank[run]))
            if len(row := _winners(better, run, rank, excess)):
                own = run[row]
                self.best_x[own] = self.problem.snap(points[row])
                self.best_cost[own], self.best_violation[own] = cost[row], worst[row]
                self._best_excess[own], self._best_rank[own] = excess[row], rank[row]
        return values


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


def _typical(cost: Values, run: Index, runs: int) -> Values:
    """Each run's median finite |cost|, and at least 1."""
    sizes = (np.abs(cost[(run == own) & np.isfinite(cost)]) for own in range(runs))
    return np.array([np.clip(np.median(size), 1, 1e280) if len(size) else 1.0 for size in sizes])
