"""Write down one run, step by step, as it happens."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from ..arrays import Index, Mask, Points, Values
from ..moves import Move
from ..settings import Settings
from ..swarm import Swarm
from .accounts import Account, RuleAccount
from .explain import WhaleAccount
from .sheet import OF_AGENTS, OF_MOVES, Sheet
from .tape import Tape, Taped, Throws

#: The most coordinates, and the most steps, that one trace may hold.
MAX_COORDINATES = 30_000_000
MAX_STEPS = 150_000


@dataclass(slots=True, eq=False, repr=False)
class Step:
    """One phase of one iteration. Row i of the per-move arrays belongs to agent `who[i]`.

    Values are those that the method saw, so they include any penalty. A candidate that the budget left
    unevaluated has the value +∞.
    """

    iteration: int
    phase: str
    who: Index = field(init=False)  # (k,) the agents that tried a move
    origin: Points = field(init=False)  # (k, D) where they were
    origin_value: Values = field(init=False)  # (k,)
    candidate: Points = field(init=False)  # (k, D) where they tried to go, after clipping
    candidate_value: Values = field(init=False)  # (k,)
    kept: Mask = field(init=False)  # (k,)
    positions: Points = field(init=False)  # (N, D) every agent after this step
    values: Values = field(init=False)  # (N,)
    numbers: dict[str, Any]  # what a step without moves announced
    _account: Account | None
    _sheet: Sheet
    _number: int

    def __getattr__(self, name: str) -> np.ndarray:
        """The arrays are cut from the sheet when they are first asked for."""
        if name not in OF_MOVES + OF_AGENTS:
            raise AttributeError(f"A step has no attribute {name!r}.")
        setattr(self, name, part := self._sheet.part(name, self._number))
        return part

    def __setstate__(self, state: tuple[None, dict[str, Any]]) -> None:
        for name, value in state[1].items():  # `released.migrate` turns a move into its account
            setattr(self, "_account" if name == "_move" else name, value)

    @property
    def described(self) -> bool:
        """Whether the method has said what is behind these moves."""
        return self._account is not None

    def __repr__(self) -> str:
        return f"<Step {self.iteration} {self.phase}: {len(self.who)} tried, {self.kept.sum()} kept>"


class Recorder:
    """Collects the steps of a swarm's first run, and its state at the end of every iteration."""

    def __init__(self) -> None:
        self.steps: list[Step] = []
        self.sheet = Sheet()
        self.ends: list[tuple[Points, Points, float, int]] = []
        self._coordinates = 0
        self._tape: Tape | None = None
        #: The dice of the belugas' runs, which other traces can reuse for as long as these are held.
        self.throws: list[Throws] = []

    def taped(self, swarm: Swarm, settings: Settings, dice: tuple[Any, ...]) -> tuple[Any, ...]:
        # On a budget τ follows the evaluations, and an equation of the user's may do anything.
        if swarm.budget is not None or settings.swapped:
            return dice
        self._tape = Tape(swarm, settings)
        return tuple(Taped(source, self._tape) for source in dice)

    def attempted(self, swarm: Swarm, moves: Sequence[Any], x: Points, values: Values, *rows: Any) -> None:
        """As `tried`, for a pass that is made of moves."""
        if not isinstance(moves[0], Move):
            return self.tried(
                swarm, [(move.phase, len(move.candidate), None) for move in moves], x, values, *rows
            )
        then, steps, counts = (x, values, moves[0].pod.tau), self.steps, []
        for move in moves:
            steps.append(
                Step(swarm.iteration, move.phase, {}, WhaleAccount(move, then), self.sheet, len(steps))
            )
            counts.append(len(move.place))
        self._note(swarm, self.sheet.note(x, values), counts, rows)

    def tried(
        self, swarm: Swarm, parts: Sequence[tuple[str, int, Any]], x: Points, values: Values, *rows: Any
    ) -> None:
        """One pass from `x` and `values`, as a step for each of its parts: (phase, number of rows, why).

        `rows` are the agents, their candidates, the candidates' values, and which were kept.
        """
        start = 0
        for phase, count, why in parts:
            why = why.get(phase) if isinstance(why, dict) else why
            account = None if why is None else RuleAccount(why, rows[0][start : start + count])
            self.steps.append(Step(swarm.iteration, phase, {}, account, self.sheet, len(self.steps)))
            start += count
        self._note(swarm, self.sheet.note(x, values), [part[1] for part in parts], rows)

    def placed(self, swarm: Swarm, phase: str, x: Points, values: Values) -> None:
        """The population was set outright. If its size is the same, those that differ count as moved."""
        now, held = swarm.x[0], swarm.values[0]
        who = np.flatnonzero((x[0] != now).any(axis=1)) if x.shape == swarm.x.shape else np.arange(0)
        kept = np.ones(len(who), dtype=bool)
        self.tried(swarm, [(phase, len(who), None)], x, values, who, now[who], held[who], kept)

    def announced(self, swarm: Swarm, phase: str, numbers: dict[str, Any]) -> None:
        own = {name: np.asarray(value).ravel() for name, value in numbers.items()}
        self.steps.append(Step(swarm.iteration, phase, own, None, self.sheet, len(self.steps)))
        self._note(swarm, 0, [0], ())

    def iteration_ended(self, swarm: Swarm) -> None:
        owner = swarm.evaluator
        self.ends.append((swarm.x[0], owner.best_x[0].copy(), owner.best_feasible[0], owner.count[0]))
        if self._tape and swarm.iteration == swarm.iterations:
            self._tape.close(swarm.rng)
            self.throws.append(self._tape.throws)
            self._tape = None

    def _note(self, swarm: Swarm, before: int, counts: list[int], rows: tuple[Any, ...]) -> None:
        self.sheet.add(before, swarm.x, swarm.values, counts, rows)
        self._coordinates += len(counts) * swarm.x.size
        if self._coordinates > MAX_COORDINATES or len(self.steps) > MAX_STEPS:
            raise ValueError(
                f"This trace has outgrown the limit of {MAX_STEPS:,} steps or {MAX_COORDINATES:,} "
                "coordinates. Ask for a shorter run, or use minimize, which records no steps."
            )
