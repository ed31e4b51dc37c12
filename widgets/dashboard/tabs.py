"""The five views. Each is imported and built when it is first opened."""

from collections.abc import Callable
from functools import partial
from typing import Any, NamedTuple

import mbwo_core as mb
from mbwo_core.settings import DIALS

from ..player import Playground, Race

PROBLEMS = {
    **{name: name for name in mb.LANDSCAPES},
    "three_bar_truss": ("Three-bar truss", partial(mb.engineering, "three_bar_truss")),
}


class Tab(NamedTuple):
    title: str
    hint: str
    build: Callable[[], Any]
    #: Whether it plays runs on a landscape, and so can take a formula.
    plays: bool = False


def _playground() -> Playground:
    return Playground(problems=PROBLEMS)


def _step() -> Playground:
    controls = ("problem", "optimum", *DIALS, "population", "seed", "reading")
    few = {"population": 12, "iterations": 30, "trails": False}
    return Playground("sphere", problems=PROBLEMS, controls=controls, iteration=1, whale=1, **few)


def _race() -> Race:
    return Race(problems=PROBLEMS)


def _design() -> Any:
    from ..design import Designer

    return Designer()


def _results() -> Any:
    from ..results import Results

    return Results()


TABS = {
    "playground": Tab("Playground", "Turn the three dials from BWO to mBWO", _playground, plays=True),
    "step": Tab("One step", "One whale's move, with its equation and its numbers", _step, plays=True),
    "race": Tab("Race", "Any two methods, side by side", _race, plays=True),
    "design": Tab("Design", "Design a beam or a spring by hand, then let the whales try", _design),
    "results": Tab("Results", "The stored studies: curves, boxes, tests and the paper's claims", _results),
}
FIRST = "playground"
