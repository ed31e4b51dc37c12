"""The design problems by name."""

from ... import checks
from ...problem import Problem
from . import (
    batch_plant,
    cantilever,
    pressure_vessel,
    refrigeration,
    scheduling,
    speed_reducer,
    spring,
    truss,
    welded_beam,
)

_GROUPS = (
    welded_beam.FORMS,
    truss.FORMS,
    spring.FORMS,
    speed_reducer.FORMS,
    refrigeration.FORMS,
    pressure_vessel.FORMS,
    cantilever.FORMS,
    batch_plant.FORMS | scheduling.FORMS,
)

DESIGNS = {name: design for group in _GROUPS for name, design in group.items()}
#: Each of the paper's problems, with the names of its forms: the standard one first.
FAMILIES = {next(iter(group)): tuple(group) for group in _GROUPS}
#: The paper's eight problems, in its order.
ENGINEERING = tuple(FAMILIES)
#: Those and their variants. A name that ends in `_printed` keeps the paper's misprints.
ENGINEERING_ALL = tuple(DESIGNS)


def engineering(name: str) -> Problem:
    """A constrained design problem from `ENGINEERING_ALL`. Its `optimum` is None if nothing is feasible.

    >>> truss = engineering("three_bar_truss")
    >>> round(truss.cost([0.8, 0.4]), 2), float(truss.violation([0.8, 0.4]))
    (266.27, 0.0)
    """
    name = checks.choice("engineering problem", name, DESIGNS)
    return DESIGNS[name].problem(name)
