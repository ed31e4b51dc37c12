from collections import defaultdict
from itertools import pairwise

import numpy as np
import pytest
from support.lessonkit import Lesson, sweep

import mbwo_core as mb
from mbwo_core.moves import EliteGaussian, EliteRandom
from mbwo_widgets.course import lesson06
from mbwo_widgets.course.common.rewire import BUDGET, RUNS, hills
from mbwo_widgets.course.lesson06 import mutated, results

LESSON = Lesson("06")


@pytest.mark.parametrize("lab", [lesson06.gaussian_lab, lesson06.random_lab, lesson06.scope_lab])
def test_labs_draw_at_every_setting(lab):
    sweep(lab())


def test_the_opening_dial_leads_back_to_bwo():
    lab = lesson06.first_dial()
    assert lab.traces[1].fun < lab.traces[0].fun / 1e6
    lab.controls["elite_mutation"].value = 0
    assert lab.traces[1].fun == lab.traces[0].fun


@pytest.mark.parametrize(
    "body",
    [
        "pick = elite[rng.choice([0, 0, 1, 2], len(x)), range(len(x))]; "
        "return rng.normal(pick, abs(pick - x) / 3)",
        "from mbwo_core import equations as eq; pick = eq.elite_choice(*elite, *rng.random((2, len(x)))); "
        "return list(pick + 0.333 * rng.normal(size=len(x)) * (x - pick))",
    ],
)
def test_other_gaussian_mutations_are_accepted(body):
    LESSON.accepts("check_gaussian", f"def gaussian_mutation(x, elite, rng): {body}")


@pytest.mark.parametrize(
    ("old", "new", "words"),
    [
        ("rng.normal(size=n)", "1", "no dice"),
        ("rng.normal(size=n)", "rng.random(n)", "one side of the leader"),
        ("rng.normal(size=n)", "rng.normal()", "lie on a line"),
        ("return leader", "return whale", "leader"),
        ("0.333 * ", "", "not a third"),
        ("np.abs(leader - whale)", "np.linalg.norm(leader - whale)", "in that coordinate"),
        ("0.5, 0.25, 0.25", "1 / 3, 1 / 3, 1 / 3", "Eq. 12 has 50 %"),
        ("size=n, p", "p", "one leader for the whole vector"),
    ],
)
def test_slips_in_the_gaussian_mutation_are_named(old, new, words):
    LESSON.rejects("check_gaussian", LESSON.altered("check_gaussian", old, new), words)


def test_another_form_of_the_count_is_accepted():
    LESSON.accepts("check_redrawn", "def redrawn(d, t): return (d + 1 - t * (d - 1)) / 2")


@pytest.mark.parametrize(
    ("formula", "words"),
    [
        ("d * (1 - t) / 2", "Even then one coordinate"),
        ("1 + (d - 1) * (1 - t)", "½ on average"),
        ("1 + d * (1 - t) / 2", "twice"),
        ("1 + 29 * (1 - t) / 2", "too many"),
        ("round(1 + (d - 1) * (1 - t) / 2)", "need not be a whole number"),
        ("1 + (d - 1) * (1 - t) ** 2 / 2", "count of real candidates"),
    ],
)
def test_slips_in_the_count_are_named(formula, words):
    LESSON.rejects("check_redrawn", f"def redrawn(d, t): return {formula}", words)


@pytest.mark.parametrize(("scope", "places"), [("coordinate", 9), ("vector", 3)])
def test_the_gaussian_candidates_aim_at_nine_places_or_three(scope, places):
    move = mutated(EliteGaussian, (0, 0), [(1, 2), (3, 4), (-1, -2)], mutation_scope=scope)
    assert len(np.unique(move.replay(slice(None), z=0).candidate, axis=0)) == places
    assert pytest.approx(200e12, rel=0.05) == 3**30


def test_a_gaussian_candidate_is_hardly_ever_further_from_its_leader_than_the_whale():
    candidates = mutated(EliteGaussian, (0, 0), [(1, 2)] * 3, count=20_000).candidate
    assert np.mean(np.abs(candidates - (1, 2)) > (1, 2)) < 0.005


