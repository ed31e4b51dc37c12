"""Small experiments: the kit's loop with moves left out or exchanged, hills, and a chart of runs."""

from collections.abc import Callable, Mapping
from typing import Any, cast

import numpy as np

from mbwo_core import Method, Optimum, Problem, Swarm, landscape
from mbwo_core.arrays import Points, Values
from mbwo_core.beluga import swim
from mbwo_core.moves import Move
from mbwo_core.settings import Settings
from mbwo_core.style.numbers import figure

from ...parts.chart.chart import Chart

RUNS, BUDGET = 30, 4000

Change = Callable[[Move], Move | None]


class _Rewired:
    """A swarm that passes every move through `change` before it attempts it."""

    def __init__(self, swarm: Swarm, change: Change) -> None:
        self._swarm, self._change = swarm, change

    def __getattr__(self, name: str) -> Any:
        return getattr(self._swarm, name)

    def attempt(self, *moves: Move) -> None:
        if changed := [move for move in map(self._change, moves) if move]:
            self._swarm.attempt(*changed)


def rewired(settings: Settings, change: Change) -> Method:
    """The loop of BWO and mBWO, with `change(move)` in place of each move. None leaves the move out."""
    return Method("rewired", lambda swarm: swim(cast(Swarm, _Rewired(swarm, change)), settings))


def redone(move: Move, settings: Settings) -> Move:
    """The same move with the same dice, as it is made under other settings."""
    pod = move.pod
    x = pod.rows.reshape(pod.runs, pod.population, pod.dim)
    return type(move)(pod.at(x, pod.values, pod.tau, settings), move.place, move.dice)


def hills(name: str, dim: int) -> Problem:
    """The landscape "sphere" or "rastrigin" in any number of variables, with its optimum off the centre."""
    if dim == 2:
        return landscape(name)
    lowest, ripple = np.random.default_rng(0).uniform(-4, 4, dim), {"sphere": 0, "rastrigin": 20}[name]

    def cost(x: Points) -> Values:
        offset = x - lowest
        return (offset**2 + (ripple and ripple * np.sin(np.pi * offset) ** 2)).sum(axis=1)

    return Problem(cost, [(-5, 5)] * dim, title=landscape(name).title, optimum=Optimum(lowest, 0.0))


def strips(
    costs: Mapping[str, Values],
    colours: Mapping[str, str],
    floor: float,
    top: float,
    budget: int = BUDGET,
    every: int = 2,
) -> Chart:
    """A row of runs for each contender, on an axis that stays put, with a tick `every` so many powers of ten.

    Costs below `floor` are drawn at it.
    """
    powers = 10.0 ** np.arange(round(np.log10(floor)) + every, np.log10(top) + 0.1, every)
    ticks = {floor: f"≤ {figure(floor)}", **{power: figure(power) for power in powers}}
    title = f"{RUNS} runs of {budget:,} evaluations each"
    chart = Chart(title, x="best cost found (left is better)", xlog=True, xlim=(floor / 3, top), xticks=ticks)
    return chart.strips({name: np.maximum(own, floor) for name, own in costs.items()}, colour=colours)
