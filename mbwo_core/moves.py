"""The five moves of BWO and mBWO. Each rolls its dice, then lands by calling its equation.

Rolling never depends on a dial, so runs with one seed and different dials meet the same random numbers.
Keeping `roll` apart from `land` also lets the trace replay a move with other dice.
"""

from collections.abc import Callable
from typing import Any, ClassVar, NamedTuple, Self

import numpy as np
from numpy.random import Generator

from .arrays import Index, Mask, Points, Scalars, Values
from .settings import Settings
from .swarm import Swarm

Dice = dict[str, Any]


class Pod(NamedTuple):
    """A snapshot of the whales, which every move of one pass sees."""

    x: Points  # (runs, whales, D)
    values: Values  # (runs, whales)
    tau: Points  # (runs, 1)
    lower: Points
    upper: Points
    settings: Settings

    @classmethod
    def of(cls, swarm: Swarm, tau: Points, settings: Settings) -> Self:
        return cls(swarm.x, swarm.values, tau[:, 0], swarm.lower, swarm.upper, settings)

    def at(self, run: Index, agent: Index) -> Points:
        """`x[run, agent]`, by a quicker route."""
        runs, population, dim = self.x.shape
        return self.x.reshape(-1, dim).take(run * population + agent if runs > 1 else agent, axis=0)

    def best(self, run: Index) -> Points:
        """The best whale of each of these runs."""
        return self.at(run, self.values.argmin(axis=1)[run])

    def elite(self, run: Index) -> Points:
        """The best, second and third whales of each of these runs, shaped (3, n, D)."""
        top = self.values.argsort(axis=1, kind="stable").take((0, 1, 2), axis=1, mode="clip")
        return self.at(run, top.take(run, axis=0).T)


class Move:
    """One move by some whales of a pod. Row i of every array belongs to whale `agent[i]` of `run[i]`."""

    phase: str

    def __init__(self, pod: Pod, run: Index, agent: Index, dice: Dice | Generator) -> None:
        self.pod, self.run, self.agent = pod, run, agent
        self.settings, self.eq = pod.settings, pod.settings.eq
        _, self.population, self.dim = pod.x.shape
        self.whale, self.tau = pod.at(run, agent), pod.tau.take(run, axis=0)
        self.dice = dice if isinstance(dice, dict) else self.roll(dice, len(run))
        self.candidate = self.land(**self.dice)

    @classmethod
    def by(cls, who: Mask, pod: Pod, rng: Generator) -> Self:
        run, agent, _ = who.nonzero()
        return cls(pod, run, agent, rng)

    def only(self, who: Mask) -> Self:
        """The same move, with the same dice, by those of its whales that are in `who`."""
        return self if np.count_nonzero(who) == who.size else self.replay(who[self.run, self.agent, 0])

    def replay(self, rows: Any, **changes: Any) -> Self:
        """The move of some rows again, with the dice in `changes` set to new values."""
        dice = {name: value[rows] for name, value in self.dice.items()}
        dice |= {name: np.full_like(dice[name], value) for name, value in changes.items()}
        return type(self)(self.pod, self.run[rows], self.agent[rows], dice)

    def roll(self, rng: Generator, n: int) -> Dice:
        raise NotImplementedError

    land: ClassVar[Callable[..., Points]]


class SteeredMove(Move):
    """A move with a plain form, from BWO, and a controlled form, from mBWO."""

    def roll_shared(self, rng: Generator, n: int, names: tuple[str, ...], may_be_self: bool = False) -> Dice:
        """The uniform numbers in `names`, a partner, and the control (Eq. 13) with who is under it."""
        rolled = rng.random((4 + len(names), n, 1))
        pick, chance, side, rand = rolled[0], rolled[1], rolled[2], rolled[3]
        skip = 0 if may_be_self else 1
        offset = skip + (pick[:, 0] * (self.population - skip)).astype(np.intp)
        uniform = self.settings.direction == "uniform"
        return {
            "partner": (self.agent + offset) % self.population,
            "controlled": chance < self.settings.control_randomization,
            "direction": 2 * side - 1 if uniform else np.copysign(1.0, side - 0.5),
            "ran": self.eq.control_randomization(rand),
            **{name: rolled[row] for row, name in enumerate(names, 4)},
        }

    def steer(
        self,
        plain: Callable[[Scalars], Points],
        steered: Callable[[Scalars], Points],
        controlled: Mask,
        direction: Scalars,
        ran: Scalars,
    ) -> Points:
        """`plain(TF)` for some whales and `steered(K)` for the `controlled` ones."""
        share = self.settings.control_randomization
        transition = self.eq.transition_factor(self.tau, self.settings.transition_factor)
        if share == 0:
            return plain(transition)
        landing = steered(self.eq.control_factor(direction, transition, ran))
        return landing if share == 1 else np.where(controlled, landing, plain(transition))


