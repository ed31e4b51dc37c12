"""Slime mould algorithm (Li et al., 2020), after the authors' SMA.m."""

import numpy as np

from ..arrays import Points, Values
from ..method import Method
from ..swarm import Swarm
from ._shared import accept, below, limits, planned_iterations, ranks


def search(swarm: Swarm, restart: float = 0.03) -> None:
    """`restart` is z, the chance that an agent starts afresh."""
    rng, length = swarm.rng, planned_iterations(swarm)
    for tau in swarm.clock():
        # The program's last move, at b = 0, is never evaluated. This is the program for T + 1 iterations.
        x, b = swarm.x, 1 - tau * length / (length + 1)
        restarts = rng.random(swarm.values.shape) < restart
        hunger = np.tanh(np.abs(swarm.values - swarm.best_value)) * ~restarts  # p
        approaches = rng.random(x.shape) < hunger[..., None]
        swing = 2 * rng.random(x.shape) - 1

        # A coordinate goes to g + a·swing·(W x_A − x_B) if it approaches, and to b·swing·x otherwise.
        base = np.where(approaches, swarm.best, b * swing * x)
        base[restarts] = swarm.lower + swarm.width * rng.random((np.count_nonzero(restarts), 1))
        weight = 1 + rng.random(x.shape) * _weight_range(swarm.values)
        moved = _in_turn(swarm, base, approaches * np.arctanh(b) * swing, weight)

        points, values = swarm.evaluate(moved)
        accept(swarm, points, values, values < np.inf, {"forage": ~restarts, "restart": restarts})


def _weight_range(values: Values) -> Points:
    """How far W may stray from 1: up for the better half of the agents, and down for the others."""
    best, worst = values.min(axis=1, keepdims=True), values.max(axis=1, keepdims=True)
    span = np.log10(1 + (best - values) / (best - worst + np.finfo(float).eps))
    span[~np.isfinite(span)] = 0
    return np.where(ranks(values) < values.shape[1] // 2, span, -span)[..., None]


def _in_turn(swarm: Swarm, base: Points, scale: Points, weight: Points) -> Points:
    """base + scale·(weight·x_A − x_B), agent by agent, so that later agents see where earlier ones went."""
    x = swarm.x.swapaxes(0, 1).copy()  # agents first, so that one agent of all runs is one block
    block = x[0].size
    lenders = below(swarm.rng, swarm.size, (swarm.size, 2, *x[0].shape))
    lenders *= block
    lenders += np.arange(block).reshape(x[0].shape)
    for i, pair in enumerate(lenders):
        x_a, x_b = x.take(pair)
        x[i] = base[:, i] + scale[:, i] * (weight[:, i] * x_a - x_b)
    return x.swapaxes(0, 1)


METHOD = Method(
    "sma",
    search,
    "SMA",
    {
        "forage": "Poor agents land round the best position, and good ones shrink toward the origin. "
        "No move is ever refused.",
        "restart": "A few agents start afresh, somewhere on the diagonal of the box.",
    },
    check=limits(restart=(0.0, 1.0)),
)
