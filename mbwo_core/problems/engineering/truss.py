"""Three bars that meet at one loaded joint (Eq. 19)."""

from ...arrays import Values
from ...problem import Label
from .design import Design, Variable, best

HEIGHT = 100.0  # cm
LOAD = 2.0  # kN
MAX_STRESS = 2.0  # kN/cm²
ROOT2 = 2**0.5


def _cost(outer: Values, middle: Values) -> Values:
    return HEIGHT * (2 * ROOT2 * outer + middle)


def _limits(outer: Values, middle: Values) -> list[Values]:
    stiffness = ROOT2 * outer**2 + 2 * outer * middle
    return [
        LOAD * (ROOT2 * outer + middle) / stiffness - MAX_STRESS,
        LOAD * middle / stiffness - MAX_STRESS,
        LOAD / (outer + ROOT2 * middle) - MAX_STRESS,
    ]


def _limits_printed(outer: Values, middle: Values) -> list[Values]:
    return [*_limits(outer, middle)[:2], LOAD * middle / (outer + ROOT2 * middle) - MAX_STRESS]


STANDARD = Design(
    title="Three-bar truss",
    description="Three bars hold a load of 2 kN at one joint, and the outer two are alike. "
    "Use as little material as the stresses allow.",
    objective=Label("volume", "volume of the bars", "cm³"),
    variables=(
        Variable("A1", "section of each outer bar", "cm²", 0, 1),
        Variable("A2", "section of the middle bar", "cm²", 0, 1),
    ),
    cost=_cost,
    limits=_limits,
    limit_labels=(
        ("outer bar in tension", "kN/cm²"),
        ("outer bar in compression", "kN/cm²"),
        ("middle bar stress", "kN/cm²"),
    ),
    best=best((0.7886751345956, 0.4082482904643), cost=263.8958433765),
)

FORMS = {
    "three_bar_truss": STANDARD,
    "three_bar_truss_printed": STANDARD.but(
        title="Three-bar truss, as printed",
        description="The truss with the paper's extra factor A2 in the middle bar's stress. "
        "That limit has room to spare, so the optimum stays where it is.",
        limits=_limits_printed,
    ),
}
