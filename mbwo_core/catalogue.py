"""Find a method by its name, and make variants of one."""

import inspect
from collections.abc import Callable, Mapping
from dataclasses import replace
from functools import partial
from importlib import import_module
from typing import Any, TypeAlias

from . import checks, rivals
from .beluga import swim
from .method import Method, Slider
from .settings import DIALS, OPTIONS, read_settings
from .swarm import Swarm

MethodLike: TypeAlias = str | Method | Callable[..., Any]

#: The names of the built-in methods.
METHODS = ("bwo", "mbwo", *rivals.NAMES)
#: Options that every method takes, because the evaluator applies them.
SHARED_OPTIONS = ("penalty", "tolerance")

PHASES = {
    "balance": "Each whale draws a balance factor, which sends it to explore or to exploit.",
    "explore": "Explorers swim in a circle whose size is set by a partner.",
    "exploit": "Hunters aim at a share of the best position, less a share of their own.",
    "fall": "About one whale in ten falls, and tries to resurface elsewhere.",
    "elite_random": "A copy of the best whale has coordinates redrawn around the centre of the box.",
    "elite_gaussian": "A whale tries a spot close to the three best whales.",
}


def _swim(dials: float, swarm: Swarm, **options: Any) -> None:
    with swarm._in_place():
        swim(swarm, read_settings(options, dials))


BELUGAS = {
    title.lower(): Method(
        title.lower(),
        partial(_swim, dials),
        title,
        PHASES,
        min_population=2,
        option_names=OPTIONS,
        check=partial(read_settings, dials=dials),
        full_name=f"{kind} whale optimisation",
        agents=("whale", "whales"),
        sliders={
            name: Slider(name.replace("_", " ").capitalize(), 0.0, most, default=dials)
            for name, most in DIALS.items()
        },
    )
    for title, kind, dials in (("BWO", "Beluga", 0.0), ("mBWO", "Modified beluga", 1.0))
}


def get_method(method: MethodLike, options: Mapping[str, Any] | None = None) -> Method:
    """The Method for a name in any letter case or a function of a Swarm, with `options` checked and set."""
    if isinstance(method, Method):
        found = method
    elif callable(method):
        found = Method(getattr(method, "__name__", "own method"), method)
    elif isinstance(method, str) and method.strip().lower() == "coa":
        raise ValueError("The paper's COA has two stand-ins here. Choose 'coyote' or 'cuckoo'.")
    else:
        name = checks.choice("method", method, METHODS)
        found = BELUGAS.get(name) or import_module(f"{rivals.__name__}.{rivals.NAMES[name]}").METHOD
    if options is not None and not isinstance(options, Mapping):
        raise TypeError(
            f"options must be a dict such as {{'elite_mutation': 0.5}}, not {checks.shown(options)}."
        )
    known = (*_option_names(found), *SHARED_OPTIONS)
    given = {**found.options, **(options or {})}
    named = {checks.choice(f"option of {found.name}:", key, known): value for key, value in given.items()}
    if named.get("penalty") is not None:
        checks.number("penalty", named["penalty"], 0)
    checks.number("tolerance", named.get("tolerance", 0), 0)
    if found.check:
        found.check({key: value for key, value in named.items() if key not in SHARED_OPTIONS})
    return replace(found, options=named) if named else found


def variant(method: MethodLike, name: str, **options: Any) -> Method:
    """A method with some options fixed, under a new name. It goes wherever a method's name goes.

    An option named after one of mBWO's `equations` replaces that equation with your function.

    >>> def midway(whale, partner, control):
    ...     return (whale + partner) / 2
    >>> variant("mbwo", "mBWO, falling midway", controlled_fall=midway, elite_mutation=0.5)
    <Method 'mBWO, falling midway'>
    """
    return replace(get_method(method, options), name=name, title=name)


def _option_names(method: Method) -> tuple[str, ...]:
    if method.option_names is not None:
        return method.option_names
    parameters = list(inspect.signature(method.search).parameters.values())
    if not parameters:
        raise TypeError(f"The method {method.name!r} must take the swarm as its first argument.")
    return tuple(p.name for p in parameters[1:] if p.kind in (p.POSITIONAL_OR_KEYWORD, p.KEYWORD_ONLY))
