"""A coil spring for tension or compression (Eq. 20)."""

from ...arrays import Values
from ...problem import Label
from .design import Design, Variable, best


def _cost(wire: Values, coil: Values, turns: Values) -> Values:
    return (turns + 2) * coil * wire**2


def _shear(wire: Values, coil: Values) -> Values:
    return (4 * coil**2 - wire * coil) / (wire**3 * (coil - wire))


def _limits(wire: Values, coil: Values, turns: Values) -> list[Values]:
    return [
        1 - coil**3 * turns / (71785 * wire**4),
        _shear(wire, coil) / 12566 + 1 / (5108 * wire**2) - 1,
        1 - 140.45 * wire / (coil**2 * turns),
        (wire + coil) / 1.5 - 1,
    ]


def _limits_printed(wire: Values, coil: Values, turns: Values) -> list[Values]:
    shear = _shear(wire, coil)
    return [1 - shear / 12566, shear / 2566 + 1 / (5108 * wire**2) - 1, *_limits(wire, coil, turns)[2:]]


STANDARD = Design(
    title="Coil spring",
    description="Find the lightest coil spring that gives enough under load, bears the shear, "
    "does not surge, and fits its space.",
    objective=Label("weight", "proportional to the spring's weight"),
    variables=(
        Variable("d", "wire diameter", "in", 0.05, 2),
        Variable("D", "mean coil diameter", "in", 0.25, 1.3),
        Variable("N", "active coils", "", 2, 15),
    ),
    cost=_cost,
    limits=_limits,
    limit_labels=(
        ("enough deflection", ""),
        ("shear stress", ""),
        ("surge frequency", ""),
        ("outer diameter", ""),
    ),
    best=best((0.05168906108291, 0.3567177398014, 11.28896575165), cost=0.01266523278832),
)

FORMS = {
    "spring": STANDARD,
    "spring_printed": STANDARD.but(
        title="Coil spring, as printed",
        description="The spring with the paper's first two constraints as printed. One wants a shear term "
        "of at least 12566 and the other wants it below 2566, so no design is feasible.",
        limits=_limits_printed,
        limit_labels=(("misprinted deflection", ""), *STANDARD.limit_labels[1:]),
        best=None,
    ),
}
