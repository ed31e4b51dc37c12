"""What a step without moves foretells: for BWO's balance, who will explore, exploit or fall, and why."""

from collections.abc import Sequence
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from ..arrays import Index
from .record import Step

ROLES = ("exploit", "explore", "fall")


class Forecast(NamedTuple):
    """Agent i will move in the phase `phases[roles[i]]`."""

    phases: tuple[str, ...]
    roles: Index
    sentence: str


class Reason(NamedTuple):
    """One agent's `value` of the `subject`, and what follows from it. `sentence` has {} for the value."""

    subject: str
    value: float
    sentence: str
    numbers: dict[str, float]


def forecasts(steps: Sequence[Step]) -> dict[int, Forecast]:
    """For each of these steps that foretells anything, by its place among them."""
    told = {k: own for k, step in enumerate(steps) if "explores" in (own := step.numbers) and "falls" in own}
    if not told:
        return {}
    explores, falls = (np.concatenate([own[name] for own in told.values()]) for name in ("explores", "falls"))
    roles, found, end = np.where(falls, 2, explores), {}, 0
    for k, own in told.items():
        start, end = end, end + len(own["explores"])
        counts = np.count_nonzero(own["explores"]), np.count_nonzero(own["falls"])
        found[k] = Forecast(ROLES, roles[start:end], _sentence(end - start, *counts))
    return found


@lru_cache(maxsize=1000)
def _sentence(agents: int, exploring: int, falling: int) -> str:
    return (
        f"{exploring} will explore and {agents - exploring} will exploit, "
        f"of which {falling or 'none'} will also fall."
    )


def reason(step: Step, agent: int) -> Reason | None:
    numbers = step.numbers
    if not {"balance", "explores", "falls", "threshold", "tau"} <= numbers.keys() or agent >= len(
        step.values
    ):
        return None
    if numbers["explores"][agent]:
        sentence = "{} is above 0.5, so it will explore."
    elif numbers["falls"][agent]:
        sentence = "{} is not above 0.5, so it will exploit. Nor is it above W, so it will also fall."
    else:
        sentence = "{} is not above 0.5, so it will exploit. It is above W, so it will not fall."
    shown = {"τ": numbers["tau"][0], "fall threshold W": numbers["threshold"][0]}
    return Reason("balance factor", numbers["balance"][agent], sentence, shown)
