"""Two unrelated problems of one name: RC16 of CEC2020, and the cooler of the paper's prose (Eqs. 22–28)."""

from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from ...arrays import Points, Values
from ...problem import Label
from .design import Design, Variable, best


def _cost(*x: Values) -> Values:
    x1, x2, x3, x4, x5, x6, x7, x8, x9, x10, x11, x12, _, x14 = x
    return (
        63098.88 * (x2 * x4 * x12 + x1 * x3 * x11)
        + 5441.5 * (x2**2 * x12 + x1**2 * x11)
        + 115055.5 * (x2**1.664 * x6 + x1**1.664 * x5)
        + 6172.27 * (x2**2 * x6 + x1**2 * x5)
        + 140.53 * x1 * x11
        + 281.29 * x3 * (x1 + x3 + x11)
        + 70.26 * x1**2
        + 14437 * x1**2 * x7 * x8**1.8812 * x10 * x12**0.3424 / (x9 * x14)
        + 20470.2 * x1**2 * x7**2.893 * x11**0.316
    )


def _limits(*x: Values) -> list[Values]:
    x1, x2, x3, x4, x5, x6, x7, x8, x9, x10, x11, x12, x13, x14 = x
    ratios = [
        1.524 / x7,
        1.524 / x8,
        0.07789 * x1 - 2 * x9 / x7,
        7.05305 * x1**2 * x10 / (x2 * x8 * x9 * x14),
        0.0833 * x14 / x13,
        47.136 * x2**0.333 * x12 / x10 + x13**2.1195 * (62.08 * x8**0.2 / (x10 * x12) - 1.333 * x8),
        0.04771 * x10 * x8**1.8812 * x12**0.3424,
        0.0488 * x9 * x7**1.893 * x11**0.316,
        0.0099 * x1 / x3,
        0.0193 * x2 / x4,
        0.0298 * x1 / x5,
        0.056 * x2 / x6,
        2 / x9,
        2 / x10,
        x12 / x11,
    ]
    return [ratio - 1 for ratio in ratios]


INLET, OUTLET = 10.0, -55.0  # °C
BOILING = np.array([-18.0, -40.0, -62.0])  # each stage's refrigerant, °C
HEAT_FLOW = 3 * 4186.8  # 3 kg/s times the specific heat, W/K
LATENT_HEAT = 232_600.0  # J/kg
TRANSFER = 1130.0  # W/(m² K)
# The paper gives no prices. These are illustrative: a year's cost for each √m², and for each kg/h.
AREA_PRICE = np.array([1200.0, 1200.0, 3600.0])
FLOW_PRICE = np.array([3.0, 5.0, 7.0])


class Stages(NamedTuple):
    """The last axis runs over the three stages."""

    entering: Points  # the liquid's temperature, °C
    leaving: Points
    boiling: Points  # the refrigerant's temperature, °C
    heat: Points  # removed, W
    area: Points  # of the exchanger, m²
    flow: Points  # of refrigerant, kg/h
    cost: Points  # a year


def cooler_stages(x: ArrayLike) -> Stages:
    """What each stage of `refrigeration_three_stage` does, for one design (T1, T2) or for rows of them."""
    between = np.asarray(x, dtype=float)
    end = np.ones_like(between[..., :1])
    entering = np.concatenate([INLET * end, between], axis=-1)
    leaving = np.concatenate([between, OUTLET * end], axis=-1)
    drop = np.maximum(entering - leaving, 0)  # a stage that is asked to warm the liquid does nothing
    heat = HEAT_FLOW * drop
    area = HEAT_FLOW / TRANSFER * np.log1p(drop / (leaving - BOILING))
    flow = 3600 / LATENT_HEAT * heat
    cost = AREA_PRICE * np.sqrt(area) + FLOW_PRICE * flow
    return Stages(entering, leaving, BOILING * end, heat, area, flow, cost)


def _cooler_cost(first: Values, second: Values) -> Values:
    return cooler_stages(np.stack([first, second], axis=-1)).cost.sum(axis=-1)


def _cooler_limits(first: Values, second: Values) -> list[Values]:
    return [second - first]


FORMS = {
    "refrigeration": Design(
        title="Industrial refrigeration",
        description="Problem RC16 of CEC2020. Its sources do not say what the 14 variables and 15 "
        "constraints stand for. Hardly any of the box is feasible, so a short run may find no design at all.",
        objective=Label("cost"),
        variables=tuple(Variable(f"x{j}", "", "", 0.001, 5) for j in range(1, 15)),
        cost=_cost,
        limits=_limits,
        limit_labels=(("", ""),) * 15,
        best=best(
            (
                0.001,
                0.001,
                0.001,
                0.001,
                0.001,
                0.001,
                1.524000000002,
                1.524000000002,
                5,
                2.000000000002,
                0.001,
                0.001,
                0.007293400780977,
                0.08755583170423,
            ),
            cost=0.03221300088396,
        ),
    ),
    "refrigeration_three_stage": Design(
        title="Three-stage cooler (illustrative prices)",
        description="Three exchangers cool a liquid from 10 °C to −55 °C: choose the two temperatures in "
        "between. The model is the one in the paper's prose, which gives no prices. Ours are illustrative, "
        "so no published cost compares with these.",
        objective=Label("cost", "yearly cost of exchangers and refrigerant"),
        variables=(
            # At the refrigerant's own temperature the area would be infinite.
            Variable("T1", "temperature after stage 1", "°C", -17.99, INLET),
            Variable("T2", "temperature after stage 2", "°C", -39.99, INLET),
        ),
        cost=_cooler_cost,
        limits=_cooler_limits,
        limit_labels=(("liquid never warms up", "°C"),),
        best=best((-14.93962055187, -37.93532464921), cost=85729.18507623),
    ),
}
