"""Run the kit's own loop with some of its moves left out or exchanged, for lessons 6 and 7."""

from collections.abc import Callable
from typing import Any, cast

from mbwo_core import Method, Swarm
from mbwo_core.beluga import swim
from mbwo_core.moves import Move
from mbwo_core.settings import Settings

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
    controlled = move.dice["controlled"] | (settings.control_randomization == 1)
    dice = move.dice | {"controlled": controlled}
    return type(move)(move.pod._replace(settings=settings), move.run, move.agent, dice)
