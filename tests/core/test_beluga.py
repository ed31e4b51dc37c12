"""The loop, its three dials, and the readings of the print."""

from types import SimpleNamespace

import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal

import mbwo_core as mb

RASTRIGIN = mb.landscape("rastrigin")
OFF = {"elite_mutation": 0, "control_randomization": 0, "transition_factor": 0}
PRINTED = {
    "levy_scale": 0.5,
    "centre": "half_width",
    "swim_with": "self",
    "swim_rule": "general",
    "mutation_scope": "vector",
    "direction": "uniform",
}


def run(method="mbwo", iterations=20, problem=RASTRIGIN, **options):
    return mb.trace(problem, method=method, iterations=iterations, seed=7, options=options)


def steps(trace, phase):
    return [step for step in trace.steps if step.phase == phase]


def moves(trace, phase):
    return [trace.explain(step, whale) for step in steps(trace, phase) for whale in step.who]


def test_the_dials_lead_from_bwo_to_mbwo_bit_for_bit():
    assert_array_equal(run(**OFF).positions, run("bwo").positions)
    assert_array_equal(run("bwo", **dict.fromkeys(OFF, True)).positions, run().positions)
    assert not np.array_equal(run().positions, run("bwo").positions)


@pytest.mark.parametrize("dial", OFF)
@pytest.mark.parametrize("value", [0.4, 1])
def test_a_dial_changes_the_run_but_reshuffles_no_dice(dial, value):
    base, turned = run("bwo"), run("bwo", **{dial: value})
    assert not np.array_equal(base.positions[-1], turned.positions[-1])
    assert_array_equal(base.positions[0], turned.positions[0])
    for one, other in zip(moves(base, "exploit"), moves(turned, "exploit"), strict=True):
        assert (one.partner, one.numbers["r3"]) == (other.partner, other.numbers["r3"])


@pytest.mark.parametrize(("elite", "per_whale"), [(0, 1.1), (0.5, 1.6), (1, 2.1)])
def test_evaluations_per_whale_and_iteration(elite, per_whale):
    runs = mb.repeat(RASTRIGIN, iterations=100, seed=1, options={"elite_mutation": elite})
    assert (runs.evaluations.mean() - 30) / 3000 == pytest.approx(per_whale, abs=0.01)


def test_the_control_dial_is_the_share_of_controlled_moves():
    trace = run(iterations=100, control_randomization=0.3)
    used = [number for step in steps(trace, "exploit") for number in trace.equations(step)]
    assert set(used) == {5, 16}
    assert used.count(16) / len(used) == pytest.approx(0.3, abs=0.04)


def test_the_transition_dial_is_the_rate_of_decay():
    for move in moves(run(iterations=4, transition_factor=3), "exploit"):
        assert move.numbers["TF"] == pytest.approx(np.exp(-3 * move.numbers["τ"]))


def test_the_phases_take_their_known_shares():
    trace = run("bwo", iterations=600)
    explorers, fallers = ([len(step.who) for step in steps(trace, phase)] for phase in ("explore", "fall"))
    assert np.mean(explorers) / 30 == pytest.approx(1 - np.log(2), abs=0.015)
    assert explorers[-1] == 0
    assert_allclose(np.reshape(fallers, (2, -1)).mean(axis=1) / 30, 0.1, atol=0.012)
    for hunt, fall in zip(steps(trace, "exploit"), steps(trace, "fall"), strict=True):
        assert set(fall.who) <= set(hunt.who)


def test_printed_sets_every_reading_and_each_can_be_overridden():
    assert_array_equal(run(reading="printed").positions, run(**PRINTED).positions)
    assert run(reading="printed", centre="midpoint").fun != run(reading="printed").fun


@pytest.mark.parametrize("reading", PRINTED)
def test_each_reading_changes_the_run(reading):
    assert not np.array_equal(run(**{reading: PRINTED[reading]}).positions, run().positions)


