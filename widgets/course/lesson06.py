"""Lesson 6, elite mutation: the Gaussian mutation (Eqs. 11 and 12) and the random one (Eqs. 9 and 10)."""

from collections.abc import Callable
from functools import lru_cache
from itertools import product
from typing import Any, TypeVar

import numpy as np

import mbwo_core as mb
from mbwo_core.arrays import Points, Values
from mbwo_core.moves import EliteGaussian, EliteRandom, Move
from mbwo_core.pod import Pod
from mbwo_core.settings import DIALS, read_settings
from mbwo_core.style import palette
from mbwo_core.style.numbers import figure, percent

from ..labs import (
    Button,
    Chart,
    Choice,
    Lab,
    Parts,
    Point,
    Prediction,
    Slider,
    exercise,
    numbers,
    phase,
    require,
)
from ..player import Playground
from .common.rewire import BUDGET, RUNS, hills, rewired, strips
from .common.staging import EDGE, cast, open_sea, progress

M = TypeVar("M", bound=Move)

CANDIDATES = 600
#: The phase's own yellow is too pale for small marks on a white page.
RANDOM: dict[str, Any] = phase("elite_random") | {"colour": "#BFA900"}
SCOPES = {"By coordinate": "coordinate", "Whole vector": "vector"}
#: Each contender, with the mutations that it leaves out.
CONTENDERS = {
    "BWO": ("elite_random", "elite_gaussian"),
    "+ random": ("elite_gaussian",),
    "+ Gaussian": ("elite_random",),
    "+ both": (),
}


def mutated(
    kind: type[M], whale: Any, elite: Any, tau: float = 0, count: int = CANDIDATES, **options: Any
) -> M:
    """The kit's own mutation, rolled `count` times for one whale whose pod has these three at its head."""
    x = np.array([whale, *elite], dtype=float)
    box, first = np.full(x.shape[1], EDGE), np.zeros(count, dtype=np.intp)
    pod = Pod(x[None], np.array([[4.0, 1, 2, 3]]), np.array([[tau]]), -box, box, read_settings(options, 1))
    return kind(pod, first, np.random.default_rng(0))


def first_dial() -> Playground:
    state: dict[str, Any] = dict.fromkeys(DIALS, 0) | {"elite_mutation": 1, "compare": True}
    state |= {"iterations": 40, "iteration": 4}
    controls, tools = ("elite_mutation", "problem", "optimum", "seed"), ("step_by", "whale", "follow")
    return Playground("sphere", controls=controls, charts=("convergence", "diversity"), tools=tools, **state)


def predict_clumps() -> Prediction:
    return Prediction(
        "The three best whales are at three different places. A whale makes 600 Gaussian candidates, "
        "choosing a leader afresh for x and for y. Round how many places do the candidates gather?",
        {
            "One": "It would be one if the three were averaged. They are picked, not mixed.",
            "Three": "That is so if one leader serves for both coordinates.",
            "Nine": "And at six of them there is no whale at all.",
        },
        answer="Nine",
        why="Any of three values of x can meet any of three values of y. With thirty variables there are 3³⁰ "
        "such places, about 200 million million.",
    )


def gaussian_lab() -> Lab:
    def draw(whale: Points, best: Points, second: Points, third: Points) -> Parts:
        charts, elite = [], np.array([best, second, third])
        for title, scope in SCOPES.items():
            candidates = mutated(EliteGaussian, whale, elite, mutation_scope=scope).candidate
            chart = open_sea(title).points(
                candidates, label="candidate", size=2, opacity=0.5, **phase("elite_gaussian")
            )
            aims = np.array(list(product(*elite.T))) if scope == "coordinate" else elite
            chart.points(aims, label="aimed at", marker="+", size=7)
            cast(chart, whale=whale, best=best)
            for name, place, marker in (("second", second, "D"), ("third", third, "^")):
                chart.points(place, label=name, marker=marker, size=7, colour=palette.ORANGE).handle(name)
            charts.append(chart)
        across, up = (figure(spread, 2) for spread in 0.333 * np.abs(best - whale))
        return *charts, f"Round the best whale the candidates spread by **{across}** in x and **{up}** in y."

    return Lab(
        draw,
        whale=Point("The whale", (-0.9, 0.9)),
        best=Point("The best whale", (2.4, 2.8)),
        second=Point("The second best", (-3.2, 0.2)),
        third=Point("The third best", (-0.3, -2.2)),
    )


