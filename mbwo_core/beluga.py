"""BWO (Zhong, Li and Meng, 2022) and mBWO (Hussien et al., 2023): one loop, with three dials between them."""

from collections.abc import Callable

import numpy as np

from .moves import HALF, EliteGaussian, EliteRandom, Exploit, Explore, Fall
from .pod import LonePod, Pod
from .settings import Settings
from .swarm import Swarm


def swim(swarm: Swarm, settings: Settings, view: Callable[..., Pod] | None = None) -> None:
    """An `attempt` is one pass: clip, evaluate, and keep only what is better. `view` says who leads."""
    view = view or (LonePod if swarm.runs == 1 and not settings.swapped else Pod)
    pod = view(swarm.x, swarm.values, np.zeros((swarm.runs, 1, 1)), swarm.lower, swarm.upper, settings)
    eq, rng, shape = settings.eq, swarm.rng, (swarm.runs, swarm.size, 1)
    # The elite pass has dice of its own, so that turning it on reshuffles no other phase.
    elite_rng = np.random.Generator(np.random.SFC64(rng.integers(2**63)))
    rng, elite_rng = swarm.taped(settings, rng, elite_rng)

    for tau in swarm.clock():
        # Balance (Eqs. 1, 6)
        now = pod.begin(tau)
        balance, threshold = eq.balance_factor(rng.random(shape), now), eq.fall_threshold(now)
        explores, falls = (balance > HALF).ravel(), (balance <= threshold).ravel()
        if swarm._recorder:
            roles = {"explores": explores, "falls": falls}
            swarm.announce("balance", balance=balance, **roles, tau=tau, threshold=threshold)

        # Explore (Eq. 2 or 15) or exploit (Eq. 5 or 16)
        pod.see(swarm.x, swarm.values)
        swarm.attempt(Explore(pod, explores.nonzero()[0], rng), Exploit(pod, (~explores).nonzero()[0], rng))

        # Whale fall (Eq. 7 or 17)
        pod.see(swarm.x, swarm.values)
        swarm.attempt(Fall(pod, falls.nonzero()[0], rng))

        # Elite mutation: a coin picks random mutation (Eqs. 9, 10) or Gaussian mutation (Eqs. 11, 12)
        if share := settings.elite_mutation:
            pod.see(swarm.x, swarm.values)
            rolled = elite_rng.random((2, len(falls)))
            chance, heads = rolled[0], rolled[1] < HALF
            swarm.attempt(
                EliteRandom(pod, heads.nonzero()[0], elite_rng).only(chance, share),
                EliteGaussian(pod, (~heads).nonzero()[0], elite_rng).only(chance, share),
            )