def test_the_readings_mean_what_they_say():
    default, printed = run(iterations=3), run(iterations=3, reading="printed")
    assert_allclose(
        moves(printed, "exploit")[0].numbers["Lévy"], 10 * moves(default, "exploit")[0].numbers["Lévy"]
    )
    assert moves(default, "elite_random")[0].points["centre"].tolist() == [0, 0]
    assert moves(printed, "elite_random")[0].points["centre"].tolist() == [5, 5]
    assert {move.numbers["D"] for move in moves(default, "exploit")} == {-1, 1}
    assert all(abs(move.numbers["D"]) < 1 for move in moves(printed, "exploit"))
    assert all(move.numbers["mutates"].all() for move in moves(printed, "elite_random"))
    assert {move.numbers["mutates"].sum() for move in moves(default, "elite_random")} == {1, 2}
    assert all(move.numbers["gap"][0] == 0 for move in moves(printed, "explore"))


@pytest.mark.parametrize(("dim", "changed"), [(1, 1), (6, 2), (7, 6), (8, 8)])
def test_exploration_moves_two_coordinates_up_to_a_fifth_of_the_population(dim, changed):
    problem = mb.Problem(lambda x: (x**2).sum(axis=1), [(-1, 2)] * dim)
    first = steps(run("bwo", problem=problem), "explore")[0]
    assert set((first.candidate != first.origin).sum(axis=1)) == {changed}


def test_a_swapped_equation_is_the_one_that_runs():
    trace = run(controlled_fall=lambda whale, partner, control: whale / 2)
    falls = steps(trace, "fall")
    assert_array_equal(np.vstack([s.candidate for s in falls]), np.vstack([s.origin for s in falls]) / 2)
    assert "your own" in moves(trace, "fall")[0].formula


def test_a_wrong_swap_is_named():
    with pytest.raises(TypeError, match=r"function of \(whale, partner, control\)"):
        run(controlled_fall=lambda whale: whale)
    with pytest.raises(ValueError, match="Your controlled_fall returned the shape"):
        run(controlled_fall=lambda whale, partner, control: np.zeros(7))


@pytest.mark.parametrize("dim", [1, 2, 7, 10])
@pytest.mark.parametrize("population", [2, 30])
@pytest.mark.parametrize("options", [{}, PRINTED, dict.fromkeys(OFF, 0.5)])
def test_the_shortcuts_of_a_single_run_change_no_bit(dim, population, options):
    request = {"bounds": [(-3, 5)] * dim, "population": population, "iterations": 8, "seed": 3}
    asked = [], [], []
    # With an equation swapped, if only for itself, every whale gets its own τ and its own best.
    swapped = options | {"fall_threshold": mb.equations.fall_threshold}
    ways = (mb.minimize, options), (mb.minimize, swapped), (mb.trace, options)
    for seen, (solve, own) in zip(asked, ways, strict=True):
        solve(lambda x, seen=seen: seen.append(x) or x @ x, options=own, **request)
    assert len(asked[0]) > 9 * population
    assert_array_equal(asked[0], asked[1])
    assert_array_equal(asked[0], asked[2])


def test_a_method_that_borrows_the_whales_keeps_its_snapshots():
    seen = []

    def hybrid(swarm):
        seen.extend([swarm.x, swarm.x.copy()])
        mb.get_method("mbwo").search(swarm)
        seen.extend([swarm.x, swarm.x.copy()])
        assert not (swarm.x.flags.writeable or swarm.values.flags.writeable)
        assert swarm.propose(swarm.random_points(), keep="always").all()

    mb.minimize(RASTRIGIN, method=hybrid, iterations=5, seed=1)
    assert_array_equal(seen[0], seen[1])
    assert_array_equal(seen[2], seen[3])
    assert not np.array_equal(seen[0], seen[2])


def test_an_attempt_may_name_its_runs_and_agents():
    def two_jumps(swarm):
        for _ in swarm.clock():
            swarm.attempt(
                SimpleNamespace(
                    phase="a", run=np.array([1]), agent=np.array([2]), candidate=np.full((1, 2), 0.5)
                ),
                SimpleNamespace(
                    phase="b", run=np.array([0]), agent=np.array([1]), candidate=np.zeros((1, 2))
                ),
            )
            assert (swarm.x[1, 2].tolist(), swarm.x[0, 1].tolist()) == ([0.5, 0.5], [0, 0])

    runs = mb.repeat(lambda x: x @ x, [(-99, 99)] * 2, two_jumps, 3, iterations=1, runs=2, seed=1)
    assert runs.best.tolist() == [0, 0.5]
