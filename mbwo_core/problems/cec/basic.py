"""The basic functions that the suite is built from.

Each takes one point per *column*, z shaped (n, points), so that a hybrid's block and every sum run over
contiguous memory. Each may overwrite z, which its caller has already scaled. Every sine and cosine goes
through `sine_squared`, by cos 2πt = 1 − 2 sin² πt.
"""

from collections.abc import Callable
from typing import NamedTuple, TypeAlias

import numpy as np

from ...arrays import Points, Values

Columns: TypeAlias = Points

#: sin(πr)/r as a polynomial in r², highest power first: interpolated at 8 Chebyshev nodes of 0 ≤ r² ≤ ¼.
_COEFFICIENTS = (
    -2.113362735205297e-05,
    0.0004659870158043378,
    -0.0073703643265304155,
    0.08214587881631043,
    -0.599264528825224,
    2.5501640398618677,
    -5.1677127800497855,
    3.1415926535897927,
)
_SINE = tuple(map(np.array, _COEFFICIENTS))  # NumPy would convert a float anew at every pass
#: Below this many numbers, one call of np.sin costs less than the polynomial's sixteen passes.
_FEW = 700


def sine_squared(t: Points) -> Points:
    """sin² πt, to within 1e-15. Overwrites t. NumPy's own sine takes one number at a time."""
    sine = np.rint(t)
    t -= sine
    if t.size < _FEW:
        t *= np.pi
        np.sin(t, out=sine)
    else:
        square = np.square(t)
        np.multiply(square, _SINE[0], out=sine)
        for coefficient in _SINE[1:-1]:
            sine += coefficient
            sine *= square
        sine += _SINE[-1]
        sine *= t
    return np.square(sine, out=sine)


def dot(a: Columns, b: Columns) -> Values:
    return np.einsum("ij,ij->j", a, b)


def _total(z: Columns) -> Values:
    """Each column's sum, strictly from top to bottom. NumPy would sum a lone column pairwise."""
    return np.add.reduce(z) if z.shape[1] > 1 else z.cumsum(axis=0)[-1]


def _count(z: Columns) -> Values:
    return np.arange(1.0, len(z) + 1)


def _next(z: Columns) -> Columns:
    """Each coordinate's successor, with the first following the last."""
    return np.concatenate((z[1:], z[:1]))


def cigar(z: Columns) -> Values:
    return z[0] ** 2 + 1e6 * dot(z[1:], z[1:])


def discus(z: Columns) -> Values:
    return 1e6 * z[0] ** 2 + dot(z[1:], z[1:])


def elliptic(z: Columns) -> Values:
    return 1e6 ** (np.arange(len(z)) / (len(z) - 1)) @ np.square(z, out=z)


def zakharov(z: Columns) -> Values:
    tilt = (_count(z) / 2 @ z) ** 2
    return dot(z, z) + tilt + tilt**2


def rosenbrock(z: Columns) -> Values:
    # With u = z + 1, the valley's floor u_i² − u_(i+1) is z_i (z_i + 2) − z_(i+1).
    head = z[:-1]
    floor = head + 2
    floor *= head
    floor -= z[1:]
    return 100 * dot(floor, floor) + dot(head, head)


def rastrigin(z: Columns) -> Values:
    return dot(z, z) + 20 * _total(sine_squared(z))


def ackley(z: Columns) -> Values:
    funnel = np.expm1(np.sqrt(dot(z, z)) * (-0.2 / len(z) ** 0.5))
    ripple = np.expm1(_total(sine_squared(z)) * (-2 / len(z)))
    return -20 * funnel - np.e * ripple


def griewank(z: Columns) -> Values:
    bowl = dot(z, z) / 4000
    z *= (0.5 / np.pi / np.sqrt(_count(z)))[:, None]
    half_cosine = np.subtract(0.5, sine_squared(z), out=z)
    return bowl + (1 - 2.0 ** len(z) * np.multiply.reduce(half_cosine))


def schaffer6(z: Columns) -> Values:
    square = np.square(z, out=z)
    square += _next(square)
    turns = np.sqrt(square)
    turns *= 1 / np.pi
    wave = sine_squared(turns)
    wave -= 0.5
    square += 1000
    wave /= np.square(square, out=square)
    return len(z) / 2 + 1e6 * _total(wave)


def schaffer7(z: Columns) -> Values:
    np.square(z, out=z)
    square = z[:-1] + z[1:]
    turns = np.log(square)  # a logarithm and an exponential take less time than one power
    turns *= 0.1
    np.exp(turns, out=turns)
    turns *= 50 / np.pi
    wave = sine_squared(turns)
    wave += 1
    return (dot(np.sqrt(np.sqrt(square, out=square), out=square), wave) / len(square)) ** 2


def griewank_rosenbrock(z: Columns) -> Values:
    valley = z + 2
    valley *= z
    valley -= _next(z)
    np.square(valley, out=valley)
    valley *= 100
    valley += np.square(z, out=z)
    bowl = dot(valley, valley) / 4000
    valley *= 0.5 / np.pi
    return bowl + 2 * _total(sine_squared(valley))


def levy(z: Columns) -> Values:
    # z becomes w − 1. The period of sin² πw is 1, so that the sines may take either.
    z -= 1
    z *= 0.25
    ends = sine_squared(np.array([z[0], 2 * z[-1]]))
    wave = sine_squared(z[:-1] + 1 / np.pi)
    wave += 0.1
    np.square(z, out=z)
    return ends[0] + 10 * dot(z[:-1], wave) + z[-1] * (1 + ends[1])


