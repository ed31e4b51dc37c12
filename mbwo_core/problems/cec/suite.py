"""What each of the 29 functions is made of, and where it exists."""

import re
from collections.abc import Callable
from functools import lru_cache
from typing import Any

import numpy as np

from ... import checks
from ...arrays import Points, Values
from ...problem import Optimum, Problem
from . import basic as b
from .assembly import Component, Recipe, composition, height
from .data import DIGESTS, data_set

#: Each simple function's formula, title and character.
SIMPLE = {
    1: (b.CIGAR, "Bent cigar", "Unimodal: one smooth valley, a thousand times longer than it is wide."),
    3: (b.ZAKHAROV, "Zakharov", "Unimodal: a shallow bowl between two steep walls."),
    4: (b.ROSENBROCK, "Rosenbrock", "Simple multimodal: a curved valley, easy to find and hard to follow."),
    5: (b.RASTRIGIN, "Rastrigin", "Simple multimodal: a bowl covered with a regular grid of traps."),
    6: (b.SCHAFFER7, "Schaffer F7", "Simple multimodal: rings that crowd towards the optimum. Not rotated."),
    7: (b.LUNACEK, "Lunacek bi-Rastrigin", "Simple multimodal: two rippled funnels, the wider one false."),
    8: (b.RASTRIGIN, "Second Rastrigin", "Simple multimodal: as F5, with another shift and matrix."),
    9: (b.LEVY, "Levy", "Simple multimodal: waves that grow with the distance from the optimum."),
    10: (b.SCHWEFEL, "Schwefel", "Simple multimodal: deep traps that lie far from the optimum."),
}

HYBRIDS: dict[int, Recipe] = {
    11: ((b.ZAKHAROV, 2), (b.ROSENBROCK, 4), (b.RASTRIGIN, 4)),
    12: ((b.ELLIPTIC, 3), (b.SCHWEFEL, 3), (b.CIGAR, 4)),
    13: ((b.CIGAR, 3), (b.ROSENBROCK, 3), (b.LUNACEK, 4)),
    14: ((b.ELLIPTIC, 2), (b.ACKLEY, 2), (b.SCHAFFER7, 2), (b.RASTRIGIN, 4)),
    15: ((b.CIGAR, 2), (b.HGBAT, 2), (b.RASTRIGIN, 3), (b.ROSENBROCK, 3)),
    16: ((b.SCHAFFER6, 2), (b.HGBAT, 2), (b.ROSENBROCK, 3), (b.SCHWEFEL, 3)),
    17: ((b.KATSUURA, 1), (b.ACKLEY, 2), (b.GRIEWANK_ROSENBROCK, 2), (b.SCHWEFEL, 2), (b.RASTRIGIN, 3)),
    18: ((b.ELLIPTIC, 2), (b.ACKLEY, 2), (b.RASTRIGIN, 2), (b.HGBAT, 2), (b.DISCUS, 2)),
    19: ((b.CIGAR, 2), (b.RASTRIGIN, 2), (b.GRIEWANK_ROSENBROCK, 2), (b.WEIERSTRASS, 2), (b.SCHAFFER6, 2)),
    20: ((b.HGBAT, 1), (b.KATSUURA, 1), (b.ACKLEY, 2), (b.RASTRIGIN, 2), (b.SCHWEFEL, 2), (b.SCHAFFER7, 2)),
}


def _blend(shapes: tuple, factors: tuple[float, ...], widths: tuple[float, ...]) -> tuple[Component, ...]:
    return tuple(Component(*each) for each in zip(shapes, factors, widths, strict=True))


COMPOSITIONS = {
    21: _blend((b.ROSENBROCK, b.ELLIPTIC, b.RASTRIGIN), (1, 1e-6, 1), (10, 20, 30)),
    22: _blend((b.RASTRIGIN, b.GRIEWANK, b.SCHWEFEL), (1, 10, 1), (10, 20, 30)),
    23: _blend((b.ROSENBROCK, b.ACKLEY, b.SCHWEFEL, b.RASTRIGIN), (1, 10, 1, 1), (10, 20, 30, 40)),
    24: _blend((b.ACKLEY, b.ELLIPTIC, b.GRIEWANK, b.RASTRIGIN), (10, 1e-6, 10, 1), (10, 20, 30, 40)),
    25: _blend(
        (b.RASTRIGIN, b.HAPPY_CAT, b.ACKLEY, b.DISCUS, b.ROSENBROCK),
        (10, 1, 10, 1e-6, 1),
        (10, 20, 30, 40, 50),
    ),
    26: _blend(
        (b.SCHAFFER6, b.SCHWEFEL, b.GRIEWANK, b.ROSENBROCK, b.RASTRIGIN),
        (5e-4, 1, 10, 1, 10),
        (10, 20, 20, 30, 40),
    ),
    27: _blend(
        (b.HGBAT, b.RASTRIGIN, b.SCHWEFEL, b.CIGAR, b.ELLIPTIC, b.SCHAFFER6),
        (10, 10, 2.5, 1e-26, 1e-6, 5e-4),
        (10, 20, 30, 40, 50, 60),
    ),
    28: _blend(
        (b.ACKLEY, b.GRIEWANK, b.DISCUS, b.ROSENBROCK, b.HAPPY_CAT, b.SCHAFFER6),
        (10, 10, 1e-6, 1, 1, 5e-4),
        (10, 20, 30, 40, 50, 60),
    ),
    29: _blend((HYBRIDS[15], HYBRIDS[16], HYBRIDS[17]), (1, 1, 1), (10, 30, 50)),
    30: _blend((HYBRIDS[15], HYBRIDS[18], HYBRIDS[19]), (1, 1, 1), (10, 30, 50)),
}