@exercise(6, 1)
def check_gaussian(mutate: Callable[..., Any]) -> Parts:
    count, rng = 3000, np.random.default_rng(1)

    def candidates(whale: Any, elite: Any) -> Points:
        given = np.array(whale, dtype=float), np.array(elite, dtype=float)
        return np.array(
            [numbers(mutate(*given, rng), given[0].shape, "Your candidate") for _ in range(count)]
        )

    # With all three leaders on one spot, only Eq. 11 is left.
    whale, leader = np.array([4.0, -1.0, 0.5]), np.array([1.0, 5.0, 2.0])
    z = (candidates(whale, [leader] * 3) - leader) / np.abs(leader - whale)
    require(z.std(axis=0).min() > 1e-9, "Your candidate has no dice in it. Draw `z` with `rng.normal`.")
    require(
        (z.min(axis=0) * z.max(axis=0) < 0).all(),
        "Your candidates all lie on one side of the leader. `z` must be standard normal.",
    )
    require(
        np.abs(z.mean(axis=0)).max() < 0.15 * z.std(),
        "Your candidates must gather round the leader. `z` is `rng.normal(size=n)`, with the `size=`.",
    )
    require(
        np.ptp(z.std(axis=0)) < 0.15 * z.std(),
        "Each coordinate's spread must follow the distance from the leader *in that coordinate*.",
    )
    require(abs(z.std() - 0.333) < 0.02, f"Your spread is {figure(z.std(), 2)} of the distance, not a third.")
    require(
        abs(np.corrcoef(z.T)[0, 1]) < 0.1,
        "Your candidates lie on a line, because one `z` serves all coordinates. Draw one for each.",
    )
    # Seen from (0, 0), a leader at 1, at −1 or at 0 shows in the sign of the candidate.
    elite = np.array([(3.0, 3.0), (-3.0, -3.0), (0.0, 0.0)])
    got = candidates((0, 0), elite)
    chart = open_sea("Your candidates", 7).points(
        got[:500], label="candidate", size=2, **phase("elite_gaussian")
    )
    chart.points(elite, label="leader", marker="*", size=7, colour=palette.VERMILION)
    shares = [np.mean(np.sign(got) == sign) for sign in (1, -1, 0)]
    require(
        shares[2] > 0 or np.mean(np.abs(got) < 0.5) < 0.04,
        "The spread must follow the whale's distance from the *leader that was picked*, whichever that is.",
        chart,
    )
    require(
        np.allclose(shares, (0.5, 0.25, 0.25), atol=0.04),
        "You follow the best whale {} of the time, the second {} and the third {}. "
        "Eq. 12 has 50 %, 25 % and 25 %.".format(*(percent(share, 2) for share in shares)),
        chart,
    )
    require(
        np.mean(np.sign(got[:, 0]) == np.sign(got[:, 1])) < 0.5,
        "You choose one leader for the whole vector. Choose afresh for each coordinate.",
        chart,
    )
    return "That is the Gaussian mutation, coordinate by coordinate.", chart


def predict_mutant() -> Prediction:
    return Prediction(
        "The best whale is at (3, 2), in a box whose centre is (0, 0). A copy of it has its x mutated by "
        "Eq. 9. What is that x, on average?",
        {
            "0": "The best whale sets only how far from there it may be.",
            "1.5": "Look at what Eq. 9 starts from: it adds the bell curve to the centre.",
            "3": "Most mutations stay close to their parent. This one does not.",
        },
        answer="0",
        why="The new x is drawn from a bell curve round the centre of the box, 3 wide. It is as likely to be "
        "near −3 as near 3.",
    )


def random_lab() -> Lab:
    def draw(best: Points, tau: float, centre: str) -> Parts:
        charts, kept = [], []
        for title, scope in SCOPES.items():
            move = mutated(EliteRandom, best, [best] * 3, tau, mutation_scope=scope, centre=centre)
            candidates, one = np.clip(move.candidate, -EDGE, EDGE), ~move.dice["mutates"].all(axis=1)
            chart = open_sea(title, EDGE + 0.4)
            chart.points(candidates[~one], label="x and y redrawn", size=2.5, opacity=0.8, **RANDOM)
            chart.points(candidates[one], label="one redrawn", size=2, opacity=0.7, colour=palette.BLUE)
            charts.append(
                cast(chart.points(move.pod.centre(), label="centre", marker="+", size=8), best=best)
            )
            kept.append(one.mean())
        return (
            *charts,
            f"By coordinate, **{percent(kept[0], 2)}** of the candidates keep one of the best whale's two "
            f"coordinates. By whole vector, **{percent(kept[1], 2)}** do.",
        )

    centres = {"The middle": "midpoint", "As printed": "half_width"}
    return Lab(draw, best=Point("The best whale", (3, 2)), tau=progress(), centre=Choice("Centre", centres))


