"""One call to `minimize` or `maximize`, from its arguments to its result."""

import warnings
from collections.abc import Mapping
from contextlib import ExitStack, suppress
from copy import copy
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING, Any

import numpy as np

from .. import checks
from ..arrays import Points, Values
from ..catalogue import get_method
from ..engine import Job
from ..problem import Problem
from ..swarm import Swarm
from . import diagnosis, keywords
from .callbacks import read_callback
from .result import Stop, population, result_class, spread
from .scipy_style import as_problem

if TYPE_CHECKING:
    from .passes import Passes

DEFAULT_POPULATION = 30
DEFAULT_TOL = 0.01  # SciPy's
EPSILON = float(np.finfo(float).eps)


class Run:
    """Making a Run checks the call and evaluates nothing. `sign` is −1 to maximise."""

    def __init__(self, sign: int, given: Mapping[str, Any]) -> None:
        self.sign, self.call = sign, keywords.under_own_names(given)
        call = self.call
        definition = {key: call[key] for key in ("constraints", "integrality", "vectorized", "args")}
        problem = as_problem(call["fun"], call["bounds"], **definition)
        if sign < 0 and getattr(problem, "minus_gain", False):
            said = f"The cost of {problem.name} is minus its value. For the most value, call minimize."
            warnings.warn(said, stacklevel=4)
        self.problem = problem if sign > 0 else _negated(problem)
        self.callback = None if call["callback"] is None else read_callback(call["callback"])
        self.converges = call["tol"] is not None or call["atol"] is not None
        self.tol = DEFAULT_TOL if call["tol"] is None else checks.number("tol", call["tol"], 0)
        self.atol = 0.0 if call["atol"] is None else checks.number("atol", call["atol"], 0)
        self.init = keywords.read_init(call["init"], self.problem)
        self.job = self._job()
        self.polisher = None
        if call["polish"]:
            from .polish import Polisher

            self.polisher = Polisher(call["polish"], self.problem)
        self.history: list[float] = []
        self.passes: Passes | None = None
        #: Why the run ended early, and whether that is a success.
        self.ending: tuple[str, bool] | None = None
        self.polished: Mapping[str, Any] = {}

    def finish(self) -> Any:
        with ExitStack() as stack:
            self._prepare(stack)
            try:
                self.job.run()
                self._polish()
            except Stop as stop:
                if stop.args:
                    raise stop.args[0] from None
                self.ending = "Stopped by max_seconds; this is the best point so far.", False
            except KeyboardInterrupt:
                self.ending = "Interrupted; this is the best point so far.", False
            except Exception as error:
                self._attach_result(error)
                raise
            if self.passes:
                self.passes.show(self.job.swarm.iteration)
        return self._result(*self._verdict())

    def _job(self) -> Job:
        call, problem = self.call, self.problem
        method = get_method(call["method"], call["options"])
        size = keywords.stated_size(self.init, call["popsize"], call["population"], problem)
        if size is None:
            size = DEFAULT_POPULATION if call["population"] is None else call["population"]
        else:
            method = replace(method, start_size=None)
        job = Job(
            problem,
            method,
            population=size,
            watch=self._watch,
            **{key: call[key] for key in ("iterations", "max_evaluations", "seed", "x0")},
        )
        job.evaluator.fined = set() if problem.constrained else None
        return job

    def _prepare(self, stack: ExitStack) -> None:
        call, job = self.call, self.job
        plain = all(call[key] is None for key in ("target", "max_seconds", "checkpoint"))
        if not plain or call["workers"] != 1 or call["disp"] or self.polisher:
            from .passes import Passes

            self.passes = Passes(job, self.sign, call, stack)
            job.evaluator.gather = self.passes.gather
        if not isinstance(self.init, str):
            job.init = self.init
        elif self.init != "random":  # after the checkpoint, which may have brought its own dice
            job.init = keywords.scatter(self.init, job.size, self.problem, job.swarm.rng)

    def _watch(self, swarm: Swarm) -> bool:
        owner = swarm.evaluator
        self.history.append(owner.best_feasible[0] if self.problem.constrained else owner.best_cost[0])
        if owner.fined and len(owner.fined) > 100_000 + swarm.size:
            owner.fined.intersection_update(swarm.values[0].tolist())
        if self.callback and swarm.iteration and self._callback_stops():
            self.ending = "Stopped by the callback.", False
        elif self.converges and swarm.iteration:
            deviation, size = spread(swarm)
            if deviation <= self.atol + self.tol * size:
                self.ending = (
                    f"Converged after {self._spent()}: the agents' values agree within tol and atol.",
                    True,
                )
        return bool(self.ending or (self.passes and self.passes.reached))

    def _callback_stops(self) -> bool:
        assert self.callback
        so_far = self._result(self._finished(), True)
        deviation, size = spread(self.job.swarm)
        so_far.convergence = self.tol / (deviation / (size + EPSILON) + EPSILON)
        try:
            return bool(self.callback(so_far))
        except StopIteration:
            return True

    def _polish(self) -> None:
        owner, problem = self.job.evaluator, self.problem
        free = (problem.steps == 0) & (problem.lower < problem.upper)
        if self.polisher and self.passes and free.any() and np.isfinite(owner.best_cost[0]):
            self.polished = self.polisher(self.passes.cost, owner.best_x[0].copy())

    def _verdict(self) -> tuple[str, bool]:
        """How the run ended, with any doubts about its best point, and whether that is a success."""
        if self.passes and self.passes.reached:
            return f"Reached the target after {self._spent()}.", True
        words, success = self.ending or (self._finished(), not self.converges)
        owner = self.job.evaluator
        if diagnosis.trouble(owner, self.sign):
            return words, False
        notes = [words]
        if self.converges and not self.ending:
            notes.append("The agents' values do not yet agree within tol and atol; allow a longer run.")
        if self.call["target"] is not None:
            notes.append("The target was not reached.")
        if success or not self.ending:
            notes += diagnosis.doubts(owner, self._polish_won())
        return " ".join(notes), success

    def _polish_won(self) -> bool:
        """Whether the local method converged, and on a point that is about as good as the one reported."""
        best, found = self.job.evaluator.best_cost[0], self.polished
        return bool(found.get("success") and np.isclose(found.get("fun", np.nan), best, 1e-3))

    def _finished(self) -> str:
        return f"Finished {self._spent()}."

    def _spent(self) -> str:
        return f"{self.job.swarm.iteration:,} iterations and {self.job.evaluator.count[0]:,} evaluations"

    def _result(self, words: str, success: bool) -> Any:
        swarm, owner, sign = self.job.swarm, self.job.evaluator, self.sign
        if trouble := diagnosis.trouble(owner, sign):
            words = f"{self.ending[0]} {trouble}" if self.ending else trouble
        points, costs = population(swarm)
        result = result_class()(
            message=words,
            success=success and not trouble,
            fun=sign * float(owner.best_cost[0]),
            x=owner.best_x[0].copy(),
            nit=swarm.iteration,
            nfev=int(owner.count[0]),
            population=points,
            population_energies=sign * costs,
            constr_violation=float(owner.best_violation[0]),
            maxcv=float(owner.best_violation[0]),
            history=sign * np.fmin([*self.history[: swarm.iteration], owner.best_feasible[0]], np.inf),
        )
        if self._polish_won():
            gradient = self.polished.get("grad", self.polished.get("jac"))
            result.jac = None if gradient is None else sign * np.asarray(gradient)
        return result

    def _attach_result(self, error: Exception) -> None:
        if not np.isnan(self.job.evaluator.best_cost[0]):
            self.ending = f"Stopped by {type(error).__name__}.", False
            so_far = self._result(*self.ending)
            error.add_note(f"The best point so far was x = {so_far.x.tolist()}, with the value {so_far.fun}.")
            with suppress(AttributeError):
                error.partial_result = so_far  # type: ignore[attr-defined]


def _negated(problem: Problem) -> Problem:
    if problem.coding:  # a copy still knows its keys from its bits or orders
        opposite = copy(problem)
        opposite._cost = Opposite(problem)
        return opposite
    return Problem(
        Opposite(problem),
        problem.bounds,
        constraints=problem._constraints,
        steps=problem.steps,
        name=problem.name,
        one_by_one=problem.one_by_one,
    )


@dataclass(frozen=True)
class Opposite:
    """A problem's cost with the other sign."""

    problem: Problem

    def __call__(self, points: Points) -> Values:
        return -self.problem.cost(points)

    def cost_each(self, points: Points, found: list[Any]) -> None:
        costs: list[float] = []
        try:
            self.problem.cost_each(points, costs)
        finally:
            found.extend(-cost for cost in costs)
