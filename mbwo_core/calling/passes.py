"""Stand between the evaluator and a slow objective: replay, spread, log, show and stop its evaluations."""

import time
from collections.abc import Iterator, Mapping
from contextlib import ExitStack, closing
from typing import Any

import numpy as np

from .. import checks
from ..arrays import Points
from ..engine import Job
from ..penalty import is_void
from .checkpoint import opened
from .progress import Bar
from .result import Stop
from .workers import Measured, source_of


class Passes:
    """Gathers the evaluator's costs in its stead. What it opens is closed with `stack`."""

    def __init__(self, job: Job, sign: int, call: Mapping[str, Any], stack: ExitStack) -> None:
        self.swarm, self.owner, self.sign = job.swarm, job.evaluator, sign
        self.target, self.deadline = -np.inf, np.inf
        if call["target"] is not None:
            self.target = sign * checks.number("target", call["target"], -1e300, 1e300)
        if call["max_seconds"] not in (None, np.inf):
            self.deadline = time.monotonic() + checks.number("max_seconds", call["max_seconds"], 0)
        self.source = source_of(call["workers"], self.owner.problem)
        # The user's map may have done a whole pass before it gives the first answer.
        self.can_break_off = not callable(call["workers"])
        self.best, self.last = np.inf, np.nan
        self.count = self.fresh = 0
        self.log = self.bar = None
        if call["checkpoint"] is not None:
            self.log = stack.enter_context(opened(call["checkpoint"], job, sign, call["seed"]))
            self.log.verify(self.source)
        if call["disp"]:
            self.bar = stack.enter_context(closing(Bar(job.swarm)))

    @property
    def reached(self) -> bool:
        return bool(self.best <= self.target > -np.inf)

    def gather(self, points: Points, found: list[Any]) -> None:
        found.extend(self._measured(points))

    def _measured(self, points: Points) -> Iterator[Measured]:
        if self.reached:  # only between passes, so that the number of workers cannot matter
            raise Stop
        done = 0
        if self.log:
            try:
                for measured in self.log.replay(points):
                    done += 1
                    yield self._noted(measured)
            except ValueError as refusal:
                raise Stop(refusal) from None
        if done == len(points):
            return
        self._mind_the_time()
        with closing(self.source(points[done:])) as answers:
            for measured in answers:
                begun, done = done, done + len(measured[0])
                if self.log:
                    self.log.append(points[begun:done], *measured)
                self.fresh += 1
                yield self._noted(measured)
                self.show(max(self.swarm.iteration - 1, 0))
                if self.can_break_off and done < len(points):
                    self._mind_the_time()

    def cost(self, point: Points) -> float:
        """The true cost of one more point, outside the budget. The evaluator keeps it if it is the best."""
        self.owner.budget = None
        self.owner(point[None], np.zeros(1, dtype=np.intp))
        return self.last

    def show(self, iterations: int) -> None:
        if self.bar:
            self.bar.show(iterations, self.count, self.sign * self.best)

    def _noted(self, measured: Measured) -> Measured:
        cost, g = measured
        cost = np.where(is_void(cost, g), np.inf, cost)
        feasible = (g <= self.owner.tolerance).all(axis=1)
        self.best = float(np.fmin.reduce(cost[feasible], initial=self.best))
        self.count, self.last = self.count + len(cost), float(cost[-1])
        return measured

    def _mind_the_time(self) -> None:
        if self.fresh and time.monotonic() >= self.deadline:  # every call gets somewhere
            raise Stop
