"""Bring a Trace that release 0.1.0 pickled up to date. It held whole steps, each with its move."""

from itertools import pairwise
from typing import Any

import numpy as np

from ..pod import Pod
from .explain import WhaleAccount
from .sheet import OF_AGENTS, OF_MOVES


def migrate(trace: Any) -> None:
    steps = trace.steps
    trace.joined = {
        name: np.concatenate([getattr(step, name) for step in steps]) for name in OF_MOVES + OF_AGENTS
    }
    trace.joined["tried"] = np.array([len(step.who) for step in steps])
    trace.joined["size"] = np.array([len(step.values) for step in steps])
    # A released pod arrives empty. It still tells which moves made one pass, and the steps hold the rest.
    emptied, tau = None, np.zeros(1)
    for before, step in pairwise(steps):
        tau = step.numbers.get("tau", tau)
        if (move := step._account) is None:
            continue
        if move.pod is not emptied:
            emptied, then = move.pod, (before.positions[None], before.values[None], tau.reshape(1, 1, 1))
            lower, upper = trace.problem.search_bounds.T
            pod = Pod(*then, lower, upper, move.settings)
        move.pod, move.place = pod, move.agent
        if "controlled" in move.dice:
            move.dice["chance"] = np.where(move.dice.pop("controlled"), 0.0, 1.0)
        step._account = WhaleAccount(move, then)