#: The numbers that `cec2017` takes: 1 and 3 to 30. The organisers withdrew F2.
CEC2017 = (*SIMPLE, *HYBRIDS, *COMPOSITIONS)
DIMENSIONS = tuple(DIGESTS)
#: Two variables cannot be cut into a hybrid's blocks.
IN_2D = (*SIMPLE, *range(21, 29))

#: A batch is evaluated in pieces of about this many coordinates, so that its arrays stay in the cache.
_PIECE = 28_000


class Function:
    """One function in one dimension. It pickles as those two numbers."""

    def __init__(self, number: int, dim: int) -> None:
        self.number, self.dim = number, dim
        # Freeing one large block makes glibc keep a batch's arrays, not fetch their pages anew each time.
        np.empty(2_000_000)
        self._above_optimum: Callable[[Points], Values]
        if number in COMPOSITIONS:
            sets = [data_set(number, dim, c) for c in range(len(COMPOSITIONS[number]))]
            data, self._above_optimum = sets[0], composition(COMPOSITIONS[number], sets)
        else:
            data = data_set(number, dim)
            of_offset = height(HYBRIDS[number] if number in HYBRIDS else SIMPLE[number][0], data)
            shift = data.shift[:, None]
            self._above_optimum = lambda points: of_offset(np.subtract(points.T, shift, order="C"))
        # Levy's formula is lowest at z = (1, …, 1), and the C code does not move that to the shift.
        self.best = data.shift + (np.linalg.solve(data.matrix, np.ones(dim)) if number == 9 else 0)

    def __call__(self, points: Points) -> Values:
        values, rows = np.empty(len(points)), _PIECE // self.dim
        with np.errstate(all="ignore"):
            for start in range(0, len(points), rows):
                piece = slice(start, start + rows)
                np.add(self._above_optimum(points[piece]), 100.0 * self.number, out=values[piece])
        return values

    def __reduce__(self) -> tuple:
        return _function, (self.number, self.dim)


@lru_cache(maxsize=64)
def _function(number: int, dim: int) -> Function:
    return Function(number, dim)


def cec2017(number: int | str, dim: int = 30) -> Problem:
    """Function `number` (5 or "F5") of the CEC2017 suite, on [−100, 100]^dim. Its minimum is 100 × number.

    All 29 exist for dim = 10, 30, 50 and 100. For dim = 2 there are F1, F3 to F10 and F21 to F28.

    >>> problem = cec2017(5, dim=10)
    >>> problem.title, problem.cost(problem.optimum.x)
    ('F5: Rastrigin', 500.0)
    """
    number, dim = _read_number(number), _read_dim(dim)
    if dim == 2 and number not in IN_2D:
        raise ValueError(
            f"F{number} exists for dim = 10, 30, 50 and 100, but not 2. "
            "In two dimensions there are F1, F3 to F10 and F21 to F28."
        )
    function = _function(number, dim)
    title, description = _describe(number)
    return Problem(
        function,
        [(-100.0, 100.0)] * dim,
        name=f"F{number}",
        title=f"F{number}: {title}",
        description=description,
        optimum=Optimum(function.best, 100.0 * number),
    )


def _read_number(given: Any) -> int:
    known = "CEC2017 has the functions 1 and 3 to 30"
    if isinstance(given, str) and (match := re.fullmatch(r"\s*[Ff]?([0-9]{1,4})\s*", given)):
        given = int(match[1])
    if isinstance(given, bool) or not isinstance(given, str | int | float | np.integer | np.floating):
        raise TypeError(f"{known}. Give one number, such as 5, not {checks.shown(given)}.")
    if given == 2:
        raise ValueError(f"F2 was withdrawn by the organisers, and its number is unused. {known}.")
    if given not in CEC2017:
        raise ValueError(f"{known}, not {checks.shown(given)}.")
    return int(given)


def _read_dim(given: Any) -> int:
    known = "CEC2017 exists for dim = 10, 30, 50 and 100, and F1, F3 to F10 and F21 to F28 also for dim = 2"
    if not isinstance(given, int | float | np.integer | np.floating):
        raise TypeError(f"dim must be a number, not {checks.shown(given)}. {known}.")
    if given not in DIMENSIONS:
        raise ValueError(f"{known}; not for dim = {given}.")
    return int(given)


def _describe(number: int) -> tuple[str, str]:
    if number in SIMPLE:
        return SIMPLE[number][1:]
    if number in HYBRIDS:
        parts = _listed([basic.title for basic, _ in HYBRIDS[number]])
        return f"Hybrid {number - 10}", f"Hybrid: the variables are mixed, then shared out among {parts}."
    names = {recipe: f"F{own}" for own, recipe in HYBRIDS.items()}
    shapes = [component.shape for component in COMPOSITIONS[number]]
    parts = _listed([shape.title if isinstance(shape, b.Basic) else names[shape] for shape in shapes])
    return (
        f"Composition {number - 20}",
        f"Composition: {len(shapes)} basins, shaped like {parts}. The first holds the optimum.",
    )


def _listed(names: list[str]) -> str:
    return f"{', '.join(names[:-1])} and {names[-1]}"
