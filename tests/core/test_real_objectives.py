"""Objectives as they come in practice: with poles, undefined outside their constraints, and in any units."""

import math
import pickle
import warnings

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from numpy.testing import assert_array_equal
from scipy.optimize import LinearConstraint, NonlinearConstraint

import mbwo_core as mb

AT_LEAST_ONE = LinearConstraint([[1, 0, 0]], 1, np.inf)
BOX = [(0, 5), (-1, 1), (-1, 1)]
QUICK = {"iterations": 80, "seed": 1}


def rest(x):
    return (x[1] - 0.3) ** 2 + (x[2] - 0.3) ** 2


@pytest.mark.parametrize(
    ("pole", "lowest"),
    [(np.log, 0), (lambda x: -1 / x, -1), (lambda x: -1 / (x + 1e-30), -1), (lambda x: -(x**-40.0), -1)],
)
@pytest.mark.parametrize("method", ["mbwo", "lshade"])
def test_a_pole_outside_the_constraints_does_not_lead(pole, lowest, method):
    with np.errstate(all="ignore"):
        result = mb.minimize(
            lambda x: pole(x[0]) + rest(x), BOX, method, constraints=AT_LEAST_ONE, vectorized=True, **QUICK
        )
    assert result.success and result.fun == pytest.approx(lowest, abs=0.01)


def test_minus_infinity_is_still_reported_where_it_is_feasible():
    result = mb.minimize(
        lambda x: -np.inf if x[0] > 4 else 0.0, BOX, constraints=AT_LEAST_ONE, iterations=3, seed=1
    )
    assert result.fun == -np.inf and not result.success


def guarded_log(x):
    if np.any(x[0] - x[1] <= 0):
        raise RuntimeError("outside the model's range")
    return (x[0] - 1) ** 2 + x[1] ** 2 - np.log(x[0] - x[1])


@pytest.mark.parametrize("vectorized", [False, True])
def test_an_objective_may_fail_where_a_constraint_is_broken(vectorized):
    apart = LinearConstraint([[1, -1]], 0.01, np.inf)
    result = mb.minimize(guarded_log, [(-5, 5)] * 2, constraints=apart, vectorized=vectorized, **QUICK)
    gap = (1 + math.sqrt(5)) / 2  # where (gap − 1)² / 2 − log(gap) is level
    assert result.success and result.fun == pytest.approx((gap - 1) ** 2 / 2 - math.log(gap), abs=1e-4)


def test_failing_points_still_lead_to_a_small_feasible_region():
    def room(x):
        return 0.01 - ((x - 2) ** 2).sum()

    rule = {"type": "ineq", "fun": room}
    result = mb.minimize(lambda x: -math.sqrt(room(x)), [(-5, 5)] * 4, constraints=rule, **QUICK)
    assert result.history[0] == np.inf and result.fun == pytest.approx(-0.1, abs=1e-3)


@pytest.mark.parametrize("vectorized", [False, True])
def test_an_error_at_a_feasible_point_is_raised(vectorized):
    with pytest.raises(KeyError, match="typo"):
        mb.minimize(lambda x: {}["typo"], BOX, constraints=AT_LEAST_ONE, vectorized=vectorized, **QUICK)


def test_with_no_feasible_point_a_failed_cost_is_not_reported_as_low():
    never = LinearConstraint([[1, 0, 0]], 6, np.inf)
    result = mb.minimize(lambda x: math.log(x[0] - 6), BOX, constraints=never, iterations=20, seed=1)
    assert (result.success, result.fun, result.constr_violation) == (False, np.inf, 1)


@pytest.mark.parametrize("fun", [lambda x: x[0] - math.log(x[0]), lambda x: x[0] + 1 / float(x[0])])
def test_an_error_on_a_bound_gives_bounds_that_mend_it(fun):
    with pytest.raises((ValueError, ZeroDivisionError), match=r"clipped.*x\[0\] = 0.*\(5e-09, 4.999999995\)"):
        mb.minimize(fun, [(0, 5)], **QUICK)
    assert mb.minimize(fun, [(5e-09, 4.999999995)], **QUICK).x == pytest.approx([1], abs=1e-3)


def test_an_error_inside_the_box_does_not_blame_the_bound():
    with pytest.raises(ValueError) as caught:
        mb.minimize(lambda x: math.log(x[0] - 4), [(0, 5), (2, 2)], **QUICK)
    assert "clipped" not in " ".join(caught.value.__notes__)


def spring_in(units, cost_unit=1.0):
    spring = mb.engineering("spring")
    problem = mb.Problem(
        lambda x: cost_unit * spring.cost(x),
        spring.bounds,
        constraints=lambda x: units * spring.constraints(x),
    )
    return mb.repeat(problem, iterations=20, runs=3, seed=2)


@settings(max_examples=8, deadline=None, derandomize=True, database=None)
@given(st.lists(st.integers(-200, 200), min_size=3, max_size=3), st.integers(-100, 100))
def test_once_units_are_extreme_they_make_no_difference(powers, cost_power):
    tiny = spring_in(2.0**-40)
    assert tiny.feasible.all()
    assert_array_equal(spring_in(2.0 ** np.array([-30, *powers]), 2.0**cost_power).x, tiny.x)


