import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import mbwo_core as mb

GRID = np.stack(np.meshgrid(*[np.linspace(-5, 5, 101)] * 2), axis=-1).reshape(-1, 2)


@pytest.mark.parametrize("name", mb.LANDSCAPES)
@settings(max_examples=6, deadline=None, derandomize=True)
@given(place=st.none() | st.tuples(st.floats(-5, 5), st.floats(-5, 5)))
def test_the_optimum_is_where_it_was_put_and_nothing_is_lower(name, place):
    problem = mb.landscape(name, optimum=place)
    assert place is None or tuple(problem.optimum.x) == place
    for point in (problem.optimum.x, *problem.optimum.others):
        assert problem.cost(point) == pytest.approx(problem.optimum.fun, abs=1e-20)
    assert problem.cost(GRID).min() >= problem.optimum.fun


@pytest.mark.parametrize("name", mb.LANDSCAPES)
def test_the_default_optimum_is_off_the_centre_and_the_diagonal(name):
    x, y = mb.landscape(name).optimum.x
    assert min(abs(x), abs(y), abs(x - y)) > 0.8


def test_the_classics_agree_with_their_textbook_forms():
    x, y = GRID.T
    ripple = np.cos(2 * np.pi * x) + np.cos(2 * np.pi * y)
    textbook = {
        "rastrigin": 20 + x**2 + y**2 - 10 * ripple,
        "ackley": 20 + np.e - 20 * np.exp(-0.2 * np.sqrt((x**2 + y**2) / 2)) - np.exp(ripple / 2),
    }
    for name, values in textbook.items():
        assert mb.landscape(name, optimum=(0, 0)).cost(GRID) == pytest.approx(values, abs=1e-10)
    assert len(mb.landscape("himmelblau").optimum.others) == 3


def test_wrong_requests_are_named():
    with pytest.raises(ValueError, match="Did you mean 'rastrigin'"):
        mb.landscape("rastragin")
    with pytest.raises(ValueError, match="between −5 and 5"):
        mb.landscape("sphere", optimum=(6, 0))
    with pytest.raises(ValueError, match="has 2 variables"):
        mb.landscape("sphere").cost([1, 2, 3])
