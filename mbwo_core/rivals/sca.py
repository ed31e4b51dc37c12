"""Sine cosine algorithm (Mirjalili, 2016), after SCA.m."""

import numpy as np

from ..method import Method
from ..swarm import Swarm
from ._shared import limits


def search(swarm: Swarm, amplitude: float = 2.0) -> None:
    """`amplitude` is a, the size of the swing at the start."""
    rng = swarm.rng
    for tau in swarm.clock():
        x = swarm.x
        # The program tosses a coin for sine or cosine. Over a whole turn, the two are distributed alike.
        swing = np.sin(2 * np.pi * rng.random(x.shape, dtype=np.float32))
        distance = np.abs(rng.random(x.shape) * (2 * swarm.best) - x)
        swarm.propose(x + amplitude * (1 - tau) * swing * distance, keep="always", phase="swing")


METHOD = Method(
    "sca",
    search,
    "SCA",
    {"swing": "Each coordinate swings by a share of its distance from the best. No move is ever refused."},
    check=limits(amplitude=(0.0, 1e3)),
)
