"""The game that opens the course: find a hidden optimum by clicking, then see how the whales do."""

from functools import lru_cache

import numpy as np

import mbwo_core as mb
from mbwo_core.arrays import Points, Values
from mbwo_core.study import palette

from . import Button, Chart, Lab, Parts
from .axis import figure
from .controls import Clicks
from .staging import EDGE, open_sea

BUDGET, LONG_BUDGET = 20, 1000
PODS = 100
SEAS = ("ackley", "crease", "rings", "deceptive", "himmelblau", "rastrigin")
WHALES = palette.METHODS["mbwo"]


@lru_cache(maxsize=8)
def hidden_sea(number: int) -> mb.Problem:
    """The same seas in the same order for everybody, so that a class can compare scores."""
    name, rng = SEAS[number % len(SEAS)], np.random.default_rng(number + 1)
    if name == "deceptive":  # its decoy lies at a fixed offset, which must stay in the box
        return mb.landscape(name, rng.uniform(2, 4, 2))
    return mb.landscape(name, rng.uniform(1.2, 4, 2) * rng.choice([-1, 1], 2))


@lru_cache(maxsize=8)
def pods(number: int) -> tuple[Points, Values, Values]:
    """Where one pod of four spends the budget, and the scores of many pods on that budget and a longer one."""
    sea = hidden_sea(number)
    steps = mb.trace(sea, population=4, max_evaluations=BUDGET, seed=number).steps
    tried = [step.candidate[np.isfinite(step.candidate_value)] for step in steps[1:]]
    short, long = (
        mb.repeat(sea, population=size, max_evaluations=budget, runs=PODS, seed=number).best
        for size, budget in ((4, BUDGET), (10, LONG_BUDGET))
    )
    return np.concatenate([steps[0].positions, *tried]), short, long


def _plot_progress(chart: Chart, costs: Values, who: str, colour: str, marker: str) -> None:
    count = np.arange(1, len(costs) + 1)
    chart.scatter(
        count, costs, colour=colour, marker=marker, size=3.5, opacity=0.7, label=f"{who}: each cost"
    )
    lowest = np.minimum.accumulate(costs)
    chart.line(count.repeat(2)[1:], lowest.repeat(2)[:-1], colour=colour, label=f"{who}: best so far")


def _chart_so_far(probes: Points, costs: Values) -> Chart:
    chart = open_sea(f"Click anywhere: {BUDGET - len(probes)} of {BUDGET} tries left")
    chart.points(probes, label="your tries, with their cost", colour=palette.BLUE, size=4.5)
    if not len(probes):
        return chart.text((0, 0.7), "The lowest point is somewhere here.", anchor="middle")
    # Where numbers would overlap, the newest try speaks first, and then the better ones.
    written: list[Points] = []
    for n in (len(costs) - 1, *np.argsort(costs)):
        if not any((np.abs(probes[n] - other) < (1.1, 0.4)).all() for other in written):
            written.append(probes[n])
            chart.text(probes[n], figure(costs[n]), anchor="end" if probes[n, 0] > EDGE - 1.5 else "start")
    return chart.points(probes[costs.argmin()], label="your best", colour=palette.GREEN, size=8, hollow=True)


def game() -> Lab:
    def draw(probes: Points, number: int) -> Parts:
        sea, spent = hidden_sea(number), len(probes)
        costs = sea.cost(probes)
        top = float(sea.cost(np.random.default_rng(0).uniform(-EDGE, EDGE, (500, 2))).max())
        ylim = (0, max(1.1 * top, 1.05 * costs.max(initial=0)))
        progress = Chart(
            "Lower is better",
            x="try",
            y="cost",
            xlim=(0, BUDGET + 0.5),
            ylim=ylim,
            xticks=(1, 5, 10, 15, 20),
            equal=True,
        )
        _plot_progress(progress, costs, "you", palette.BLUE, "o")
        if spent < BUDGET:
            told = (
                f"Try {spent} cost **{figure(costs[-1])}**. Your best is **{figure(costs.min())}**."
                if spent
                else "The lowest cost is 0. With a keyboard: Tab to the map, aim with the arrows, press Enter."
            )
            return _chart_so_far(probes, costs).handle("probes"), progress, told

        tried, short, long = pods(number)
        revealed = Chart.over(sea, f"The sea floor: {sea.title.lower()}", optimum=False).handle("probes")
        revealed.points(tried, label="four whales' tries", colour=WHALES, marker="^")
        revealed.points(probes, label="your tries", colour=palette.BLUE, size=4.5)
        revealed.points(
            [sea.optimum.x, *sea.optimum.others] if sea.optimum else [], label="optimum", marker="*", size=6
        )
        _plot_progress(progress, sea.cost(tried), "whales", WHALES, "^")
        best = costs.min()
        told = (
            f"You reached **{figure(best)}**. Four whales with the same {BUDGET} tries reached "
            f"**{figure(sea.cost(tried).min())}**. Luck counts, so {PODS} more pods had a go: you beat "
            f"**{(best < short).sum()}** of them. Against {PODS} pods of ten with {LONG_BUDGET:,} tries each, "
            f"you beat **{(best < long).sum()}**."
        )
        return revealed, progress, told

    return Lab(draw, probes=Clicks("The hidden sea", BUDGET), number=Button("New sea", clears="probes"))
