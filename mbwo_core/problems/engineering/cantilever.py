"""A beam of five hollow square segments, clamped at one end and loaded at the other (Eq. 30)."""

from functools import partial

from ...arrays import Values
from ...problem import Label
from .design import Design, Variable, best


def _cost(*sides: Values, density: float = 0.0624) -> Values:
    return density * sum(sides[1:], sides[0])


def _limits(*sides: Values, moments: tuple[int, ...] = (61, 37, 19, 7, 1)) -> list[Values]:
    # Integrating the squared bending moment over the n-th segment from the tip gives n³ − (n − 1)³.
    sags = [moment / side**3 for moment, side in zip(moments, sides, strict=True)]
    return [sum(sags[1:], sags[0]) - 1]


STANDARD = Design(
    title="Cantilever beam",
    description="Five hollow square segments make a beam that is clamped at segment 1 and loaded at the tip. "
    "Find the lightest beam that does not sag too far.",
    objective=Label("weight", "weight of the beam"),
    variables=tuple(Variable(f"x{j}", f"side of segment {j}", "", 0.01, 100) for j in range(1, 6)),
    cost=_cost,
    limits=_limits,
    limit_labels=(("tip deflection", ""),),
    best=best(
        (6.016015894157, 5.309173857419, 4.494329573328, 3.501474970429, 2.152665329675), cost=1.339956360599
    ),
)

FORMS = {
    "cantilever": STANDARD,
    "cantilever_printed": STANDARD.but(
        title="Cantilever beam, as printed",
        description="The cantilever with the paper's 0.6224 for 0.0624, and its 60 and 27 for 61 and 37. "
        "Its optimum sags 9 % more than the standard model allows.",
        cost=partial(_cost, density=0.6224),
        limits=partial(_limits, moments=(60, 27, 19, 7, 1)),
        best=best(
            (5.95123263752, 4.874275314758, 4.464342594917, 3.478112497199, 2.13830235791),
            cost=13.01205958638,
        ),
    ),
}
