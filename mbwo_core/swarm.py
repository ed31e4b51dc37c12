"""What a method works with: the agents, the clock, the dice, and a way to try new points."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from typing import Any, Protocol, cast

import numpy as np
from numpy import concatenate, less

from . import checks
from .arrays import Index, Mask, Points, Values
from .evaluator import Evaluator

#: A run on a budget ends after this many iterations in a row that evaluate nothing.
PATIENCE = 1000

KEEP: dict[str, Callable[[Values, Values], Mask]] = {
    "better": np.less,
    "no_worse": lambda new, old: (new <= old) & (new < np.inf),
    "always": lambda new, old: new < np.inf,
}


class Attempt(Protocol):
    """Candidates, of which row i is for the agent at `place[i]` among those of all runs, end to end."""

    phase: str
    place: Index
    candidate: Points


class Witness(Protocol):
    """What a swarm tells of each step, if it is asked to. `recording.record.Recorder` writes it down."""

    def tried(self, swarm: "Swarm", parts: Any, x: Points, values: Values, *rows: Any) -> None: ...
    def attempted(self, swarm: "Swarm", moves: Any, x: Points, values: Values, *rows: Any) -> None: ...
    def placed(self, swarm: "Swarm", phase: str, x: Points, values: Values) -> None: ...
    def announced(self, swarm: "Swarm", phase: str, numbers: dict[str, Any]) -> None: ...
    def iteration_ended(self, swarm: "Swarm") -> None: ...
    def taped(self, swarm: "Swarm", settings: Any, dice: tuple[Any, ...]) -> tuple[Any, ...]: ...


class Swarm:
    """Several independent runs of one method, side by side.

    A method is a function of a Swarm. It arrives scattered over the box and evaluated:

        def jitter(swarm):
            for tau in swarm.clock():
                step = 0.1 * (1 - tau) * swarm.width * swarm.rng.normal(size=swarm.x.shape)
                swarm.propose(swarm.best + step)

    `x` is (runs, size, dim) and `values` is (runs, size), penalty included. Both are read-only and are
    replaced after each move, so a name bound to either keeps a snapshot. `rng` is the only source of chance.
    """

    def __init__(
        self,
        evaluator: Evaluator,
        rng: np.random.Generator,
        iterations: int | None,
        watch: "Callable[[Swarm], Any] | None" = None,
        recorder: Witness | None = None,
    ) -> None:
        self.evaluator, self.rng, self._watch, self._recorder = evaluator, rng, watch, recorder
        self.runs, self.dim = evaluator.runs, evaluator.problem.dim
        self.lower, self.upper = evaluator.lower, evaluator.upper
        self.width = self.upper - self.lower
        #: The planned number of iterations and of evaluations. At least one of the two is set.
        self.iterations, self.budget = iterations, evaluator.budget
        self.iteration, self.stopped, self._overwrites = 0, False, False
        # Seen as one item each, points are copied to their places much faster than as rows.
        self._point = np.dtype((np.void, 8 * self.dim))
        self.x: Points = np.empty((self.runs, 0, self.dim))
        self.values: Values = np.empty((self.runs, 0))
        self._run = np.empty(0, np.intp)  # of the agent at each place

    @property
    def size(self) -> int:
        return self.x.shape[1]

    @property
    def best(self) -> Points:
        """The best point that each run has evaluated, g, shaped (runs, 1, dim)."""
        return self.evaluator.leader[:, None].copy()

    @property
    def best_value(self) -> Values:
        """The value of `best`, shaped (runs, 1)."""
        return self.evaluator.leader_value[:, None].copy()

    @property
    def evaluations(self) -> np.ndarray:
        """How many evaluations each run has spent."""
        return self.evaluator.count.copy()

    def uniform(self) -> Points:
        """One draw on [0, 1) for each agent, shaped (runs, size, 1)."""
        return self.rng.random((self.runs, self.size, 1))

    def random_points(self, size: int | None = None) -> Points:
        """Points uniform in the box, one for each agent unless `size` says otherwise."""
        shape = (self.runs, self.size if size is None else size, self.dim)
        return self.lower + self.width * self.rng.random(shape)

    def partners(self) -> Points:
        """For each agent, the position of another agent of its run, chosen at random."""
        other = np.arange(self.size) + self.rng.integers(1, max(self.size, 2), self.values.shape)
        rows = self.size * np.arange(self.runs)[:, None] + other % self.size
        return self.x.reshape(-1, self.dim).take(rows, axis=0)

    def clock(self, first: int = 1) -> Iterator[Points]:
        """Yield the progress τ = t/T of each iteration, shaped (runs, 1, 1). t counts from `first`, 1 or 0.

        On a budget τ is the share of it that is spent, or t/T if that is further along.
        """
        count, shape = self.evaluator.count, (self.runs, 1, 1)
        start, last_cost, idle = count.copy(), np.full(self.runs, self.size), 0
        while not self.stopped and self.iteration != self.iterations and idle < PATIENCE:
            tau = np.empty(shape)
            tau.fill((self.iteration + first) / self.iterations if self.iterations else 0.0)
            if self.budget is not None:
                if count.min() >= self.budget:
                    return
                spent = (count - start + first * last_cost) / np.maximum(self.budget - start, 1)
                tau, before = np.maximum(tau, np.minimum(spent, 1).reshape(shape)), count.copy()
            self.iteration += 1
            yield tau
            if self.budget is not None:
                last_cost = count - before
                idle = 0 if self.iterations or last_cost.any() else idle + 1
            self._report()

    def propose(
        self,
        candidates: Any,
        where: Mask | None = None,
        *,
        keep: str = "better",
        phase: str = "move",
        why: Any = None,
    ) -> Mask:
        """Clip and evaluate a candidate for each agent, or for those `where` is true. Returns who moved.

        `keep` says when a candidate replaces its agent: "better", "no_worse" or "always".
        `phase` names the step in the player, and `why`, which a `Rule` returns, lets it explain the move.
        """
        points = self._shaped("The candidates", candidates, self.x.shape)
        run, agent = self._chosen(where, self.values.shape)
        rule = KEEP[keep if keep in KEEP else checks.choice("rule for keep", keep, KEEP)]
        chosen, place = points.reshape(-1, self.dim), run * self.size + agent
        if where is not None:
            chosen = chosen.take(place, axis=0)
        moved = np.zeros(self.values.shape, dtype=bool)
        moved.ravel()[place] = self._settle(run, place, chosen, rule, phase, why)
        return moved

    def attempt(self, *moves: Attempt) -> None:
        """One greedy pass made of several moves, each by different agents."""
        try:
            place, points = moves[0].place, moves[0].candidate
            for move in moves[1:]:
                place, points = concatenate((place, move.place)), concatenate((points, move.candidate))
        except AttributeError:  # a move may name its `run` and `agent` instead
            place = concatenate([move.run * self.size + move.agent for move in cast(Any, moves)])
            points = concatenate([move.candidate for move in moves])
        self._settle(self._run[place], place, points, less, moves)

    def evaluate(self, points: Points, where: Mask | None = None) -> tuple[Points, Values]:
        """Evaluate any points (runs, n, dim) and move no agent. Returns them clipped, and their values.

        A point that is skipped, by `where` or for lack of budget, has the value +∞.
        """
        if np.ndim(points) != 3 or np.shape(points)[::2] != (self.runs, self.dim):
            raise ValueError(
                f"Points must have the shape ({self.runs}, n, {self.dim}), not {np.shape(points)}."
            )
        shape = np.shape(points)
        if (coding := self.evaluator.problem.coding) and self.size:  # the first agents stand as they are
            points = coding.roll(points, self.x[:, np.arange(shape[1]) % self.size], self.rng)
        run, agent = self._chosen(where, shape[:2])
        if where is None:
            clipped, values = self.evaluator(np.reshape(points, (-1, self.dim)), run)
            return clipped.reshape(shape), values.reshape(shape[:2])
        clipped, values = np.clip(points, self.lower, self.upper), np.full(shape[:2], np.inf)
        clipped[run, agent], values[run, agent] = self.evaluator(clipped[run, agent], run)
        return clipped, values

    def accept(
        self, points: Points, values: Values, kept: Mask, phases: Mapping[str, Mask], why: Any = None
    ) -> None:
        """Move the agents where `kept` is true to the points that `evaluate` returned.

        `phases` says which agents tried which move, so that the player shows the rejected ones too.
        `why` is as in `propose`, or a dict with one for each phase.
        """
        before = self.x, self.values
        x = points.copy() if kept.all() else np.where(kept[..., None], points, self.x)
        self._hold(x, np.where(kept, values, self.values))
        if self._recorder:
            who = [np.flatnonzero(mask[0]) for mask in phases.values()]
            agent = np.concatenate(who)
            parts = [(name, len(own), why) for name, own in zip(phases, who, strict=True)]
            self._recorder.tried(
                self, parts, *before, agent, points[0, agent], values[0, agent], kept[0, agent]
            )

    def replace(self, x: Points, values: Values, *, phase: str | None = "move") -> None:
        """Set the whole population, of any size, without evaluating it.

        With `phase=None` the player shows no step, which suits a mere reordering.
        """
        if np.shape(x) != (self.runs, *np.shape(values)[1:], self.dim) or len(values) != self.runs:
            raise ValueError(
                f"The shapes {np.shape(x)} and {np.shape(values)} are not those of a population."
            )
        before = self.x, self.values
        self._hold(np.array(x, dtype=float), np.array(values, dtype=float))
        if self.x.shape != before[0].shape:
            self._run = np.arange(self.runs).repeat(self.size)
        if self._recorder and phase is not None:
            self._recorder.placed(self, phase, *before)

    def announce(self, phase: str, **numbers: Any) -> None:
        """Show a step in which nobody moves, with floats, or arrays of the one run that is traced."""
        if self._recorder:
            self._recorder.announced(self, phase, numbers)

    def taped(self, settings: Any, *dice: np.random.Generator) -> tuple[Any, ...]:
        """The belugas' generators or, in a trace, stand-ins that can reuse an earlier trace's throws."""
        return self._recorder.taped(self, settings, dice) if self._recorder else dice

    def start(self, size: int, x0: Points | None = None, init: Points | None = None) -> None:
        """Scatter and evaluate the first agents. The kit calls this before it calls the method."""
        points = self.random_points(size) if init is None else np.tile(init, (self.runs, 1, 1))
        if x0 is not None:
            points[:, 0] = x0
        self.replace(*self.evaluate(points), phase="start")
        self._report()

    @contextmanager
    def _in_place(self) -> Iterator[None]:
        """For a method that keeps no snapshot: unless it is traced, passes overwrite `x` and `values`."""
        self.x, self.values, self._overwrites = self.x.copy(), self.values.copy(), not self._recorder
        try:
            yield
        finally:
            self._overwrites = False
            self._hold(self.x, self.values)

    def _report(self) -> None:
        if self._recorder:
            self._recorder.iteration_ended(self)
        if self._watch and self.evaluator.as_caller(self._watch, self):
            self.stopped = True

    def _settle(
        self,
        run: Index,
        place: Index,
        candidates: Points,
        rule: Callable[[Values, Values], Mask],
        made_by: str | Sequence[Attempt],
        why: Any = None,
    ) -> Mask:
        x, held, owner = self.x, self.values, self.evaluator
        if coding := owner.problem.coding:
            candidates = coding.roll(candidates, x.reshape(-1, self.dim)[place], self.rng)
        points, values = owner(candidates, run)
        kept = rule(values, held.ravel()[place])
        if len(rows := kept.nonzero()[0]):
            after, new = (x, held) if self._overwrites else (x.copy(), held.copy())
            winners, point = place[rows], self._point
            after.view(point).put(winners, points.take(rows, 0).view(point))
            new.put(winners, values[rows])
            if after is not x:
                self._hold(after, new)
        if self._recorder and isinstance(made_by, str):
            self._recorder.tried(self, [(made_by, len(run), why)], x, held, place, points, values, kept)
        elif self._recorder:
            self._recorder.attempted(self, made_by, x, held, place, points, values, kept)
        return kept

    def _hold(self, x: Points, values: Values) -> None:
        x.setflags(write=False)
        values.setflags(write=False)
        self.x, self.values = x, values

    def _chosen(self, where: Mask | None, shape: tuple[int, ...]) -> tuple[Index, ...]:
        if where is None:
            return np.ones(shape, dtype=bool).nonzero()
        mask = where[..., 0] if np.ndim(where) == 3 and np.shape(where)[2] == 1 else where
        return self._shaped("where", mask, shape).nonzero()

    @staticmethod
    def _shaped(what: str, given: Any, shape: tuple[int, ...]) -> np.ndarray:
        if isinstance(given, np.ndarray) and given.shape == shape and given.dtype.kind in "fb":
            return given
        array = checks.real_array(what, given)
        try:
            return np.broadcast_to(array, shape)
        except ValueError:
            axes = ", ".join(("runs", "agents", "variables")[: len(shape)])
            raise ValueError(f"{what} must have the shape ({axes}) = {shape}, not {array.shape}.") from None
