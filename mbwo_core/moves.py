"""The five moves of BWO and mBWO. Each rolls its dice, then lands by calling its equation.

Rolling never depends on a dial, so runs with one seed and different dials meet the same random numbers.
Keeping `roll` apart from `land` also lets the trace replay a move with other dice.
One run spends its time on the number of calls, not on their size: hence `take`, and no array unpacking.
"""

from collections.abc import Callable
from typing import Any, Self

import numpy as np
from numpy import copysign
from numpy.random import Generator

from .arrays import Index, Mask, Points, Scalars, Values
from .pod import Pod

Dice = dict[str, Any]
# NumPy converts a Python number anew in each call, which takes as long as the arithmetic on a whole pod.
HALF, ONE, INDEX = np.array(0.5), np.array(1.0), np.dtype(np.intp)


class Move:
    """One move by some whales of a pod. Row i of every array belongs to the whale at `place[i]`."""

    phase: str
    roll: Callable[..., Dice]
    land: Callable[..., Points]

    def __init__(self, pod: Pod, place: Index, dice: Any) -> None:
        """`dice` are those to land with, a generator to roll them, or a stand-in from `Swarm.taped`."""
        self.pod, self.place = pod, place
        if isinstance(dice, Generator):
            dice = self.roll(pod, place, dice)
        elif not isinstance(dice, dict):
            dice = dice.throw(self)
        self.dice: Dice = dice
        self.candidate = self.land(pod, place, dice) if len(place) else pod.rows[:0]

    def only(self, chance: Values, share: float) -> Self:
        """The same move, with the same dice, by those of its whales whose `chance` is below `share`."""
        return self if share == 1.0 else self.replay(chance[self.place] < share)

    def replay(self, rows: Any, **changes: Any) -> Self:
        """The move of some rows again, with the dice in `changes` set to new values."""
        dice = {name: value[rows] for name, value in self.dice.items()}
        dice |= {name: np.full_like(dice[name], value) for name, value in changes.items()}
        return type(self)(self.pod, self.place[rows], dice)


class SteeredMove(Move):
    """A move with a `plain` form, from BWO, and a `steered` form, from mBWO."""

    plain: Callable[..., Points]
    steered: Callable[..., Points]

    @property
    def controlled(self) -> Mask:
        """Which whales take the steered form."""
        return self.dice["chance"] < self.pod.settings.control_randomization

    def land(self, pod: Pod, place: Index, dice: Dice) -> Points:
        share, transition = pod.settings.control_randomization, pod.transition(place)
        if share == 0.0:
            return self.plain(pod, place, dice, transition)
        control = pod.eq.control_factor(dice["direction"], transition, dice["ran"])
        steered = self.steered(pod, place, dice, control)
        if share == 1.0:
            return steered
        return np.where(self.controlled, steered, self.plain(pod, place, dice, transition))


def _steering(pod: Pod, place: Index, rolled: Points, among: tuple[Scalars, Index]) -> Dice:
    """From four rows of uniform numbers: a partner, the chance to be controlled, and the control (Eq. 13)."""
    choices, ring = among
    seat, side = place if pod.runs == 1 else pod.seat[place], rolled[2]
    return {
        "partner": ring[seat + (rolled[0, :, 0] * choices).astype(INDEX)],
        "chance": rolled[1],
        "direction": 2 * side - 1 if pod.settings.direction == "uniform" else copysign(ONE, side - HALF),
        "ran": pod.eq.control_randomization(rolled[3]),
    }


class Explore(SteeredMove):
    """Eq. 2 or 15."""

    phase = "explore"

    def roll(self, pod: Pod, place: Index, rng: Generator) -> Dice:
        dice = _steering(pod, place, rolled := rng.random((6 + pod.dim, len(place), 1)), pod.others)
        dice["r1"], dice["r2"] = rolled[4], rolled[5]
        dice["order"] = rolled[6:].reshape(-1, pod.dim).argsort()  # the rest is a number for each coordinate
        return dice

    def plain(self, pod: Pod, place: Index, dice: Dice, transition: Scalars) -> Points:
        slots, start, gap = self.pairing(dice["partner"], dice["order"])
        return self.placed(slots, pod.eq.pair_swim(start, gap, dice["r1"], dice["r2"], transition))

    def steered(self, pod: Pod, place: Index, dice: Dice, control: Scalars) -> Points:
        other = place if pod.settings.swim_with == "self" else dice["partner"]
        slots, start, gap = self.pairing(other, dice["order"])
        return self.placed(slots, pod.eq.controlled_swim(start, gap, dice["r1"], dice["r2"], control))

    def pairing(self, other: Index, order: Index) -> tuple[Any, Points, Points]:
        """Which coordinates move, where they start, and their gap to the `other` whale."""
        pod = self.pod
        target = pod.rows[other, order[:, 0]][:, None]
        start = pod.rows.take(order + pod.starts.take(self.place, 0))
        if pod.swims_in_two:
            return (np.arange(len(order))[:, None], order[:, :2]), start[:, :2], target - start[:, 1:2]
        if pod.dim % 2 and pod.dim > 1:  # an odd last coordinate stays, unless it is the only one
            return (..., slice(-1)), start[:, :-1], target - start[:, :-1]
        return ..., start, target - start

    def placed(self, slots: Any, coordinates: Points) -> Points:
        """The whales, with these coordinates in their `slots`."""
        if slots is ...:
            return coordinates
        whale = self.pod.rows.take(self.place, 0)
        whale[slots] = coordinates
        return whale


