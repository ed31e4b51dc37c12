"""The options of BWO and mBWO: three dials, the readings of the print, and swapped equations."""

import inspect
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from functools import partial
from types import SimpleNamespace
from typing import Any

import numpy as np

from . import checks, equations

#: Each dial's largest value. At 0 it is off, and at 1 it is as in mBWO.
DIALS = {"elite_mutation": 1.0, "control_randomization": 1.0, "transition_factor": 5.0}

#: Where the print needs a reading: (the default, as printed).
READINGS: dict[str, tuple[Any, Any]] = {
    "levy_scale": (0.05, 0.5),
    "centre": ("midpoint", "half_width"),
    "swim_with": ("partner", "self"),
    "swim_rule": ("by_dimension", "general"),
    "mutation_scope": ("coordinate", "vector"),
    "direction": ("sign", "uniform"),
}

#: The equations that an option of the same name replaces. Eqs. 13 and 14 share their names with two dials:
#: there a number sets the dial, and a function replaces the equation.
EQUATIONS = (
    *("balance_factor", "pair_swim", "levy_flight", "hunt", "fall_threshold", "whale_fall", "fall_step"),
    *("elite_random", "box_centre", "mutation_share", "elite_gaussian", "elite_choice"),
    *("control_randomization", "transition_factor", "control_factor"),
    *("controlled_swim", "controlled_hunt", "controlled_fall"),
)

OPTIONS = tuple(dict.fromkeys((*DIALS, "reading", *READINGS, "levy_beta", *EQUATIONS)))


@dataclass(frozen=True)
class Settings:
    """Checked options. `eq` holds the equations in use, and `swapped` names those that are the user's."""

    elite_mutation: float
    control_randomization: float
    transition_factor: float
    levy_beta: float
    levy_scale: float
    centre: str
    swim_with: str
    swim_rule: str
    mutation_scope: str
    direction: str
    eq: Any = field(repr=False)
    swapped: frozenset[str]


def read_settings(options: Mapping[str, Any], dials: float) -> Settings:
    """Settings from `options`. A dial that is not among them stands at `dials`."""
    swaps = {
        name: _stand_in(name, value)
        for name, value in options.items()
        if name in EQUATIONS and (callable(value) or name not in DIALS)
    }
    given = {name: value for name, value in options.items() if name not in swaps}
    printed = checks.choice("reading", given.get("reading", "default"), ("default", "printed")) == "printed"
    values: dict[str, Any] = {
        name: checks.number(name, given.get(name, dials), 0, top) for name, top in DIALS.items()
    }
    for name, pair in READINGS.items():
        value = given.get(name, pair[printed])
        numeric = name == "levy_scale"
        values[name] = checks.number(name, value, 0) if numeric else checks.choice(name, value, pair)
    values["levy_beta"] = checks.number("levy_beta", given.get("levy_beta", 1.5), 0.3, 1.99)
    eq = SimpleNamespace(**{name: swaps.get(name, getattr(equations, name)) for name in EQUATIONS})
    return Settings(**values, eq=eq, swapped=frozenset(swaps))


def _stand_in(name: str, function: Any) -> Callable[..., Any]:
    """The user's form of an equation, held to the original's arguments and to the shape of its result."""
    names = list(inspect.signature(getattr(equations, name)).parameters)
    try:
        inspect.signature(function).bind(*names)
    except (TypeError, ValueError):
        raise TypeError(
            f"To replace {name}, give a function of ({', '.join(names)}), not {checks.shown(function)}."
        ) from None
    return partial(_checked, name, function)


def _checked(name: str, function: Callable[..., Any], *arguments: Any) -> Any:
    shape = np.shape(getattr(equations, name)(*arguments))
    copies = (item.copy() if isinstance(item, np.ndarray) else item for item in arguments)
    result = checks.real_array(f"What your {name} returns", function(*copies))
    try:
        return np.broadcast_to(result, shape)
    except ValueError:
        raise ValueError(f"Your {name} returned the shape {result.shape}, not {shape}.") from None