@pytest.mark.parametrize("unit", [1e-12, 1, 1e12])
@pytest.mark.parametrize("cost_unit", [1e-12, 1e12])
def test_a_budget_is_shared_out_in_any_units(unit, cost_unit):
    result = mb.minimize(
        lambda x: -cost_unit * np.sqrt(x / unit).sum(axis=0),
        [(0, 10 * unit)] * 4,
        "lshade",
        constraints=LinearConstraint([[1] * 4], -np.inf, 4 * unit),
        vectorized=True,
        **QUICK,
    )
    assert result.success and result.fun / cost_unit == pytest.approx(-4, abs=0.01)


@pytest.mark.parametrize("metre", [1, 1000])
@pytest.mark.parametrize("method", ["mbwo", "lshade"])
def test_a_beam_is_the_same_in_metres_and_in_millimetres(metre, method):
    force, length, modulus, strength = 1e4, 2 * metre, 2e11 / metre**2, 2e8 / metre**2

    def limits(x):
        stress, sag = (
            6 * force * length / (x[0] * x[1] ** 2),
            4 * force * length**3 / (modulus * x[0] * x[1] ** 3),
        )
        return np.array([stress - strength, sag - 0.005 * metre, x[1] - 4 * x[0]])

    beam = {"constraints": NonlinearConstraint(limits, -np.inf, 0), "vectorized": True}
    runs = mb.repeat(
        lambda x: x[0] * x[1],
        [(0.005 * metre, 0.5 * metre)] * 2,
        method,
        iterations=200,
        runs=10,
        seed=1,
        **beam,
    )
    # The sag and the shape bind: b h³ = 3.2e-4 m⁴ with h = 4 b, so b⁴ = 5e-6 and the area is 4 b².
    assert runs.best / metre**2 == pytest.approx(4 * 5e-6**0.5, rel=0.02)


def test_a_large_cost_that_the_start_misses_does_not_outweigh_the_penalty():
    def peak(x):
        return -1e15 * np.exp(-20 * ((x - 2) ** 2).sum(axis=0))

    left = NonlinearConstraint(lambda x: x[0], -np.inf, 1.8)
    result = mb.minimize(peak, [(-5, 5)] * 2, constraints=left, vectorized=True, **QUICK)
    assert result.x == pytest.approx([1.8, 2], abs=1e-3)


def test_nor_does_one_that_is_zero_at_most_starting_points():
    far = LinearConstraint([[1]], 9.5, np.inf)
    result = mb.minimize(lambda x: 1e15 * max(x[0] - 8, 0), [(0, 10)], constraints=far, **QUICK)
    assert result.x == pytest.approx([9.5], abs=1e-5)


def test_a_penalty_of_ones_own_is_in_ones_own_units():
    problem = mb.Problem(lambda x: x[:, 0], [(0, 1)], constraints=lambda x: 1e-12 * (2 - x[:, 0]))
    start = mb.trace(problem, iterations=0, seed=1, options={"penalty": 3e12}).steps[0]
    x = start.positions[:, 0]
    assert start.values == pytest.approx(x + 3 * (2 - x))


def test_a_problems_constraint_may_not_be_true_or_false():
    with pytest.raises(TypeError, match="True or False"):
        mb.minimize(mb.Problem(lambda x: x[:, 0], BOX, constraints=lambda x: x[:, 0] < x[:, 1]))


@pytest.mark.parametrize("state", ["raise", "ignore", "warn"])
def test_the_callers_error_settings_hold_in_all_their_functions(state):
    seen = set()

    def spy(*_):
        seen.update(np.geterr().values())
        return 0.0

    with np.errstate(all=state):
        mb.minimize(spy, BOX, constraints={"type": "ineq", "fun": spy}, callback=spy, iterations=2)
        mb.trace(spy, BOX, iterations=2)
        mb.repeat(spy, BOX, iterations=2, runs=2)
    assert seen == {state}


@pytest.mark.parametrize("method", mb.METHODS)
def test_they_do_not_reach_a_methods_own_arithmetic(method):
    with np.errstate(all="raise"), warnings.catch_warnings(action="error"):
        result = mb.minimize(lambda x: 1e308 if x[0] > 3 else 1e-310, BOX, method, iterations=3, seed=1)
    assert result.fun == 1e-310


def copied(item):
    return pickle.loads(pickle.dumps(item))


def test_every_kind_of_problem_pickles():
    own = mb.as_problem(rest, BOX, constraints=[AT_LEAST_ONE, {"type": "ineq", "fun": rest}])
    named = [*map(mb.landscape, mb.LANDSCAPES), *map(mb.engineering, mb.ENGINEERING_ALL)]
    for problem in (own, mb.formula("cot(x) + root(y, 3)"), mb.cec2017(29, 10), *named):
        x, again = np.random.default_rng(1).uniform(*problem.bounds.T, (5, problem.dim)), copied(problem)
        assert_array_equal(again.cost(x), problem.cost(x))
        assert_array_equal(again.constraints(x), problem.constraints(x))


def midway(whale, partner, control):
    return (whale + partner) / 2


@pytest.mark.parametrize(
    "method", [*mb.METHODS, mb.variant("mbwo", "midway", controlled_fall=midway)], ids=str
)
def test_methods_traces_and_runs_pickle(method):
    request = {"problem": mb.landscape("ackley"), "iterations": 2, "seed": 1}
    run = mb.trace(method=method, **request)
    again = copied(run)
    for step, same in zip(run.steps, again.steps, strict=True):
        for whale in step.who[:1]:
            assert_array_equal(again.explain(same, whale).landing, run.explain(step, whale).landing)
    assert_array_equal(copied(mb.repeat(method=again.method, runs=1, **request)).history[0], run.history)
