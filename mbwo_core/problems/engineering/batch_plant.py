"""Sizing a plant in which two products pass through three stages: RC14 of CEC2020."""

from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from ...arrays import Points, Values
from ...problem import Label
from .design import Design, Variable, best

HORIZON = 6000.0  # h
DEMAND = np.array([40_000.0, 20_000.0])  # kg of each product
# One row for each product, one column for each stage.
LITRES_PER_KG = np.array([[2.0, 3.0, 4.0], [4.0, 6.0, 3.0]])
PROCESSING = np.array([[8.0, 20.0, 8.0], [16.0, 4.0, 4.0]])  # h


class Needs(NamedTuple):
    """The first axis is the product and the second the stage. Any further one runs over designs."""

    hours: Points  # (2,): to meet each product's demand
    litres: Points  # (2, 3): for one batch
    lag: Points  # (2, 3): hours by which a stage falls behind the product's cycle, if positive


def plant_needs(x: ArrayLike) -> Needs:
    """What a design of `batch_plant` or `batch_plant_classic` asks of the plant. N1 to N3 must be whole."""
    design = np.asarray(x, dtype=float).T
    vessels, cycle, batch = design[:3], design[6:8], design[8:]
    each = (..., *[None] * (design.ndim - 1))
    return Needs(
        DEMAND[each] * cycle / batch,
        LITRES_PER_KG[each] * batch[:, None],
        PROCESSING[each] - vessels * cycle[:, None],
    )


def _cost(*design: Values) -> Values:
    return 250 * (np.array(design[:3]) * np.array(design[3:6]) ** 0.6).sum(axis=0)


def _limits(*design: Values) -> list[Values]:
    (hours, litres, lag), volume = plant_needs(np.array(design).T), np.array(design[3:6])
    return [hours[0] + hours[1] - HORIZON, *(litres[0] + litres[1] - volume), *lag[0], *lag[1]]


def _limits_classic(*design: Values) -> list[Values]:
    (hours, litres, lag), volume = plant_needs(np.array(design).T), np.array(design[3:6])
    return [hours[0] + hours[1] - HORIZON, *(litres[0] - volume), *(litres[1] - volume), *lag[0], *lag[1]]


_STAGES, _PRODUCTS = (1, 2, 3), (1, 2)
_IN_TIME = ("demand met in 6000 h", "h")
_PACE = tuple((f"stage {j} pace, product {i}", "h") for i in _PRODUCTS for j in _STAGES)

STANDARD = Design(
    title="Batch plant",
    description="Two products pass through three stages. Choose the number and size of the vessels that "
    "meet demand in 6000 h for the least investment. This is problem RC14 of CEC2020 as coded: "
    "a vessel must hold a batch of both products.",
    objective=Label("cost", "investment in vessels"),
    variables=(
        *(Variable(f"N{j}", f"vessels in stage {j}", "", 1, 3, step=1) for j in _STAGES),
        *(Variable(f"V{j}", f"vessel volume in stage {j}", "litres", 250, 2500) for j in _STAGES),
        Variable("T1", "cycle time of product 1", "h", 6, 20),
        Variable("T2", "cycle time of product 2", "h", 4, 16),
        Variable("B1", "batch size of product 1", "kg", 40, 700),
        Variable("B2", "batch size of product 2", "kg", 10, 450),
    ),
    cost=_cost,
    limits=_limits,
    limit_labels=(_IN_TIME, *((f"stage {j} holds both", "litres") for j in _STAGES), *_PACE),
    best=best(
        (1, 1, 1, 963.1194195645, 1444.679129347, 1309.824056894, 20, 16, 234.9937968878, 123.2829564467),
        cost=53638.94272195,
    ),
)

FORMS = {
    "batch_plant": STANDARD,
    "batch_plant_classic": STANDARD.but(
        title="Batch plant, classic",
        description="The batch plant as the CEC2020 report prints it. The products are made at different "
        "times, so a vessel need only hold a batch of either one.",
        variables=STANDARD.variables_with(T1={"low": 20 / 3}, T2={"low": 16 / 3}),
        limits=_limits_classic,
        limit_labels=(
            _IN_TIME,
            *((f"stage {j} holds product {i}", "litres") for i in _PRODUCTS for j in _STAGES),
            *_PACE,
        ),
        best=best((1, 1, 1, 480, 720, 960, 20, 16, 240, 120), cost=38499.46511673),
    ),
}
