"""What `minimize` and `maximize` promise."""

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from numpy.testing import assert_allclose, assert_array_equal
from scipy.optimize import Bounds, LinearConstraint, NonlinearConstraint, OptimizeResult
from scipy.optimize import differential_evolution as evolve

import mbwo_core as mb

BOX = [(-5, 5), (-4, 6)]


def bowl(x):
    return (x[0] - 1) ** 2 + (x[1] + 2) ** 2


class Spy:
    def __init__(self, fun):
        self.fun, self.points, self.values = fun, [], []

    def __call__(self, x):
        self.points.append(x.copy())
        self.values.append(self.fun(x))
        return self.values[-1]


SIDES = st.tuples(st.floats(-1e6, 1e6), st.sampled_from([0, 1e-9, 1, 7.5, 1e12]))


@settings(max_examples=80, deadline=None, derandomize=True)
@given(
    sides=st.lists(SIDES, min_size=1, max_size=7),
    population=st.integers(2, 12),
    budget=st.none() | st.integers(1, 150),
    dials=st.tuples(st.floats(0, 1), st.floats(0, 1), st.floats(0, 5)),
    reading=st.sampled_from(["default", "printed"]),
    seed=st.integers(0, 2**32),
)
def test_the_result_is_the_best_of_the_calls_and_all_are_in_the_box(
    sides, population, budget, dials, reading, seed
):
    box = np.array([(low, low + width) for low, width in sides])
    spy = Spy(lambda x: np.abs(x - 3).sum())
    options = dict(zip(("elite_mutation", "control_randomization", "transition_factor"), dials, strict=True))
    result = mb.minimize(
        spy,
        box,
        "mbwo",
        population,
        None if budget else 4,
        budget,
        seed,
        options=options | {"reading": reading},
    )
    assert result.nfev == len(spy.points) == (budget or result.nfev)
    assert ((box[:, 0] <= spy.points) & (spy.points <= box[:, 1])).all()
    assert result.fun == min(spy.values) == spy.fun(result.x) == result.history[-1]
    assert len(result.history) == result.nit + 1
    assert (np.diff(result.history) <= 0).all()


def test_it_finds_the_bottom_of_a_bowl():
    result = mb.minimize(bowl, BOX, iterations=60, seed=1)
    assert isinstance(result, OptimizeResult)
    assert result.success
    assert_allclose(result.x, [1, -2], atol=1e-6)


def test_maximize_keeps_the_users_sign():
    low = mb.minimize(bowl, BOX, iterations=9, seed=1)
    high = mb.maximize(lambda x: -bowl(x), BOX, iterations=9, seed=1)
    assert_array_equal(high.x, low.x)
    assert_array_equal(high.history, -low.history)
    assert high.fun == -low.fun


@pytest.mark.parametrize("seed", [None, 5])
def test_a_seed_repeats_a_run_and_global_state_is_left_alone(seed):
    before = np.random.get_state()  # noqa: NPY002
    first, second = (mb.minimize(bowl, BOX, iterations=3, seed=seed).fun for _ in range(2))
    after = np.random.get_state()  # noqa: NPY002
    assert (first == second) == (seed is not None)
    assert_array_equal(before[1], after[1])
    assert before[2] == after[2]


@pytest.mark.parametrize("iterations", [None, 1000])
def test_schedules_follow_the_budget(iterations):
    trace = mb.trace(bowl, BOX, iterations=iterations, max_evaluations=2000, seed=1)
    taus = [step.numbers["tau"].item() for step in trace.steps if step.phase == "balance"]
    assert trace.nfev == 2000
    assert taus[0] < 0.05
    assert taus[-1] > 0.97
    assert (np.diff(taus) > 0).all()


def test_every_run_of_a_batch_spends_exactly_its_budget():
    assert set(mb.repeat(mb.landscape("sphere"), max_evaluations=777, runs=9, seed=1).evaluations) == {777}


