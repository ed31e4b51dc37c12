"""Turn a trace into the few flat arrays that js/run.js plays."""

from functools import cache
from itertools import cycle
from typing import Any

import numpy as np

from mbwo_core import Trace
from mbwo_core.recording.forecast import forecasts
from mbwo_core.style import palette

from .beluga import EYE, has_bodies, outline
from .space.plane import Plane
from .space.table import Table, sources

#: For phases that the palette does not name, in turn.
SPARE_STYLES = (
    *list(palette.PHASES.values())[2:],
    (palette.BLUE, "D"),
    (palette.VERMILION, "s"),
    (palette.GREEN, "^"),
    (palette.PURPLE, "o"),
)


def phases_of(trace: Trace) -> list[dict[str, Any]]:
    """Each phase's name, words, colour and marker. Those of the method come first, used or not."""
    sentences = {"start": "", **trace.method.phases, **trace.phases}
    taken = {palette.PHASES[name] for name in sentences if name in palette.PHASES}
    spare = cycle([style for style in SPARE_STYLES if style not in taken])
    sentences["start"] = sentences["start"].replace("agents", trace.method.agents[1])
    # Where a phase only announces, an agent carries the mark of its move to come. A body starts with none.
    unmarked = {step.phase for step in trace.steps if step.numbers} | (
        {"start"} if has_bodies(trace) else set()
    )
    phases = []
    for name, sentence in sentences.items():
        colour, marker = palette.PHASES.get(name) or next(spare)
        title = str(name).replace("_", " ").replace("gaussian", "Gaussian")
        phases.append(
            {"name": name, "title": title, "sentence": sentence, "colour": colour, "marker": marker}
            | {"marked": name not in unmarked}
        )
    return phases


def colours_of(traces: tuple[Trace, ...]) -> list[str]:
    """A chart colour for each run: its method's own if it has one, and never the same twice."""
    colours: list[str] = []
    for trace in reversed(traces):
        choices = (palette.METHODS.get(trace.method.name), *palette.SERIES)
        colours.insert(0, next(colour for colour in choices if colour and colour not in colours))
    return colours


def infeasible(trace: Trace, points: np.ndarray) -> np.ndarray:
    """Which of these points break a constraint by more than the run tolerates."""
    with np.errstate(all="ignore"):
        return trace.problem.violation(points) > trace.method.options.get("tolerance", 0)


@cache
def _bits(*numbers: int) -> int:
    return sum(1 << n for n in numbers)


def _beside(places: np.ndarray, values: np.ndarray) -> np.ndarray:
    """Rows of (x, y, value). Filling columns is several times quicker than stacking rows so short."""
    rows = np.empty((len(values), 3))
    rows[:, 0], rows[:, 1], rows[:, 2] = places[:, 0], places[:, 1], values
    return rows


def pack(trace: Trace) -> dict[str, Any]:
    """Points travel as (x, y, value). Of each step's agents, only those that have changed do.

    With more than two variables, x is the point's number in a `Table`, and the browser picks the two to show.
    """
    steps, phases, problem = trace.steps, phases_of(trace), trace.problem
    table = Table(problem) if problem.dim > 2 else None

    def flat(points: np.ndarray) -> np.ndarray:
        if table:  # in blocks, since each point of a block becomes an object
            return table.flat(np.array_split(points, len(points) // 1000 + 1))
        return Plane(problem).flat(points)

    joined, sizes = trace.joined, trace.joined["size"]
    agents = _beside(flat(joined["positions"]), joined["values"])
    before = np.repeat(np.append(0, sizes[:-1]), sizes)
    rows = np.arange(len(agents))
    new = rows - np.repeat(np.cumsum(sizes) - sizes, sizes) >= before
    differs = agents != agents.take(rows - before, axis=0)
    changed = new | differs[:, 0] | differs[:, 1] | differs[:, 2]
    kept, number = joined["kept"], {phase["name"]: k for k, phase in enumerate(phases)}
    foretold = forecasts(steps)
    roles = [own.roles for own in foretold.values()]
    candidates = flat(joined["candidate"])
    arrays: dict[str, tuple[Any, str]] = {
        "iteration": ([step.iteration for step in steps], "<u4"),
        "phase": ([number[step.phase] for step in steps], "<u4"),
        "size": (sizes, "<u4"),
        "tried": (joined["tried"], "<u4"),
        "equations": ([_bits(*set(trace.equations(step))) for step in steps], "<u4"),
        "described": ([step.described for step in steps], "u1"),
        "changed": (np.packbits(changed, bitorder="little"), "u1"),
        "agents": (agents.compress(changed, axis=0), "<f8"),
        "who": (joined["who"], "<u4"),
        "kept": (kept, "u1"),
        "candidates": (_beside(candidates, joined["candidate_value"]), "<f8"),
        "origins": (_beside(flat(joined["origin"]), joined["origin_value"]).compress(kept, axis=0), "<f8"),
        "roles": (np.concatenate(roles) if roles else [], "u1"),
        "best": (_beside(flat(trace.best), trace.history), "<f8"),
        "evaluations": (trace.evaluations, "<f8"),
        "diversity": (trace.diversity, "<f8"),
    }
    if table:
        copied, copying = sources(trace)
        altered = np.concatenate([step.candidate != own for step, own in zip(steps, copied, strict=True)])
        phases = [phase | {"copies": phase["name"] in copying} for phase in phases]
        arrays["sources"] = table.flat(copied)[:, 0], "<u4"
        arrays["altered"] = np.packbits(altered, axis=1, bitorder="little"), "u1"
    if problem.constrained:
        shown = np.concatenate([agents[changed, :2], candidates])
        points = table.points[shown[:, 0].astype(int)] if table else shown[:, : problem.dim]
        arrays["infeasible"] = infeasible(trace, points), "u1"
    return {
        "dim": problem.dim,
        "table": table and table.packed(),
        "phases": phases,
        "nouns": trace.method.agents,
        "forecasts": {str(index): own.sentence for index, own in foretold.items()},
        "cast": next((own.phases for own in foretold.values()), ()),
        "body": {"outline": outline().tolist(), "eye": EYE} if has_bodies(trace) else None,
        "constrained": trace.problem.constrained,
        **{name: np.asarray(values, dtype).tobytes() for name, (values, dtype) in arrays.items()},
    }
