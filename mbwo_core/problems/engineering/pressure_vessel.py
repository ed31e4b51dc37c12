"""A cylinder closed by two hemispheres (Eq. 29). Lengths are in inches."""

import numpy as np

from ...arrays import Values
from ...problem import Label
from .design import Design, Variable, best

VOLUME = 1_296_000.0  # in³, which is 750 ft³
PLATE = 0.0625  # plates are sold in sixteenths of an inch


def _cost(shell: Values, head: Values, radius: Values, length: Values) -> Values:
    plates = 0.6224 * shell * radius * length + 1.7781 * head * radius**2
    return plates + 3.1661 * shell**2 * length + 19.84 * shell**2 * radius


def _limits(shell: Values, head: Values, radius: Values, length: Values) -> list[Values]:
    return [
        0.0193 * radius - shell,
        0.00954 * radius - head,
        VOLUME - np.pi * radius**2 * length - 4 / 3 * np.pi * radius**3,
        length - 240,
    ]


STANDARD = Design(
    title="Pressure vessel",
    description="A cylinder with two round heads must hold 750 ft³ under pressure. "
    "Find the one that costs least in material, forming and welding.",
    objective=Label("cost", "cost of material, forming and welding"),
    variables=(
        Variable("Ts", "shell thickness", "in", 0, 100),
        Variable("Th", "head thickness", "in", 0, 100),
        Variable("R", "inner radius", "in", 10, 200),
        Variable("L", "cylinder length", "in", 10, 200),
    ),
    cost=_cost,
    limits=_limits,
    limit_labels=(
        ("shell thick enough", "in"),
        ("heads thick enough", "in"),
        ("enough volume", "in³"),
        ("length limit", "in"),
    ),
    best=best((0.7781686413777, 0.3846491626292, 40.31961872415, 200), cost=5885.332773616),
)

_PLATES = {"low": PLATE, "high": 99 * PLATE, "step": PLATE}

FORMS = {
    "pressure_vessel": STANDARD,
    "pressure_vessel_discrete": STANDARD.but(
        title="Pressure vessel, stock plates",
        description="The pressure vessel with both thicknesses in steps of 1/16 in, as plates are sold.",
        variables=STANDARD.variables_with(Ts=_PLATES, Th=_PLATES),
        best=best((0.8125, 0.4375, 42.09844559577, 176.6365958442), cost=6059.714335048),
    ),
}
