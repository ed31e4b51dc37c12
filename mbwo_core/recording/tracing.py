"""The phase-by-phase record of one run, and the questions that it answers."""

from functools import cached_property
from typing import Any

import numpy as np

from .. import checks
from ..arrays import Points, Values
from ..method import Method
from ..problem import Problem
from ..rivals.rule import Mark
from .accounts import Explanation, Term
from .record import Recorder, Step
from .released import migrate


def diversity(positions: Points) -> Values:
    """The mean distance of a coordinate to its median over the agents. (..., N, D) gives (...)."""
    # That is the upper half's sum less the lower half's, since the median itself cancels.
    ordered, size = np.sort(positions, axis=-2), positions.shape[-2]
    half = size // 2
    spread = ordered[..., size - half :, :] - ordered[..., :half, :]
    return spread.sum(axis=(-2, -1)) / (size * positions.shape[-1])


class Trace:
    """One run. `steps` holds every phase in order, beginning with "start" at iteration 0.

    The arrays have one entry for the start and one for each iteration: `history` is the lowest feasible cost
    so far (+∞ while there is none), `best` the point to report, `evaluations` the count spent, `positions`
    the agents, and `diversity` their spread. `x`, `fun`, `nfev` and `nit` are those of `minimize`. On a
    discrete problem these hold bits or orders, and only `steps` has the keys that the equations move.
    """

    def __init__(self, problem: Problem, method: Method, recorder: Recorder, fun: float) -> None:
        self.problem, self.method, self.steps = problem, method, recorder.steps
        self._throws = recorder.throws
        #: Each array of a step by name, with those of all steps end to end.
        self.joined = recorder.sheet.columns
        positions, best, history, evaluations = zip(*recorder.ends, strict=True)
        if problem.coding:
            positions = tuple(map(problem.coding.decode, positions))
        self.positions: tuple[Points, ...] = positions
        self.best, self.history, self.evaluations = np.array(best), np.array(history), np.array(evaluations)
        self.x, self.fun = self.best[-1], fun
        self.nfev, self.nit = int(self.evaluations[-1]), len(self.history) - 1

    def __setstate__(self, state: dict[str, Any]) -> None:
        vars(self).update(state)
        if "joined" not in state:
            migrate(self)

    @cached_property
    def diversity(self) -> Values:
        if len({len(agents) for agents in self.positions}) == 1:
            return diversity(np.array(self.positions))
        return np.array([diversity(agents) for agents in self.positions])

    @cached_property
    def phases(self) -> dict[str, str]:
        """The phases that occur, in order, each with a sentence on what it does ("" if none is known)."""
        known = {"start": "The agents are scattered at random over the box.", **self.method.phases}
        return {step.phase: known.get(step.phase, "") for step in self.steps}

    def step(self, iteration: int, phase: str) -> Step:
        """The first step of that phase in that iteration."""
        iteration = checks.whole("iteration", iteration, 0, self.nit)
        here = {step.phase: step for step in reversed(self.steps) if step.iteration == iteration}
        return here[checks.choice(f"phase of iteration {iteration}", phase, reversed(here))]

    def equations(self, step: Step) -> list[int]:
        """The number of the equation behind each of a step's moves; empty for a rival's step."""
        return step._account.equations() if step._account else []

    def explain(self, step: Step, whale: int) -> Explanation:
        """The move of agent `whale` in `step`: its equation, its own numbers, and its terms tip to tail."""
        row = self._row(step, whale)
        if step._account:
            return step._account.explain(row)
        start, end = step.origin[row], step.candidate[row]
        return Explanation(None, step.phase, "", {}, {"whale": start}, (Term(step.phase, start, end),), end)

    def cloud(self, step: Step, whale: int, count: int = 300, seed: int = 0) -> Points:
        """At most `count` other places in the box where that move could have landed. Empty if undescribed."""
        row, count = self._row(step, whale), checks.whole("count", count, 1, 100_000)
        if not step._account:
            return np.empty((0, self.problem.dim))
        landings = step._account.cloud(row, count, np.random.default_rng(seed))
        return np.clip(landings, *self.problem.search_bounds.T)

    def marks(self, step: Step) -> tuple[Mark, ...]:
        """What the method thought with in that step, such as velocities, an ellipse or a temperature."""
        return step._account.scene() if step._account else ()

    @staticmethod
    def _row(step: Step, whale: int) -> int:
        if whale not in step.who:
            raise ValueError(
                f"Whale {whale} does not move in this {step.phase} step; {step.who.tolist()} do."
            )
        return int(np.flatnonzero(step.who == whale)[0])

    def __repr__(self) -> str:
        run = f"{self.method.title} on {self.problem.name}"
        return f"<Trace of {run}: {self.nit} iterations, best {self.fun:.6g}>"