class Exploit(SteeredMove):
    """Eq. 5 or 16."""

    phase = "exploit"

    def roll(self, pod: Pod, place: Index, rng: Generator) -> Dice:
        normal, settings = rng.standard_normal((2, n := len(place), pod.dim)), pod.settings
        dice = _steering(pod, place, rolled := rng.random((6, n, 1)), pod.others)
        dice["r3"], dice["r4"] = rolled[4], rolled[5]
        dice["levy"] = pod.eq.levy_flight(normal[0], normal[1], settings.levy_beta, settings.levy_scale)
        return dice

    def plain(self, pod: Pod, place: Index, dice: Dice, transition: Scalars) -> Points:
        whales = pod.rows.take(place, 0), pod.rows.take(dice["partner"], 0), pod.best(place)
        return pod.eq.hunt(*whales, dice["r3"], dice["r4"], dice["levy"], pod.now(place), transition)

    def steered(self, pod: Pod, place: Index, dice: Dice, control: Scalars) -> Points:
        whales = pod.rows.take(place, 0), pod.rows.take(dice["partner"], 0), pod.best(place)
        return pod.eq.controlled_hunt(*whales, dice["r3"], dice["r4"], dice["levy"], pod.now(place), control)


class Fall(SteeredMove):
    """Eq. 7 or 17."""

    phase = "fall"

    def roll(self, pod: Pod, place: Index, rng: Generator) -> Dice:
        dice = _steering(pod, place, rolled := rng.random((7, len(place), 1)), pod.anyone)
        dice["r5"], dice["r6"], dice["r7"] = rolled[4], rolled[5], rolled[6]
        return dice

    def step(self) -> Points:
        pod = self.pod
        return pod.eq.fall_step(pod.lower, pod.upper, pod.population, pod.now(self.place))

    def plain(self, pod: Pod, place: Index, dice: Dice, transition: Scalars) -> Points:
        whale, partner = pod.rows.take(place, 0), pod.rows.take(dice["partner"], 0)
        return pod.eq.whale_fall(whale, partner, self.step(), dice["r5"], dice["r6"], dice["r7"], transition)

    def steered(self, pod: Pod, place: Index, dice: Dice, control: Scalars) -> Points:
        return pod.eq.controlled_fall(pod.rows.take(place, 0), pod.rows.take(dice["partner"], 0), control)


class EliteRandom(Move):
    """Eqs. 9 and 10."""

    phase = "elite_random"

    def roll(self, pod: Pod, place: Index, rng: Generator) -> Dice:
        n, dim = len(place), pod.dim
        rolled = rng.random((2 + dim, n, 1))
        mutates = rolled[2:].reshape(n, dim) < pod.eq.mutation_share(rolled[0], pod.now(place))
        flat, certain = mutates.ravel(), (rolled[1, :, 0] * pod.columns).astype(INDEX)
        flat[np.arange(0, n * dim, dim) + certain] = True
        if pod.settings.mutation_scope == "vector":
            mutates[:] = True
        z, used = np.zeros((n, dim)), flat.nonzero()[0]
        z.ravel()[used] = rng.standard_normal(len(used))
        return {"mutates": mutates, "z": z}

    def land(self, pod: Pod, place: Index, dice: Dice) -> Points:
        return pod.eq.elite_random(pod.best(place), pod.centre(), dice["z"], dice["mutates"])


class EliteGaussian(Move):
    """Eqs. 11 and 12."""

    phase = "elite_gaussian"

    def roll(self, pod: Pod, place: Index, rng: Generator) -> Dice:
        rolled = rng.random((2, n := len(place), pod.dim))
        if pod.settings.mutation_scope == "vector":
            rolled = rolled[..., :1]
        return {"r1": rolled[0], "r2": rolled[1], "z": rng.standard_normal((n, pod.dim))}

    def land(self, pod: Pod, place: Index, dice: Dice) -> Points:
        best, second, third = pod.elite(place)
        elite = pod.eq.elite_choice(best, second, third, dice["r1"], dice["r2"])
        return pod.eq.elite_gaussian(pod.rows.take(place, 0), elite, dice["z"])
