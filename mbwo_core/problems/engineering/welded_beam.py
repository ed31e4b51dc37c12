"""A bar welded to a wall, with a load at its tip (Eq. 18). Lengths are in inches."""

from functools import partial

import numpy as np

from ...arrays import Values
from ...problem import Label
from .design import Design, Variable, best

LOAD = 6000.0  # P, lb
OVERHANG = 14.0  # L, in
YOUNG = 30e6  # E, psi
RIGIDITY = 12e6  # G, psi
MAX_SHEAR, MAX_BENDING, MAX_DEFLECTION = 13600.0, 30000.0, 0.25


def _cost(h: Values, length: Values, t: Values, b: Values) -> Values:
    return 1.10471 * h**2 * length + 0.04811 * t * b * (OVERHANG + length)


def _shear(h: Values, length: Values, t: Values, direct: Values, gyration: Values) -> Values:
    """τ, from the direct shear and the twist. The welds' polar moment J is 2√2 h l × `gyration`."""
    radius = np.sqrt(length**2 + (h + t) ** 2) / 2
    twist = LOAD * (OVERHANG + length / 2) * radius / (2 * 2**0.5 * h * length * gyration)
    return np.sqrt(direct**2 + direct * twist * length / radius + twist**2)


def _buckling_load(t: Values, stiffness: Values) -> Values:
    relief = 1 - t / (2 * OVERHANG) * (YOUNG / (4 * RIGIDITY)) ** 0.5
    return 4.013 * YOUNG / OVERHANG**2 * np.sqrt(stiffness) * relief


def _limits(h: Values, length: Values, t: Values, b: Values, divisor: float = 12) -> list[Values]:
    shear = _shear(h, length, t, LOAD / (2**0.5 * h * length), length**2 / divisor + (h + t) ** 2 / 4)
    return [
        shear - MAX_SHEAR,
        6 * LOAD * OVERHANG / (b * t**2) - MAX_BENDING,
        h - b,
        0.10471 * h**2 + 0.04811 * t * b * (OVERHANG + length) - 5,
        0.125 - h,
        4 * LOAD * OVERHANG**3 / (YOUNG * b * t**3) - MAX_DEFLECTION,
        LOAD - _buckling_load(t, t**2 * b**6 / 36),
    ]


def _limits_cec2020(h: Values, length: Values, t: Values, b: Values) -> list[Values]:
    deflection = 6 * LOAD * OVERHANG**3 / (YOUNG * b * t**2)
    return [
        *_limits(h, length, t, b, divisor=4)[:3],
        deflection - MAX_DEFLECTION,
        LOAD - _buckling_load(t, t**2 * b**6 / 30),
    ]


def _limits_printed(h: Values, length: Values, t: Values, b: Values) -> list[Values]:
    _, bending, weld, price, _, deflection, _ = _limits(h, length, t, b)
    shear = _shear(h, length, t, LOAD / np.sqrt(2 * h * length), length**2 / 12 + (h + length) ** 2 / 4)
    return [shear - MAX_SHEAR, bending, weld, price, deflection, LOAD - _buckling_load(t, t**2 * b**5 / 36)]


_LABELS = (
    ("weld shear stress", "psi"),
    ("bending stress", "psi"),
    ("weld no thicker than bar", "in"),
    ("cap on material cost", ""),
    ("smallest weld", "in"),
    ("tip deflection", "in"),
    ("buckling", "lb"),
)

STANDARD = Design(
    title="Welded beam",
    description="A bar is welded to a wall and carries 6000 lb at its tip, 14 in away. "
    "Find the cheapest weld and bar that do not shear, bend, sag or buckle.",
    objective=Label("cost", "cost of weld and bar"),
    variables=(
        Variable("h", "weld size", "in", 0.1, 2),
        Variable("l", "weld length", "in", 0.1, 10),
        Variable("t", "bar depth", "in", 0.1, 10),
        Variable("b", "bar thickness", "in", 0.1, 2),
    ),
    cost=_cost,
    limits=_limits,
    limit_labels=_LABELS,
    best=best((0.2057296397859, 3.47048866564, 9.036623910367, 0.2057296397863), cost=1.724852308597),
)

FORMS = {
    "welded_beam": STANDARD,
    "welded_beam_j4": STANDARD.but(
        title="Welded beam, stiffer weld",
        description="The welded beam with l²/4 for l²/12 in the welds' polar moment. That flatters the weld: "
        "this optimum is 725 psi over the standard shear limit.",
        limits=partial(_limits, divisor=4),
        best=best((0.2057296397859, 3.253120040755, 9.036623910367, 0.2057296397863), cost=1.695247164904),
    ),
    "welded_beam_cec2020": STANDARD.but(
        title="Welded beam, CEC2020 code",
        description="The welded beam as problem RC19 of CEC2020 is coded: a stiffer weld, a higher buckling "
        "load, another deflection formula and five constraints. Its optimum fails the standard model.",
        variables=STANDARD.variables_with(h={"low": 0.125}),
        limits=_limits_cec2020,
        limit_labels=_LABELS[:3] + _LABELS[5:],
        best=best((0.1988323072241, 3.337365298657, 9.19202432249, 0.1988323072245), cost=1.67021772628),
    ),
    "welded_beam_printed": STANDARD.but(
        title="Welded beam, as printed",
        description="The welded beam with the paper's misprints in the shear and the buckling load, and "
        "with no smallest weld. Its optimum would buckle at 3484 lb in the standard model.",
        limits=_limits_printed,
        limit_labels=_LABELS[:4] + _LABELS[5:],
        best=best((0.1517980422845, 7.484286983233, 10, 0.1680000000005), cost=1.926979024788),
    ),
}