def test_a_random_mutant_is_drawn_round_the_centre():
    x = mutated(EliteRandom, (0, 0), [(3, 2)] * 3, count=20_000, mutation_scope="vector").candidate[:, 0]
    assert (x.mean(), x.std()) == pytest.approx((0, 3), abs=0.07)
    assert mutated(EliteRandom, (0, 0), [(3, 2)] * 3, centre="half_width").pod.centre().tolist() == [5, 5]
    lab = lesson06.random_lab()
    lab.set(tau=1)
    assert "By coordinate, 100 % of the candidates" in lab.text


def test_one_redrawn_coordinate_has_a_fair_chance_and_half_of_them_has_next_to_none():
    bowl = hills("sphere", 30)
    gains = []
    for seed in range(3):
        best = mb.minimize(bowl, iterations=60, seed=seed).x
        move = mutated(EliteRandom, best, [best] * 3, 0.3, 20_000)
        better, count = bowl.cost(move.candidate) < bowl.cost(best), move.dice["mutates"].sum(axis=1)
        gains.append((better[count == 1].mean(), better[count >= 15].mean()))
    one, half = np.mean(gains, axis=0)
    assert one > 0.08 and half < 0.005


def test_with_both_mutations_the_experiment_is_the_kits_own_loop():
    options = {"control_randomization": 0, "transition_factor": 0}
    own = mb.repeat(hills("sphere", 10), max_evaluations=BUDGET, runs=RUNS, seed=0, options=options)
    np.testing.assert_array_equal(results("sphere", 10, "coordinate", 0)["+ both"], own.best)


def test_what_the_two_readings_give_on_the_bowl():
    by_coordinate, by_vector = (
        np.median(np.hstack([list(results("sphere", 10, scope, seed).values()) for seed in range(3)]), axis=1)
        for scope in ("coordinate", "vector")
    )
    bwo, random, gaussian, both = by_coordinate
    assert both < gaussian < random < bwo
    assert by_vector[2] < by_vector[1] and by_vector[1] > 0.8 * bwo
    assert 50 < by_vector[3] / both < 250


def test_a_spread_measured_from_the_best_whale_is_named():
    slip = LESSON.altered("check_gaussian", "np.abs(leader - whale)", "np.abs(elite[0] - whale)")
    LESSON.rejects("check_gaussian", slip, "leader that was picked")


def test_in_thirty_variables_the_mutations_are_kept_and_make_the_progress():
    lab = lesson06.thirty_variables()
    (shown,), start = lab.traces, lab.state["iteration"]
    kept, gain, changed, inward = defaultdict(list), defaultdict(float), defaultdict(list), []
    for seed in range(10):
        steps = mb.trace(shown.problem, method=shown.method, iterations=shown.nit, seed=seed).steps
        for before, step in pairwise(steps):
            if step.iteration < start or step.phase == "balance":
                continue
            parent = before.positions[before.values.argmin()] if step.phase == "elite_random" else step.origin
            kept[step.phase].extend(step.kept)
            changed[step.phase].extend((step.candidate != parent).sum(axis=1))
            gain[step.phase] += before.values.min() - step.values.min()
            if step.phase == "exploit":
                inward.extend(np.linalg.norm(step.candidate, axis=1) < np.linalg.norm(step.origin, axis=1))
    assert all(
        np.mean(kept[name]) < 0.05 and np.mean(changed[name]) > 29.9 for name in ("explore", "exploit")
    )
    assert np.mean(inward) > 0.95
    assert np.mean(kept["elite_gaussian"]) > 0.8 and np.mean(changed["elite_gaussian"]) > 27
    random, counts = np.array(kept["elite_random"]), np.array(changed["elite_random"])
    assert random[counts <= 3].mean() > 5 * random[counts >= 10].mean()
    assert gain["elite_random"] + gain["elite_gaussian"] > 0.9 * sum(gain.values())