def test_scipys_arguments_mean_the_same():
    def columns(x, shift):
        assert x.shape[0] == 2
        return bowl(x) + shift

    plain = mb.minimize(lambda x: bowl(x) + 4, BOX, iterations=5, seed=1)
    fancy = mb.minimize(columns, Bounds([-5, -4], [5, 6]), iterations=5, seed=1, vectorized=True, args=(4,))
    assert plain.fun == pytest.approx(fancy.fun, rel=1e-14)
    assert mb.minimize(bowl, BOX, iterations=0, x0=[1, -2]).fun == 0


@pytest.mark.parametrize(
    "constraint",
    [
        LinearConstraint([[1, 1]], 1, np.inf),
        NonlinearConstraint(lambda x: x[0] + x[1], 1, 9),
        {"type": "ineq", "fun": lambda x: x[0] + x[1] - 1},
    ],
)
@pytest.mark.parametrize("scale", [1e-6, 1e9])
def test_a_constrained_result_is_the_best_feasible_point_at_its_true_cost(constraint, scale):
    spy = Spy(lambda x: scale * bowl(x))
    result = mb.minimize(spy, BOX, constraints=constraint, iterations=40, seed=1)
    feasible = np.sum(spy.points, axis=1) >= 1
    assert result.fun == np.min(np.array(spy.values)[feasible]) == spy.fun(result.x)
    assert result.fun / scale == pytest.approx(2, abs=0.1)  # at (2, −1)
    assert result.success
    assert result.constr_violation == 0


def test_a_weak_penalty_misleads_the_whales_but_not_the_report():
    request = {"constraints": LinearConstraint([[1, 1]], 1), "iterations": 30, "seed": 1}
    trace = mb.trace(bowl, BOX, options={"penalty": 0.01}, **request)
    assert np.median(trace.positions[-1].sum(axis=1)) < 0
    assert trace.x.sum() >= 1


def test_no_feasible_point_is_no_success():
    result = mb.minimize(bowl, BOX, constraints=LinearConstraint([[1, 0]], 8), iterations=30, seed=1)
    assert not result.success
    assert "No feasible point" in result.message
    assert result.constr_violation == pytest.approx(3)
    assert result.fun == bowl(result.x)


def test_a_tolerance_admits_an_equality():
    line = LinearConstraint([[1, 1]], 1, 1)
    result = mb.minimize(bowl, BOX, constraints=line, iterations=60, seed=1, options={"tolerance": 1e-3})
    assert result.success
    assert abs(result.x.sum() - 1) <= 1e-3


def test_integer_variables_agree_with_scipy():
    spy, box = Spy(lambda x: (x[0] - 2.4) ** 2 + (x[1] - 0.3) ** 2 + x[2]), [(-3.5, 5.5), (-1, 1), (-2.7, 3)]
    ours = mb.minimize(spy, box, integrality=[True, False, True], iterations=40, seed=1)
    assert set(np.array(spy.points)[:, 2]) == {-2, -1, 0, 1, 2, 3}
    whole = [(-3, 5), (-1, 1), (-2, 3)]
    assert_allclose(ours.x, evolve(spy.fun, whole, integrality=[True, False, True], seed=1).x, atol=1e-4)


@pytest.mark.parametrize("stop", ["return", "raise"])
def test_a_callback_sees_each_iteration_and_can_stop(stop):
    seen = []

    def callback(result):
        seen.append(result.nit)
        if result.nit == 3 and stop == "raise":
            raise StopIteration
        return result.nit == 3

    result = mb.minimize(bowl, BOX, callback=callback, seed=1)
    assert seen == [1, 2, 3]
    assert (result.nit, result.success) == (3, False)


def test_a_method_of_ones_own_is_accepted():
    def jitter(swarm, size=0.1):
        for tau in swarm.clock():
            swarm.propose(swarm.best + size * (1 - tau) * swarm.width * swarm.rng.normal(size=swarm.x.shape))

    result = mb.minimize(bowl, BOX, method=jitter, iterations=40, seed=1, options={"size": 0.05})
    assert result.nfev == 30 * 41
    assert result.fun < 1e-3
    with pytest.raises(ValueError, match="Did you mean 'size'"):
        mb.minimize(bowl, BOX, method=jitter, options={"sise": 1})
