"""A gearbox with one pair of gears on two shafts (Eq. 21). Lengths are in centimetres."""

from functools import partial

import numpy as np

from ...arrays import Values
from ...problem import Label
from .design import Design, Variable, best


def _cost(*design: Values, cube_weight: float = 7.4777) -> Values:
    b, m, z, l1, l2, d1, d2 = design
    gears = 0.7854 * b * m**2 * (3.3333 * z**2 + 14.9334 * z - 43.0934) - 1.508 * b * (d1**2 + d2**2)
    return gears + cube_weight * (d1**3 + d2**3) + 0.7854 * (l1 * d1**2 + l2 * d2**2)


def _limits(*design: Values, torsion: float = 16.9e6) -> list[Values]:
    b, m, z, l1, l2, d1, d2 = design
    pinion = m * z
    return [
        27 / (b * m**2 * z) - 1,
        397.5 / (b * pinion**2) - 1,
        1.93 * l1**3 / (pinion * d1**4) - 1,
        1.93 * l2**3 / (pinion * d2**4) - 1,
        np.sqrt((745 * l1 / pinion) ** 2 + torsion) / (110 * d1**3) - 1,
        np.sqrt((745 * l2 / pinion) ** 2 + 157.5e6) / (85 * d2**3) - 1,
        pinion / 40 - 1,
        5 * m / b - 1,
        b / (12 * m) - 1,
        (1.5 * d1 + 1.9) / l1 - 1,
        (1.1 * d2 + 1.9) / l2 - 1,
    ]


def _limits_printed(*design: Values) -> list[Values]:
    b, m, z, _, l2, _, d2 = design
    limits = _limits(*design)
    limits[1] = 397.5 / (b * m**2 * z) - 1
    limits[3] = 1.93 * l2**3 * m * z * d2**4 - 1
    return limits


_MEANINGS = (
    *("tooth bending stress", "tooth surface stress", "shaft 1 deflection", "shaft 2 deflection"),
    *("shaft 1 stress", "shaft 2 stress", "pinion size", "face wide enough", "face not too wide"),
    *("shaft 1 long enough", "shaft 2 long enough"),
)

STANDARD = Design(
    title="Speed reducer",
    description="A gearbox has one pair of gears on two shafts. "
    "Find the lightest one whose teeth and shafts bear the load.",
    objective=Label("weight", "weight of the gearbox"),
    variables=(
        Variable("b", "face width", "cm", 2.6, 3.6),
        Variable("m", "tooth module", "cm", 0.7, 0.8),
        Variable("z", "teeth on the pinion", "", 17, 28, step=1),
        Variable("l1", "length of shaft 1", "cm", 7.3, 8.3),
        Variable("l2", "length of shaft 2", "cm", 7.8, 8.3),
        Variable("d1", "diameter of shaft 1", "cm", 2.9, 3.9),
        Variable("d2", "diameter of shaft 2", "cm", 5.0, 5.5),
    ),
    cost=_cost,
    limits=_limits,
    limit_labels=tuple((meaning, "") for meaning in _MEANINGS),
    best=best((3.500000000007, 0.7, 17, 7.3, 7.8, 3.3502146661, 5.286683229763), cost=2996.348164969),
)

FORMS = {
    "speed_reducer": STANDARD,
    "speed_reducer_wide": STANDARD.but(
        title="Speed reducer, wider box",
        description="The speed reducer with shaft 2 allowed down to 7.3 cm. "
        "Its optimum lies outside the paper's bounds.",
        variables=STANDARD.variables_with(l2={"low": 7.3}),
        best=best(
            (3.500000000007, 0.7, 17, 7.3, 7.715319911498, 3.3502146661, 5.286654464986), cost=2994.471066147
        ),
    ),
    "speed_reducer_cec2020": STANDARD.but(
        title="Speed reducer, CEC2020 code",
        description="The speed reducer as problem RC15 of CEC2020 is coded: shaft 2 down to 7.3 cm, "
        "two constants slightly changed, and a number of teeth that need not be whole.",
        variables=STANDARD.variables_with(l2={"low": 7.3}, z={"step": 0}),
        cost=partial(_cost, cube_weight=7.477),
        limits=partial(_limits, torsion=16.91e6),
        best=best(
            (3.500000000007, 0.7, 17, 7.3, 7.715319911498, 3.350540949109, 5.286654464986),
            cost=2994.424465757,
        ),
    ),
    "speed_reducer_printed": STANDARD.but(
        title="Speed reducer, as printed",
        description="The speed reducer with a square missing from g2 and a fraction bar from g4, as in the "
        "paper. Either slip alone leaves no feasible design.",
        limits=_limits_printed,
        best=None,
    ),
}
