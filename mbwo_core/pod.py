"""What a move of BWO or mBWO sees. A whale's `place` is its row among the whales of all runs, end to end."""

from collections.abc import Iterable
from typing import Any, Self

import numpy as np

from .arrays import Index, Points, Scalars, Values
from .settings import Settings


class Pod:
    """The whales in their box, as the present pass finds them. The loop brings it up to date."""

    def __init__(
        self, x: Points, values: Values, tau: Points, lower: Points, upper: Points, settings: Settings
    ) -> None:
        """`x` is (runs, whales, D), `values` (runs, whales), and `tau` has one number for each run."""
        self.lower, self.upper, self.settings, self.eq = lower, upper, settings, settings.eq
        self.runs, self.population, self.dim = runs, population, dim = x.shape
        self.swims_in_two = settings.swim_rule == "by_dimension" and 2 <= dim <= population / 5
        places = np.arange(runs * population)
        self.run = places // population
        #: Where each whale begins in the flattened `rows`, once for each coordinate.
        self.starts = (places * dim)[:, None].repeat(dim, 1)
        #: The ring holds each run's places twice over, so a whale's partners follow on from its `seat` there.
        ring, self.seat = places.reshape(runs, -1).repeat(2, 0).ravel(), places + self.run * population
        #: How many partners there are to choose from, and the ring from the first of them on.
        self.anyone, self.others = ((np.array(population - skip, float), ring[skip:]) for skip in (0, 1))
        self.columns = np.array(dim, float)  # `dim`, as NumPy multiplies by it most quickly
        self.begin(tau)
        self.see(x, values)

    def at(self, x: Points, values: Values, tau: Points, settings: Settings | None = None) -> Self:
        """Another pod in the same box."""
        return type(self)(x, values, tau, self.lower, self.upper, settings or self.settings)

    def begin(self, tau: Points) -> Scalars:
        """Begin an iteration. Returns τ as the equations take it for the whole pod."""
        self.tau = tau
        return tau

    def see(self, x: Points, values: Values) -> None:
        self.rows, self.values = x.reshape(-1, self.dim), values

    def now(self, place: Index) -> Scalars:
        """τ for each of these whales."""
        return self.tau.take(self.run[place])[:, None]

    def transition(self, place: Index) -> Scalars:
        return self.eq.transition_factor(self.now(place), self.settings.transition_factor)

    def centre(self) -> Points:
        return self.eq.box_centre(self.lower, self.upper, self.settings.centre == "half_width")

    def best(self, place: Index) -> Points:
        """For each of these whales, the best of its run."""
        return self._ranked(self.values.argmin(1), place)

    def elite(self, place: Index) -> Iterable[Points]:
        """The best, second and third likewise."""
        return self._ranked(self.values.argsort(kind="stable").T.take((0, 1, 2), 0, mode="clip"), place)

    def _ranked(self, agents: Index, place: Index) -> Points:
        run = self.run[place]
        return self.rows.take(agents.take(run, -1) + run * self.population, 0)


class LonePod(Pod):
    """One run, where one τ and one best whale serve all. Only the kit's equations take them so."""

    def __init__(self, *pod: Any) -> None:
        super().__init__(*pod)
        self._centre = super().centre()

    def begin(self, tau: Points) -> Scalars:
        self.tau, self._now = tau, tau.item()
        self._transition = np.asarray(self.eq.transition_factor(self._now, self.settings.transition_factor))
        return self._now

    def see(self, x: Points, values: Values) -> None:
        self.rows, self.values = x[0], values

    def now(self, place: Index) -> Scalars:
        return self._now

    def transition(self, place: Index) -> Scalars:
        return self._transition

    def centre(self) -> Points:
        return self._centre

    def best(self, place: Index) -> Points:
        return self.rows[self.values.argmin()]

    def elite(self, place: Index) -> Iterable[Points]:
        rows, ranked = self.rows, self.values.argsort(-1, "stable").item
        return rows[ranked(0)], rows[ranked(1)], rows[ranked(2 if self.population > 2 else 1)]
