"""Scheduling orders on a two-stage plant, as the paper's prose describes it (Eqs. 31–44).

The paper gives no instance, so this one is illustrative. A design is ten random keys: one for each order
at stage 1, then one for each at stage 2. A key picks the unit, and the order's place in that unit's queue.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from ...arrays import Index, Points, Values
from ...problem import Label
from .design import Design, Variable, best

#: Hours for each order (row) on each unit (column); NaN where it is not allowed. Two units make a stage.
PROCESSING = np.array([[3, 8, 4, 5], [6, 5, 3, 7], [4, np.nan, 7, 6], [8, 4, 6, 6], [8, 3, np.nan, 3]])
ORDER_RELEASE = np.array([0.0, 3.0, 2.0, 2.0, 1.0])
UNIT_RELEASE = np.array([0.0, 2.0, 0.0, 6.0])
DUE = np.array([28.0, 15.0, 25.0, 28.0, 24.0])
ORDERS = len(DUE)


class Timetable(NamedTuple):
    """Each is shaped (..., stage, order)."""

    unit: Index  # 0 to 3
    start: Points  # h
    finish: Points


def timetable(x: ArrayLike) -> Timetable:
    """The schedule that the ten keys of `batch_schedule` stand for: of one design, or of rows of them."""
    shape = (*np.shape(x)[:-1], 2, ORDERS)
    keys = np.fmin(np.fmax(x, 0.0), 1.0).reshape(-1, 2, ORDERS)
    unit, start, finish = np.empty(keys.shape, np.intp), np.empty(keys.shape), np.empty(keys.shape)
    design = np.arange(len(keys))
    ready, free = np.tile(ORDER_RELEASE, (len(keys), 1)), np.tile(UNIT_RELEASE, (len(keys), 1))
    for stage in (0, 1):
        allowed = ~np.isnan(PROCESSING[:, 2 * stage : 2 * stage + 2])
        choices = allowed.sum(axis=1)
        scaled = choices * keys[:, stage]
        choice = np.minimum(np.floor(scaled), choices - 1)
        unit[:, stage] = 2 * stage + allowed.argmax(axis=1) + choice
        # One queue for both units keeps each unit's own sequence. Ties go to the lower order.
        for order in np.argsort(scaled - choice, axis=1, kind="stable").T:
            on = unit[design, stage, order]
            start[design, stage, order] = begin = np.maximum(ready[design, order], free[design, on])
            finish[design, stage, order] = free[design, on] = begin + PROCESSING[order, on]
        ready = finish[:, stage]
    return Timetable(unit.reshape(shape), start.reshape(shape), finish.reshape(shape))


def _finished(keys: tuple[Values, ...]) -> Points:
    """When each order is done, with one row for each order."""
    designs = np.array(keys).T
    return np.where(np.isnan(designs).any(axis=1), np.nan, timetable(designs).finish[:, -1].T)


def _make_span(*keys: Values) -> Values:
    return _finished(keys).max(axis=0)


def _lateness(*keys: Values) -> list[Values]:
    return list(_finished(keys) - DUE[:, None])


FORMS = {
    "batch_schedule": Design(
        title="Batch schedule (illustrative orders)",
        description="Five orders pass through two stages of two units each. Finish the last as early as "
        "possible, with none late. The model is the one in the paper's prose, which gives no orders. "
        "Ours are illustrative, so no published result compares with these.",
        objective=Label("make-span", "when the last order is done", "h"),
        variables=tuple(
            Variable(f"x{ORDERS * stage + i}", f"key of order {i} at stage {stage + 1}", "", 0, 1)
            for stage in (0, 1)
            for i in range(1, ORDERS + 1)
        ),
        cost=_make_span,
        limits=_lateness,
        limit_labels=tuple((f"order {i} on time", "h") for i in range(1, ORDERS + 1)),
        best=best((0.1, 0.6, 0.4, 0.7, 0.8, 0.1, 0.2, 0.6, 0.3, 0.4), cost=18.0),
    )
}
