"""Each equation against arithmetic done by hand."""

import math

import numpy as np
import pytest
from numpy.testing import assert_allclose

from mbwo_core import equations as eq

WHALE, PARTNER, BEST = np.array([1.0, 2.0]), np.array([4.0, -2.0]), np.array([-3.0, 5.0])
# At this r2 the angle is 30°, where sin = 1/2 and cos = √3/2.
R2 = math.pi / 6 / 360
ROOT3 = math.sqrt(3)


def test_eq_1_balance_factor():
    assert eq.balance_factor(0.8, 0.5) == pytest.approx(0.6)
    assert eq.balance_factor(1.0, 1.0) == 0.5


def test_eq_2_pair_swim_alternates_sine_and_cosine():
    start, gap = np.array([1.0, 2.0, 3.0, 4.0]), np.array([2.0, -4.0, 6.0, 1.0])
    assert_allclose(eq.pair_swim(start, gap, 0.5, R2), [2.5, 2 - 3 * ROOT3, 7.5, 4 + 0.75 * ROOT3])
    assert_allclose(eq.pair_swim(start, gap, 0.5, R2, 0.5)[:2], [1.75, 2 - 1.5 * ROOT3])


def test_eq_3_levy_flight():
    # 8^(2/3) = 4, and 0.125^(2/3) = 1/4.
    steps = eq.levy_flight(np.array([2.0, -1.0]), np.array([-8.0, 0.125]))
    assert_allclose(steps, [0.05 * 0.6965745 / 2, -0.05 * 0.6965745 * 4], rtol=1e-6)
    assert eq.levy_flight(np.array(3.0), np.array(-2.0), beta=1.0, scale=0.5) == pytest.approx(0.75)


def test_eq_4_levy_sigma():
    # Γ(2.5) = 1.329340, sin 135° = 0.707107, Γ(1.25) = 0.906403, 2^0.25 = 1.189207.
    by_hand = (1.329340 * 0.707107 / (0.906403 * 1.5 * 1.189207)) ** (2 / 3)
    assert eq.levy_sigma(1.5) == pytest.approx(by_hand, rel=1e-5)
    assert eq.levy_sigma(1.0) == pytest.approx(1.0)


def test_eq_5_hunt():
    # C1 = 2 · 0.25 · 0.8 = 0.4; the first two terms give (−1.75, 2); the gap is (3, −4).
    levy = np.array([0.1, 0.5])
    assert eq.jump_strength(0.25, 0.2) == pytest.approx(0.4)
    assert_allclose(eq.hunt(WHALE, PARTNER, BEST, 0.5, 0.25, levy, 0.2), [-1.63, 1.2])
    assert_allclose(eq.hunt(WHALE, PARTNER, BEST, 0.5, 0.25, levy, 0.2, 0.5), [-1.69, 1.6])


def test_eq_6_fall_threshold():
    assert_allclose(eq.fall_threshold(np.array([0, 0.5, 1])), [0.1, 0.075, 0.05])


def test_eq_7_whale_fall():
    step = np.array([10.0, 20.0])
    assert_allclose(eq.whale_fall(WHALE, PARTNER, step, 0.5, 0.25, 0.1), [0.5, 3.5])
    assert_allclose(eq.whale_fall(WHALE, PARTNER, step, 0.5, 0.25, 0.1, 0.5), [0.0, 2.5])


def test_eq_8_fall_step():
    # C2 = 2 · 0.075 · 20 = 3 at τ = 0.5.
    step = eq.fall_step(np.array([-5.0, 0.0]), np.array([5.0, 2.0]), 20, 0.5)
    assert_allclose(step, [2.231302, 0.4462603], rtol=1e-6)


def test_eq_9_elite_random():
    centre, z = np.array([1.0, 1.0]), np.array([0.5, -2.0])
    assert_allclose(eq.elite_random(BEST, centre, z), [3, -7])
    assert_allclose(eq.elite_random(BEST, centre, z, np.array([False, True])), [-3, -7])
    assert eq.mutation_share(0.1, 0.25) == pytest.approx(0.6)


def test_eq_10_box_centre():
    lower, upper = np.array([-100.0, 2.0]), np.array([100.0, 8.0])
    assert_allclose(eq.box_centre(lower, upper), [0, 5])
    assert_allclose(eq.box_centre(lower, upper, printed=True), [100, 3])


def test_eq_11_elite_gaussian():
    assert_allclose(eq.elite_gaussian(WHALE, BEST, np.array([1.0, -2.0])), [-1.668, 3.002])


def test_eq_12_elite_choice():
    r1, r2 = np.array([0.2, 0.2, 0.7, 0.7]), np.array([0.1, 0.9, 0.1, 0.9])
    assert eq.elite_choice(np.full(4, 1), np.full(4, 2), np.full(4, 3), r1, r2).tolist() == [2, 3, 1, 1]


def test_eq_13_control_randomization():
    assert_allclose(eq.control_randomization(np.array([0, 0.25, 1])), [-1, -0.5, 1])


def test_eq_14_transition_factor():
    assert eq.transition_factor(1.0) == pytest.approx(0.3678794)
    assert eq.transition_factor(0.5, 4) == pytest.approx(0.1353353)
    assert eq.transition_factor(0.7, 0) == 1
    assert eq.control_factor(-1, 0.5, 0.6) == pytest.approx(-0.3)


def test_eq_15_controlled_swim():
    landing = eq.controlled_swim(WHALE, np.array([2.0, -4.0]), 0.5, R2, -0.5)
    assert_allclose(landing, [0.25, 2 - 1.5 * ROOT3])


def test_eq_16_controlled_hunt():
    landing = eq.controlled_hunt(WHALE, PARTNER, BEST, 0.5, 0.25, np.array([0.1, 0.5]), 0.2, -0.5)
    assert_allclose(landing, [-1.81, 1.6])


def test_eq_17_controlled_fall():
    assert_allclose(eq.controlled_fall(WHALE, PARTNER, -0.5), [2.5, -4])
