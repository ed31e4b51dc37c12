"""What the lessons on BWO's moves share: a posed pod, a map to pose it on, and a small experiment."""

import inspect
from collections.abc import Callable, Mapping
from typing import Any, TypeVar

import numpy as np

import mbwo_core as mb
from mbwo_core.arrays import Points, Values
from mbwo_core.moves import Move
from mbwo_core.pod import Pod
from mbwo_core.settings import read_settings
from mbwo_core.style import palette
from mbwo_core.style.numbers import figure

from ...parts.chart.chart import Chart
from ...parts.controls import Choice, Slider

M = TypeVar("M", bound=Move)

EDGE = 5.0  # of the landscapes' box
RUNS, ITERATIONS = 30, 100
TAUS = np.linspace(0, 1, 101)
#: Evenly spread values of B0. A share of these is a probability, with no luck in it.
EVERY_B0 = (np.arange(4000) + 0.5) / 4000
_CAST: dict[str, dict[str, Any]] = {
    "whale": {"marker": "o", "size": 7},
    "partner": {"marker": "s", "size": 7, "colour": palette.GREEN},
    "best": {"marker": "*", "size": 7, "colour": palette.VERMILION},
}


def posed(
    kind: type[M],
    whale: Points,
    partner: Points,
    best: Points | None = None,
    *,
    tau: float = 0,
    count: int = 400,
) -> M:
    """BWO's own move, rolled `count` times for one whale of a pod of 30, always with the same partner."""
    x = np.array([whale, partner, *[partner if best is None else best] * 28])
    costs, box = -np.arange(30.0), np.full(2, EDGE)
    pod = Pod(x[None], costs[None], np.array([[tau]]), -box, box, read_settings({}, dials=0))
    first = np.zeros(count, dtype=np.intp)
    return kind(pod, first, np.random.default_rng(0)).replay(slice(None), partner=1)


def open_sea(title: str, reach: float = EDGE) -> Chart:
    """An empty map, for a move that does not look at the cost."""
    ticks = (-10, -5, 0, 5, 10)
    return Chart(
        title,
        x="x",
        y="y",
        xlim=(-reach, reach),
        ylim=(-reach, reach),
        xticks=ticks,
        yticks=ticks,
        equal=True,
    )


def cast(chart: Chart, **whales: Points) -> Chart:
    """Mark the whale, its partner or the best whale, each of which can be dragged."""
    for name, place in whales.items():
        chart.points(place, label=name, **_CAST[name]).handle(name)
    return chart


def progress(value: float = 0.0) -> Slider:
    return Slider("Progress τ", 0, 1, value, step=0.01, ticks={0: "start", 0.5: "halfway", 1: "end"})


def share_chart(title: str, top: float, y: str = "% of the whales") -> Chart:
    return Chart(title, x="progress τ", y=y, xlim=(0, 1), ylim=(0, top))


def until(tau: float, chart: Chart) -> np.ndarray:
    """Which of `TAUS` have passed. While none has, the chart says how to fill it."""
    if tau == 0 and chart.y.limits:
        chart.text((0.5, chart.y.limits[1] / 2), "Drag τ to fill this in.", anchor="middle")
    return tau + 1e-9 >= TAUS


def spread_gap(one: np.ndarray, other: np.ndarray) -> float:
    """How differently two samples are spread, from 0 to 1: the Kolmogorov–Smirnov statistic."""
    both = np.append(one, other)
    below = [np.searchsorted(np.sort(own, axis=None), both, side="right") / own.size for own in (one, other)]
    return float(np.abs(below[0] - below[1]).max())


def gives(shape: tuple[int, ...], function: Callable[..., Any], *arguments: np.ndarray) -> bool:
    """Whether a student's function copes with these arrays. If not, a check can hand it one row at a time."""
    try:
        return np.shape(inspect.unwrap(function)(*map(np.copy, arguments))) == shape
    except (Exception, SystemExit):
        return False


def landscapes(first: str) -> Choice:
    names = ("sphere", "rastrigin", "ackley", "deceptive")
    return Choice("Landscape", {mb.landscape(name).title: name for name in names}, first)


def final_costs(landscape: str, seed: int, **options: Any) -> Values:
    """The best cost of each of thirty runs of BWO."""
    problem = mb.landscape(landscape)
    return mb.repeat(problem, method="bwo", iterations=ITERATIONS, runs=RUNS, seed=seed, options=options).best


def compared(groups: Mapping[str, Values], colour: str) -> tuple[Chart, str]:
    """BWO's runs beside those of an altered BWO, which are drawn in `colour`."""
    title = f"{RUNS} runs of {ITERATIONS} iterations each"
    chart = Chart(title, x="best cost found (left is better)", xlog=True, xlim=(1e-4, 10))
    floored = {name: np.maximum(costs, 1e-4) for name, costs in groups.items()}
    chart.strips(floored, colour={name: colour for name in groups if name != "BWO"})
    medians = " and ".join(f"**{figure(np.median(costs), 2)}** ({name})" for name, costs in groups.items())
    return chart, f"The median costs are {medians}."
