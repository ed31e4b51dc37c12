"""Roll a trace's dice once. They depend on no dial, so a trace with other dials can read them back.

That spares a quarter of the run when a dial is turned. The dice last as long as a trace that holds them.
"""

import json
from dataclasses import replace
from typing import Any
from weakref import WeakValueDictionary

import numpy as np
from numpy.random import Generator

from ..arrays import Points
from ..moves import Dice, Move
from ..settings import DIALS, Settings
from ..swarm import Swarm


class Throws(list[Any]):
    """All that a whole run rolled, in order, and the state in which that left the swarm's generator."""

    end: Any = None


_ALIVE: WeakValueDictionary[str, Throws] = WeakValueDictionary()


class Tape:
    """The throws of one run: those of an earlier run if there is one, or else its own as they come."""

    def __init__(self, swarm: Swarm, settings: Settings) -> None:
        off: dict[str, Any] = dict.fromkeys(DIALS, 0)
        readings = replace(settings, **off), settings.elite_mutation > 0
        size = swarm.x.shape, swarm.iteration, swarm.iterations
        self._key = json.dumps(
            [swarm.rng.bit_generator.state, size, repr(readings)], default=np.ndarray.tolist
        )
        self.throws = _ALIVE.get(self._key, Throws())
        self.earlier = iter(self.throws) if self.throws else None

    def close(self, rng: Generator) -> None:
        """After the last iteration. A method that goes on finds its generator as if it had rolled."""
        if self.earlier:
            rng.bit_generator.state = self.throws.end
        else:
            self.throws.end, _ALIVE[self._key] = rng.bit_generator.state, self.throws


class Taped:
    """Stands in for a generator in the belugas' loop."""

    def __init__(self, source: Generator, tape: Tape) -> None:
        self._source, self._throws, self._earlier = source, tape.throws, tape.earlier

    def random(self, shape: tuple[int, ...]) -> Points:
        if self._earlier:
            return next(self._earlier)
        self._throws.append(rolled := self._source.random(shape))
        return rolled

    def throw(self, move: Move) -> Dice:
        if self._earlier:
            return next(self._earlier)
        self._throws.append(dice := move.roll(move.pod, move.place, self._source))
        return dice
