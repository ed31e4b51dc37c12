"""Equations 1 to 17 of Hussien et al. (2023), doi:10.1007/s00500-023-08468-3. Start reading here.

Each is a pure function: it takes arrays and its random numbers, and returns the result. Points have their
coordinates on the last axis. `tau` is the progress t/T, and r1 to r7 are uniform on [0, 1), one for each
whale. `transition` is TF, which is 1 in BWO. `moves.py` rolls the dice, and `beluga.py` is the loop.
"""

import math
from functools import cache

import numpy as np

from .arrays import Mask, Points, Scalars

# Beluga whale optimisation


def balance_factor(b0: Scalars, tau: Scalars) -> Scalars:
    """Eq. 1: B_f. A whale explores where it is above 0.5, and exploits elsewhere."""
    return b0 * (1 - tau / 2)


@cache
def _odd(count: int) -> Mask:
    return np.arange(count) % 2 == 1


def fins(r1: Scalars, r2: Scalars, count: int) -> Points:
    """The factors (1 + r1) sin and (1 + r1) cos of Eqs. 2 and 15, in turn over `count` coordinates."""
    angle = 360.0 * r2  # radians, as in BWO's program; the paper's 2π r2 is distributed almost alike
    reach = 1.0 + r1
    return np.where(_odd(count), reach * np.cos(angle), reach * np.sin(angle))


def pair_swim(start: Points, gap: Points, r1: Scalars, r2: Scalars, transition: Scalars = 1.0) -> Points:
    """Eq. 2: swim round `start`, at one to two times the `gap` to a partner's coordinate."""
    return start + transition * gap * fins(r1, r2, start.shape[-1])


def levy_flight(u: Points, v: Points, beta: float = 1.5, scale: float = 0.05) -> Points:
    """Eq. 3: L_F from standard normal u and v. Mostly tiny steps, and now and then a huge one."""
    return scale * levy_sigma(beta) * u / np.abs(v) ** (1 / beta)


def levy_sigma(beta: float = 1.5) -> float:
    """Eq. 4: σ, the width of the Lévy flight's numerator."""
    above = math.gamma(1 + beta) * math.sin(math.pi * beta / 2)
    below = math.gamma((1 + beta) / 2) * beta * 2 ** ((beta - 1) / 2)
    return (above / below) ** (1 / beta)


def jump_strength(r4: Scalars, tau: Scalars) -> Scalars:
    """C1 of Eqs. 5 and 16."""
    return 2 * (1 - tau) * r4


def hunt(
    whale: Points,
    partner: Points,
    best: Points,
    r3: Scalars,
    r4: Scalars,
    levy: Points,
    tau: Scalars,
    transition: Scalars = 1.0,
) -> Points:
    """Eq. 5: a share of the best, less a share of the whale, plus a Lévy step along the gap to a partner."""
    return r3 * best - r4 * whale + transition * jump_strength(r4, tau) * levy * (partner - whale)


def fall_threshold(tau: Scalars) -> Scalars:
    """Eq. 6: W_f. A whale falls where its balance factor is at most this."""
    return 0.1 - 0.05 * tau


def whale_fall(
    whale: Points,
    partner: Points,
    step: Points,
    r5: Scalars,
    r6: Scalars,
    r7: Scalars,
    transition: Scalars = 1.0,
) -> Points:
    """Eq. 7: a share of the whale, less a share of a partner, plus a share of the step X_step."""
    return r5 * whale - r6 * partner + transition * r7 * step


def fall_step(lower: Points, upper: Points, population: int, tau: Scalars) -> Points:
    """Eq. 8: X_step, which starts as wide as the box and shrinks faster in a larger pod."""
    c2 = 2 * fall_threshold(tau) * population
    return (upper - lower) * np.exp(-c2 * tau)


# The modifications: elite evolution


def elite_random(best: Points, centre: Points, z: Points, mutates: Mask | bool = True) -> Points:
    """Eq. 9: where it `mutates`, a coordinate of the best whale is redrawn around the centre of the box."""
    return np.where(mutates, centre + z * np.abs(centre - best), best)


def box_centre(lower: Points, upper: Points, printed: bool = False) -> Points:
    """Eq. 10: X_center. The print has a minus sign, which gives the half width and not the centre."""
    return (upper - lower) / 2 if printed else (upper + lower) / 2


def mutation_share(u: Scalars, tau: Scalars) -> Scalars:
    """The chance s that a coordinate takes part in Eq. 9, from a uniform u. It is not in the print."""
    return 2 * (1 - tau) * np.abs(u - 0.5)


def elite_gaussian(whale: Points, elite: Points, z: Points) -> Points:
    """Eq. 11: land near the elite, with a spread of a third of the whale's distance from it."""
    return elite + 0.333 * z * np.abs(elite - whale)


def elite_choice(best: Points, second: Points, third: Points, r1: Scalars, r2: Scalars) -> Points:
    """Eq. 12: X_N is the best whale half of the time, and the second or the third otherwise."""
    return np.where(r1 < 0.5, np.where(r2 < 0.5, second, third), best)


# The modifications: control randomization and the transition factor


def control_randomization(rand: Scalars) -> Scalars:
    """Eq. 13: ran, uniform on [−1, 1)."""
    return 2.0 * rand - 1.0


def transition_factor(tau: Scalars, rate: float = 1.0) -> Scalars:
    """Eq. 14: TF. The paper's rate is 1, and a rate of 0 gives BWO's constant 1."""
    return np.exp(-rate * tau)


def control_factor(direction: Scalars, transition: Scalars, ran: Scalars) -> Scalars:
    """K = D · TF · ran, the `control` of Eqs. 15 to 17."""
    return direction * transition * ran


def controlled_swim(start: Points, gap: Points, r1: Scalars, r2: Scalars, control: Scalars) -> Points:
    """Eq. 15: the pair swim of Eq. 2 with its gap replaced by K |gap|."""
    return start + control * np.abs(gap) * fins(r1, r2, start.shape[-1])


def controlled_hunt(
    whale: Points,
    partner: Points,
    best: Points,
    r3: Scalars,
    r4: Scalars,
    levy: Points,
    tau: Scalars,
    control: Scalars,
) -> Points:
    """Eq. 16: the hunt of Eq. 5 with its gap replaced by K |gap|."""
    return r3 * best - r4 * whale + control * jump_strength(r4, tau) * levy * np.abs(partner - whale)


def controlled_fall(whale: Points, partner: Points, control: Scalars) -> Points:
    """Eq. 17: resurface beside a partner, at most as far from it as before."""
    return partner + control * np.abs(partner - whale)