class Explore(SteeredMove):
    """Eq. 2 or 15."""

    phase = "explore"

    def roll(self, rng: Generator, n: int) -> Dice:
        return self.roll_shared(rng, n, ("r1", "r2")) | {"order": rng.random((n, self.dim)).argsort(axis=1)}

    def pairing(self, other: Index, order: Index) -> tuple[Any, Points, Points]:
        """Which coordinates move, where they start, and their gap to the `other` whale."""
        rows = np.arange(len(order))[:, None]
        target = self.pod.x[self.run, other, order[:, 0]][:, None]
        if self.settings.swim_rule == "by_dimension" and 2 <= self.dim <= self.population / 5:
            start = self.whale[rows, order[:, :2]]
            return (rows, order[:, :2]), start, target - start[:, 1:]
        count = max(self.dim // 2 * 2, 1)  # an odd last coordinate stays, unless it is the only one
        start = self.whale.take(rows * self.dim + order[:, :count])
        return np.s_[:, :count], start, target - start

    def land(self, partner: Index, order: Index, r1: Scalars, r2: Scalars, **control: Any) -> Points:
        slots, start, gap = self.pairing(partner, order)
        own_gap = self.pairing(self.agent, order)[2] if self.settings.swim_with == "self" else gap
        candidate = self.whale.copy()
        candidate[slots] = self.steer(
            lambda transition: self.eq.pair_swim(start, gap, r1, r2, transition),
            lambda factor: self.eq.controlled_swim(start, own_gap, r1, r2, factor),
            **control,
        )
        return candidate


class Exploit(SteeredMove):
    """Eq. 5 or 16."""

    phase = "exploit"

    def roll(self, rng: Generator, n: int) -> Dice:
        u, v = rng.standard_normal((2, n, self.dim))
        levy = self.eq.levy_flight(u, v, self.settings.levy_beta, self.settings.levy_scale)
        return self.roll_shared(rng, n, ("r3", "r4")) | {"levy": levy}

    def land(self, partner: Index, r3: Scalars, r4: Scalars, levy: Points, **control: Any) -> Points:
        given = self.whale, self.pod.at(self.run, partner), self.pod.best(self.run), r3, r4, levy, self.tau
        return self.steer(
            lambda transition: self.eq.hunt(*given, transition),
            lambda factor: self.eq.controlled_hunt(*given, factor),
            **control,
        )


class Fall(SteeredMove):
    """Eq. 7 or 17."""

    phase = "fall"

    def roll(self, rng: Generator, n: int) -> Dice:
        return self.roll_shared(rng, n, ("r5", "r6", "r7"), may_be_self=True)

    def step(self) -> Points:
        return self.eq.fall_step(self.pod.lower, self.pod.upper, self.population, self.tau)

    def land(self, partner: Index, r5: Scalars, r6: Scalars, r7: Scalars, **control: Any) -> Points:
        other = self.pod.at(self.run, partner)
        return self.steer(
            lambda transition: self.eq.whale_fall(self.whale, other, self.step(), r5, r6, r7, transition),
            lambda factor: self.eq.controlled_fall(self.whale, other, factor),
            **control,
        )


class EliteRandom(Move):
    """Eqs. 9 and 10."""

    phase = "elite_random"

    def roll(self, rng: Generator, n: int) -> Dice:
        u, certain = rng.random((2, n, 1))
        mutates = rng.random((n, self.dim)) < self.eq.mutation_share(u, self.tau)
        mutates[np.arange(n), (certain[:, 0] * self.dim).astype(np.intp)] = True
        if self.settings.mutation_scope == "vector":
            mutates[:] = True
        z, used = np.zeros(mutates.shape), mutates.ravel().nonzero()[0]
        z.put(used, rng.standard_normal(len(used)))
        return {"mutates": mutates, "z": z}

    def centre(self) -> Points:
        return self.eq.box_centre(self.pod.lower, self.pod.upper, self.settings.centre == "half_width")

    def land(self, mutates: Mask, z: Points) -> Points:
        return self.eq.elite_random(self.pod.best(self.run), self.centre(), z, mutates)


class EliteGaussian(Move):
    """Eqs. 11 and 12."""

    phase = "elite_gaussian"

    def roll(self, rng: Generator, n: int) -> Dice:
        columns = 1 if self.settings.mutation_scope == "vector" else self.dim
        rolled = rng.random((2, n, self.dim))[..., :columns]
        return {"r1": rolled[0], "r2": rolled[1], "z": rng.standard_normal((n, self.dim))}

    def land(self, r1: Scalars, r2: Scalars, z: Points) -> Points:
        elite = self.eq.elite_choice(*self.pod.elite(self.run), r1, r2)
        return self.eq.elite_gaussian(self.whale, elite, z)