@exercise(6, 2)
def check_redrawn(redrawn: Callable[..., Any]) -> Parts:
    taus = np.linspace(0, 1, 5)
    for dim in (30, 2):
        got = np.array([numbers(redrawn(dim, float(tau)), (), "Your result") for tau in taus])
        origin = np.zeros(dim)
        moves = (mutated(EliteRandom, origin, [origin] * 3, tau, 20_000) for tau in taus)
        counted = np.array([move.dice["mutates"].sum(axis=1).mean() for move in moves])
        chart = Chart(f"{dim} variables", x="progress τ", y="coordinates redrawn", xlim=(-0.03, 1.03))
        chart.scatter(taus, counted, label="counted", size=6, **RANDOM)
        chart.line(taus, got, label="yours", colour=palette.BLUE).scatter([0], [0], size=0)
        require(
            abs(got[-1] - 1) < 0.02,
            f"At τ = 1 you give {figure(got[-1], 2)}. Even then one coordinate is redrawn, and only one.",
            chart,
        )
        require(got[0] < 0.9 * dim, "That is too many: `|2u − 1|` is ½ on average, not 1.", chart)
        require(
            not np.allclose(got, 1 + dim * (1 - taus) / 2),
            "Nearly. You count the certain coordinate twice: only the *other* ones are left to chance.",
            chart,
        )
        require(
            np.allclose(got, counted, rtol=0.02),
            "That is not what a count of real candidates gives. An average need not be a whole number.",
            chart,
        )
    return (
        "Your formula matches a count of 20,000 real candidates at each τ, for 30 variables and for 2.",
        chart,
    )


def thirty_variables() -> Playground:
    """BWO with elite mutation on a bowl, paused where the pod is still wide enough to see each whale."""
    state: dict[str, Any] = dict.fromkeys(DIALS, 0) | {"elite_mutation": 1, "iterations": 60}
    state |= {"iteration": 4, "phase": "explore", "step_by": "phase"}
    bowl = hills("sphere", 30)
    return Playground(bowl, controls=("seed",), charts=(), tools=("step_by", "whale"), **state)


def predict_scope() -> Prediction:
    return Prediction(
        "On a bowl with 10 variables, elite mutation is run once by coordinate and once by whole vector. The "
        "equations and the budget are the same. How do the final costs compare?",
        {
            "Much the same": "It does look like a detail of notation.",
            "By coordinate halves them": "The gap is far wider than that.",
            "By coordinate cuts them to under a tenth": "Try it below.",
        },
        answer="By coordinate cuts them to under a tenth",
        why="By coordinate, a candidate can join one whale's good x to another's good y, or change a little "
        "of the best whale and keep the rest. By whole vector it can do neither.",
    )


@lru_cache(maxsize=64)
def results(landscape: str, dim: int, scope: str, seed: int) -> dict[str, Values]:
    """BWO, and BWO with one mutation or both, on equal budgets."""
    settings, problem = (
        read_settings({"elite_mutation": 1, "mutation_scope": scope}, 0),
        hills(landscape, dim),
    )

    def without(phases: tuple[str, ...]) -> Values:
        method = rewired(settings, lambda move: None if move.phase in phases else move)
        return mb.repeat(problem, method=method, max_evaluations=BUDGET, runs=RUNS, seed=seed).best

    return {name: without(phases) for name, phases in CONTENDERS.items()}


def scope_lab() -> Lab:
    colours = {"+ random": RANDOM["colour"], "+ Gaussian": palette.GREEN, "+ both": palette.VERMILION}

    def draw(scope: str, landscape: str, dim: int, seed: int) -> Parts:
        costs = results(landscape, dim, scope, seed)
        medians = ", ".join(f"**{figure(np.median(own), 2)}** ({name})" for name, own in costs.items())
        return strips(costs, colours, 1e-4, 1e3), f"The median costs are {medians}."

    return Lab(
        draw,
        scope=Choice("Mutate", SCOPES),
        landscape=Choice("Landscape", {"Bowl": "sphere", "Many minima": "rastrigin"}),
        dim=Slider.among("Variables", (2, 5, 10, 30), 10),
        seed=Button("Run again"),
    )
