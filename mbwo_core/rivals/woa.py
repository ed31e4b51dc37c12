"""Whale optimisation algorithm (Mirjalili and Lewis, 2016), after WOA.m."""

import numpy as np

from ..method import Method
from ..swarm import Swarm
from ._shared import in_turn


def search(swarm: Swarm) -> None:
    for tau in swarm.clock(first=0):
        x, best = swarm.x, swarm.best
        a = 2 * (1 - tau) * (2 * swarm.uniform() - 1)  # A
        c = 2 * swarm.uniform()  # C
        turn = 1 - (2 + tau) * swarm.uniform()  # ℓ
        spiral = swarm.uniform() >= 0.5

        # Spiral, g + e^ℓ cos(2πℓ) |g − x|, or encircle, g − A |C g − x|
        reach = np.where(spiral, np.exp(turn) * np.cos(2 * np.pi * turn), -a)
        moved = best + reach * np.abs(np.where(spiral, 1, c) * best - x)

        spirals = spiral[..., 0]
        searches = ~spirals & (np.abs(a[..., 0]) >= 1)
        for whale, other in in_turn(swarm, moved, searches):
            moved[whale] = other - a[whale] * np.abs(c[whale] * other - x[whale])

        points, values = swarm.evaluate(moved)
        phases = {"search": searches, "encircle": ~spirals & ~searches, "spiral": spirals}
        swarm.accept(points, values, values < np.inf, phases)


METHOD = Method(
    "woa",
    search,
    "WOA",
    {
        "search": "Early on, some whales swim past random others. No move is ever refused.",
        "encircle": "Whales land round the best position, in a ring that tightens with time.",
        "spiral": "Half of the whales spiral round the best position.",
    },
)
