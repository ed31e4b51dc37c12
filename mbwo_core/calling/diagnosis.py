"""What a result's message says when the best point is no answer, or one to doubt."""

import numpy as np

from ..arrays import Points
from ..evaluator import Evaluator
from ..problem import Problem
from .scipy_style import limits_of

#: A constraint whose limits are this close, for their size, is as hard to follow as an equality.
NARROW = 1e-3
#: An even search hardly sees what lies in this share of a range.
SLIVER = 1e-3


def trouble(owner: Evaluator, sign: int) -> str | None:
    """Why the best point is no answer, if it is none."""
    cost, problem = owner.best_cost[0], owner.problem
    if owner.best_x[0, 0] == -1 if problem.coding else np.isnan(owner.best_x[0, 0]):
        return "No evaluation was completed."
    if np.isnan(cost):
        return "The objective was NaN at every point tried."
    if not owner.feasible[0]:
        least = owner.best_violation[0]
        return f"No feasible point was found; x violates least, by {least:.3g}. {_way_in(problem)}"
    if cost == np.inf:
        return f"The objective had no finite value at any feasible point tried: it was {sign * cost} or NaN."
    if cost == -np.inf:
        return f"The objective is {sign * cost} at x, so it has no finite optimum in this box."
    return None


def doubts(owner: Evaluator, polished: bool) -> list[str]:
    """Reasons why a feasible and finite best point may still be far from the answer."""
    problem = owner.problem
    if (problem.lower == problem.upper).all():
        return ["Every variable is fixed by equal bounds, so nothing was searched."]
    found = []
    if len(_equalities(problem)) and not polished:
        found.append(
            "A swarm follows an equality poorly, so x may be far from the optimum: solve the equality for "
            "one variable and leave that variable out, or add polish=True."
        )
    if (violation := owner.best_violation[0]) > 0:
        found.append(
            f"x violates a constraint by {violation:.3g}, which the tolerance admits: check that this is "
            "small in that constraint's units."
        )
    leader, best = float(owner.leader_value[0]), float(owner.best_cost[0])
    if leader < best - 1e-6 * abs(best):  # only an infeasible point can lead the best one
        found.append(
            "The swarm was led by a point that breaks a constraint, so x may be poor: raise the weight with "
            "options={'penalty': ...}."
        )
    return found + _at_the_bounds(owner.best_x[0], problem)


def _equalities(problem: Problem) -> Points:
    """The size of the value that each equality asks for."""
    sizes = [np.empty(0)]
    for limit in limits_of(problem):
        finite = np.isfinite(limit.low) & np.isfinite(limit.high)
        low, high = limit.low[finite], limit.high[finite]
        sizes.append(np.abs(high)[high - low <= NARROW * np.abs(high)])
    return np.concatenate(sizes)


def _way_in(problem: Problem) -> str:
    """A tolerance is advised only for an equality, and by its size: too large a one admits wrong answers."""
    if not len(sizes := _equalities(problem)):
        return "Check that the constraints can all hold inside the bounds, or give a feasible x0."
    example = f", such as {1e-4 * sizes.min():.1g}" if sizes.min() else ""
    return (
        "An equality is hardly ever met exactly. Solve it for one variable and leave that variable out, or "
        f"add polish=True and options={{'tolerance': t}}, with a t that is small in its units{example}."
    )


def _at_the_bounds(x: Points, problem: Problem) -> list[str]:
    lower, upper = problem.lower, problem.upper
    free = (lower < upper) & (problem.steps == 0)
    near = np.minimum(np.abs(lower), np.abs(upper))  # the end of the range that is nearer to zero
    sliver = SLIVER * (upper - lower)
    cramped = free & ((lower >= 0) | (upper <= 0)) & (np.abs(x) <= sliver)
    # At a bound of exactly zero, zero is more often the answer than a sign of a smaller scale.
    wide = cramped & ((near > 0) | (x != 0))
    found = []
    if wide.any():
        found.append(
            f"{_named(wide)} within {SLIVER:.1%} of the range from the bound nearest zero, where an even "
            "search sees little: narrow the bounds, or search the logarithm (10**u, with bounds on u)."
        )
    if (edge := free & ~wide & ((x == lower) | (x == upper))).any():
        smaller = ", and if a tiny value could matter, search its logarithm" if (edge & cramped).any() else ""
        found.append(f"{_named(edge)} on a bound: if that is no true limit, widen it{smaller}.")
    return found


def _named(chosen: np.ndarray) -> str:
    names = [f"x[{j}]" for j in np.flatnonzero(chosen)]
    more = f" and {len(names) - 5} more" if len(names) > 5 else ""
    return f"{', '.join(names[:5])}{more} {'lies' if len(names) == 1 else 'lie'}"
