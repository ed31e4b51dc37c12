"""All that a formula can do: a list of steps on a stack of floating-point arrays."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np

from ...arrays import Points, Values

CONSTANTS = {"pi": math.pi, "e": math.e}

UNARY: dict[str, Callable[..., Any]] = {
    **{name: getattr(np, name) for name in ("sin", "cos", "tan", "sinh", "cosh", "tanh")},
    **{f"a{name}": getattr(np, f"arc{name}") for name in ("sin", "cos", "tan", "sinh", "cosh", "tanh")},
    **{name: getattr(np, name) for name in ("exp", "expm1", "log2", "log10", "log1p", "sqrt", "cbrt")},
    **{name: getattr(np, name) for name in ("abs", "sign", "floor", "ceil", "round", "square")},
    "ln": np.log,
    "cot": lambda a: 1 / np.tan(a),
    "sec": lambda a: 1 / np.cos(a),
    "csc": lambda a: 1 / np.sin(a),
}
BINARY: dict[str, Callable[..., Any]] = {
    "min": np.minimum,
    "max": np.maximum,
    "hypot": np.hypot,
    "atan2": np.arctan2,
    "mod": np.mod,
    "pow": np.power,
    "log": lambda a, base: np.log(a) / np.log(base),
    "root": lambda a, n: np.where((a < 0) & (n % 2 == 1), -((-a) ** (1 / n)), a ** (1 / n)),
}
#: Other spellings of the functions above.
ALIASES = {
    **{f"arc{name}": f"a{name}" for name in ("sin", "cos", "tan", "sinh", "cosh", "tanh", "tan2")},
    **{"sine": "sin", "cosine": "cos", "cosec": "csc", "loge": "ln", "lg": "log10", "sgn": "sign"},
    **{"fabs": "abs", "absolute": "abs", "minimum": "min", "maximum": "max", "power": "pow"},
}
_OPERATIONS: dict[str, Callable[..., Any]] = {
    **BINARY,
    **{"+": np.add, "−": np.subtract, "·": np.multiply, "/": np.divide},
}


@dataclass(frozen=True)
class Program:
    """Steps in postfix order: a float is a number, an int a variable's column, and text an operation.

    Everything is a float64, so 9^9^9^9 overflows at once where Python's integers would go on for ever.
    """

    steps: tuple[float | int | str, ...]

    def __call__(self, points: Points) -> Values:
        stack: list[Any] = []
        with np.errstate(all="ignore"):
            for step in self.steps:
                if not isinstance(step, str):
                    stack.append(points[:, step] if isinstance(step, int) else np.float64(step))
                elif step in UNARY:
                    stack[-1] = UNARY[step](stack[-1])
                else:
                    stack[-2:] = [_OPERATIONS[step](*stack[-2:])]
        values = np.broadcast_to(stack[0], len(points))
        return np.where(np.isfinite(values), values, np.nan)
