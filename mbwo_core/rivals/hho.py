"""Harris hawks optimisation (Heidari et al., 2019), after the authors' HHO.m."""

import numpy as np

from ..equations import levy_flight
from ..method import Method
from ..swarm import Swarm
from ._shared import below


def search(swarm: Swarm) -> None:
    rng = swarm.rng
    for tau in swarm.clock(first=0):
        x, prey = swarm.x, swarm.best
        mean = x.mean(axis=1, keepdims=True)
        energy = 2 * (1 - tau) * (2 * swarm.uniform() - 1)  # E
        jump = 2 * (1 - swarm.uniform())  # J
        perches, soft = np.abs(energy[..., 0]) >= 1, np.abs(energy[..., 0]) >= 0.5
        dives = ~perches & (rng.random(perches.shape) < 0.5)
        besieges = ~perches & ~dives

        # Besiege or dive: g − E |J g − x|. A hard siege has no J, and a hard dive starts from the mean.
        jump[besieges & ~soft] = 1
        start = np.where((dives & ~soft)[..., None], mean, x)
        aim = prey - energy * np.abs(jump * prey - start)
        aim[besieges & soft] -= x[besieges & soft]

        # Perch beside a random hawk, or at a spot set by the prey and the mean
        run, agent = perches.nonzero()
        coin, r1, r2 = rng.random((3, len(run), 1))
        other = x[run, below(rng, swarm.size, run.shape)]
        beside = other - r1 * np.abs(other - 2 * r2 * x[run, agent])
        afar = (prey - mean)[run, 0] - r1 * (swarm.lower + r2 * swarm.width)
        aim[run, agent] = np.where(coin < 0.5, beside, afar)

        points, values = swarm.evaluate(aim)
        kept = values < np.where(dives, swarm.values, np.inf)
        swarm.accept(points, values, kept, {"perch": perches, "besiege": besieges, "dive": dives})

        missed = dives & ~kept
        shape = (np.count_nonzero(missed), swarm.dim)
        aim[missed] += rng.random(shape) * levy_flight(*rng.standard_normal((2, *shape)), scale=1)
        swarm.propose(aim, missed, phase="zigzag")


METHOD = Method(
    "hho",
    search,
    "HHO",
    {
        "perch": "While the prey has energy, hawks perch far from it, whether that is better or not.",
        "besiege": "Hawks close in on the tiring prey, whether that is better or not.",
        "dive": "Other hawks dive at the prey, and stay there only if it is better.",
        "zigzag": "A hawk whose dive failed tries once more, with a Lévy step added.",
    },
)