def schwefel(z: Columns) -> tuple[Values, Values]:
    """Beyond ±500 a coordinate is fined and folded back, with a jump at each further multiple of 500."""
    z += 420.9687462275036
    folded = z.clip(-500.0, 500.0)
    beyond = np.subtract(z, folded, out=z)
    fine = dot(beyond, beyond) / (10_000 * len(z))
    laps = beyond / 500
    np.trunc(laps, out=laps)
    laps *= 500
    beyond -= laps
    folded -= beyond
    size = np.abs(folded, out=z)
    gap = np.minimum(size.min(axis=0), 500 - size.max(axis=0))
    turns = np.sqrt(size, out=z)
    turns *= 0.5 / np.pi
    turns -= 0.25
    half_sine = np.subtract(0.5, sine_squared(turns), out=z)
    return 418.9828872724338 * len(z) - 2 * dot(folded, half_sine) + fine, gap


def weierstrass(z: Columns) -> Values:
    """The sum over k = 0..20 of 2^(1−k) sin²(π 3^k z).

    With S = 4 sin² a, tripling the angle gives S (3 − S)². That can magnify an error ninefold, so the
    recurrence starts afresh at k = 0, 7 and 14.
    """
    starts = np.array([0.0, 7.0, 14.0])
    wave = sine_squared(np.multiply.outer(3**starts, z)).reshape(-1, z.shape[1])
    wave *= 4
    weight = np.repeat(0.5 ** (starts + 1), len(z))
    total, factor = weight @ wave, np.empty_like(wave)
    for _ in range(6):
        wave *= np.square(np.subtract(3, wave, out=factor), out=factor)
        weight *= 0.5
        total += weight @ wave
    return total


_OCTAVES = 2.0 ** np.arange(1, 33)


def katsuura(z: Columns) -> Values:
    roughness = np.empty_like(z)
    for row, out in zip(z, roughness, strict=True):
        teeth = _OCTAVES[:, None] * row
        teeth -= np.rint(teeth)
        np.matmul(1 / _OCTAVES, np.abs(teeth, out=teeth), out=out)
    roughness *= _count(z)[:, None]
    roughness += 1
    n = len(z)
    return 10 / n**2 * (np.multiply.reduce(roughness) ** (10 / n**1.2) - 1)


def lunacek(t: Columns, turned: Columns) -> Values:
    """Two bowls in t, under ripples in `turned`, which may be t itself."""
    n = len(t)
    depth = 1 - 1 / (2 * (n + 20) ** 0.5 - 8.2)
    apart = t + (2.5 + (5.25 / depth) ** 0.5)
    bowls = np.minimum(dot(t, t), n + depth * dot(apart, apart))
    return bowls + 20 * _total(sine_squared(turned))


def _cat_sums(z: Columns) -> tuple[Values, Values, Values]:
    """Σu², Σu and the slope that HappyCat and HGBat share, for u = z − 1."""
    z -= 1
    plain = _total(z)
    squares = _total(np.square(z, out=z))
    return squares, plain, (squares / 2 + plain) / len(z) + 0.5


def happy_cat(z: Columns) -> tuple[Values, Values]:
    squares, _, slope = _cat_sums(z)
    gap = np.abs(squares - len(z))
    return np.sqrt(np.sqrt(gap)) + slope, gap


def hgbat(z: Columns) -> tuple[Values, Values]:
    squares, plain, slope = _cat_sums(z)
    gap = np.abs(squares**2 - plain**2)
    return np.sqrt(gap) + slope, gap


class Basic(NamedTuple):
    """A basic function, and the scale that its argument gets first."""

    title: str
    formula: Callable
    scale: float = 1.0
    #: A formula with a cusp or a jump also returns each point's gap to it. Where the gap is below this,
    #: times the number of coordinates, the last bits of z count.
    edge: float = 0.0


ACKLEY = Basic("Ackley", ackley)
CIGAR = Basic("bent cigar", cigar)
DISCUS = Basic("discus", discus)
ELLIPTIC = Basic("elliptic", elliptic)
GRIEWANK = Basic("Griewank", griewank, 6.0)
GRIEWANK_ROSENBROCK = Basic("Griewank–Rosenbrock", griewank_rosenbrock, 0.05)
HAPPY_CAT = Basic("HappyCat", happy_cat, 0.05, edge=1e-7)
HGBAT = Basic("HGBat", hgbat, 0.05, edge=1e-6)
KATSUURA = Basic("Katsuura", katsuura, 0.05)
LEVY = Basic("Levy", levy)
LUNACEK = Basic("Lunacek", lambda t: lunacek(t, t), 0.2)
RASTRIGIN = Basic("Rastrigin", rastrigin, 5.12 / 100)
ROSENBROCK = Basic("Rosenbrock", rosenbrock, 2.048 / 100)
SCHAFFER6 = Basic("Schaffer F6", schaffer6)
SCHAFFER7 = Basic("Schaffer F7", schaffer7)
SCHWEFEL = Basic("Schwefel", schwefel, 10.0, edge=1e-9)
WEIERSTRASS = Basic("Weierstrass", weierstrass, 0.005)
ZAKHAROV = Basic("Zakharov", zakharov)
