"""BWO and mBWO for several costs. The design is ours: the paper only proposes that there be one.

The loop and the equations are those of `beluga.py`. Where they ask for the best whale or for the elite, each
whale draws its own from the archive, and prefers points where the front is thin.
"""

from collections.abc import Callable, Iterable
from functools import partial
from typing import Any

from ..arrays import Index, Points
from ..beluga import swim
from ..pod import Pod
from ..settings import Settings
from .swarm import FrontSwarm


class LedByArchive(Pod):
    """Until a feasible point is found the archive is empty, and the whales that violate least lead."""

    def __init__(self, swarm: FrontSwarm, *pod: Any) -> None:
        super().__init__(*pod)
        self._archive, self._rng = swarm.evaluator.archive, swarm.rng
        self._led: Index | None = None

    def best(self, place: Index) -> Points:
        if not self._archive:
            return super().best(place)
        if place is not self._led:  # both forms of a move follow the same leaders
            self._led, self._leaders = place, self._archive.draw(self._rng, place.shape)
        return self._leaders

    def elite(self, place: Index) -> Iterable[Points]:
        return self._archive.draw(self._rng, (3, *place.shape)) if self._archive else super().elite(place)


def search(read: Callable[..., Settings], swarm: FrontSwarm, **options: Any) -> None:
    swim(swarm, read(options), partial(LedByArchive, swarm))
