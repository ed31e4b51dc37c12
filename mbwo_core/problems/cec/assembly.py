"""The three ways in which the suite makes a function out of basic ones: simple, hybrid and composition.

Scales, permutations and signs are folded into each matrix once, so that a batch costs one product.
"""

from collections.abc import Callable, Sequence
from typing import NamedTuple, TypeAlias

import numpy as np

from ...arrays import Points, Values
from .basic import LUNACEK, SCHAFFER7, Basic, Columns, dot, lunacek, schaffer7
from .data import DataSet

#: From the offsets x − o, one point in each column, to values. It leaves the offsets as they are.
Height: TypeAlias = Callable[[Columns], Values]
#: A hybrid's basic functions in order, each with its share of the variables in tenths.
Recipe: TypeAlias = tuple[tuple[Basic, int], ...]


class Component(NamedTuple):
    shape: Basic | Recipe
    factor: float  # λ
    width: float  # σ


def height(shape: Basic | Recipe, data: DataSet) -> Height:
    return _simple(shape, data) if isinstance(shape, Basic) else _hybrid(shape, data)


def _simple(basic: Basic, data: DataSet) -> Height:
    if basic is SCHAFFER7:  # the C code turns the point, and then reads the unturned one
        return lambda offset: schaffer7(offset.copy())
    if basic is LUNACEK:  # only its ripples see the matrix
        scale = basic.scale * _signs(data.shift)
        return lambda offset: lunacek(t := scale * offset, data.matrix @ t)
    matrix = basic.scale * data.matrix

    def as_in_c(offset: Columns) -> Columns:
        return _product_in_order(data.matrix, basic.scale * offset)

    return lambda offset: _apply(basic, matrix @ offset, offset, as_in_c)


def _hybrid(recipe: Recipe, data: DataSet) -> Height:
    shuffled = data.matrix[data.order]
    matrix, blocks, start = np.empty_like(shuffled), [], 0
    for basic, tenths in recipe:
        size = tenths * len(matrix) // 10
        block = slice(start, start + size)
        # In the C code, Schaffer F7 reads the first entries instead of its own block,
        # and Lunacek takes its signs from the first entries of the shift.
        rows = shuffled[:size] if basic is SCHAFFER7 else shuffled[block]
        matrix[block] = basic.scale * rows * (_signs(data.shift[:size]) if basic is LUNACEK else 1)

        def as_in_c(offset: Columns, rows: Points = rows, scale: float = basic.scale) -> Columns:
            return scale * _product_in_order(rows, offset)

        blocks.append((basic, block, as_in_c))
        start += size

    def total(offset: Columns) -> Values:
        z = matrix @ offset
        first, *others = (_apply(basic, z[block], offset, as_in_c) for basic, block, as_in_c in blocks)
        return sum(others, first)

    return total


def composition(components: Sequence[Component], data: Sequence[DataSet]) -> Callable[[Points], Values]:
    """A blend of the components, each of which prevails near its own shift. Takes one point in each row."""
    heights = [height(component.shape, own) for component, own in zip(components, data, strict=True)]
    shifts = [own.shift[:, None] for own in data]
    factor = np.array([[component.factor] for component in components])
    decay = np.array([[-0.5 / (len(shifts[0]) * component.width**2)] for component in components])
    bias = 100.0 * np.arange(len(components))[:, None]

    def blend(points: Points) -> Values:
        columns = np.ascontiguousarray(points.T)
        offset = np.empty_like(columns)
        value, square = np.empty((2, len(heights), len(points)))
        for c, shift in enumerate(shifts):
            np.subtract(columns, shift, out=offset)
            square[c], value[c] = dot(offset, offset), heights[c](offset)
        value *= factor
        value += bias
        weight = np.exp(decay * square)
        weight /= np.sqrt(square)
        np.minimum(weight, 1e99, out=weight)  # at a shift itself
        total = np.add.reduce(weight)
        if not total.all():  # far outside the box, where every weight underflows
            weight[:, total == 0] = 1
            total = np.add.reduce(weight)
        weight /= total
        return dot(weight, value)

    return blend


def _apply(basic: Basic, z: Columns, offset: Columns, as_in_c: Callable[[Columns], Columns]) -> Values:
    """A basic function's values. On an edge, where good methods end up, z is redone with C's roundings."""
    if not basic.edge:
        return basic.formula(z)
    values, gap = basic.formula(z)
    if len(near := (gap < basic.edge * len(z)).nonzero()[0]):
        values[near] = basic.formula(as_in_c(offset[:, near]))[0]
    return values


def _product_in_order(matrix: Points, columns: Columns) -> Columns:
    """matrix @ columns, with every product rounded and then added from left to right."""
    total = np.zeros((len(matrix), columns.shape[1]))
    for entries, row in zip(matrix.T[:, :, None], np.ascontiguousarray(columns), strict=True):
        total += entries * row
    return total


def _signs(shift: Points) -> Points:
    return np.where(shift < 0, -1.0, 1.0)[:, None]
