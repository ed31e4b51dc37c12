"""What the kit knows of an optimisation method."""

import inspect
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from typing import Any, NamedTuple


class Slider(NamedTuple):
    """The range in which an option is worth trying: whole numbers between two ints, or some `choices`."""

    label: str
    low: float = 0.0
    high: float = 1.0
    choices: tuple[str, ...] = ()
    default: Any = None  # the Method reads it from its function's signature


@dataclass(frozen=True, eq=False)
class Method:
    """A function of a `Swarm`, with what is needed to name it, check it and show it.

    `search(swarm, **options)` runs the method. Only `name` and `search` are required.
    """

    name: str
    search: Callable[..., Any]
    #: The name in tables and legends.
    title: str = ""
    #: For each phase that it names, a sentence for the player.
    phases: Mapping[str, str] = field(default_factory=dict)
    min_population: int = 1
    #: The number of starting agents from (population, dim), where that is not the population.
    start_size: Callable[[int, int], int] | None = None
    #: For a method that is set by a budget: the one to take from (population, iterations) if none is given.
    default_budget: Callable[[int, int], int] | None = None
    #: The options that it takes. By default, the parameters of `search` after the swarm.
    option_names: tuple[str, ...] | None = None
    #: Raises if the options are wrong, before anything is evaluated.
    check: Callable[[Mapping[str, Any]], Any] | None = None
    #: Options that are set already, as by `variant`.
    options: Mapping[str, Any] = field(default_factory=dict)
    #: What the title stands for.
    full_name: str = ""
    #: What one agent is called, and several. The player draws whales as whales.
    agents: tuple[str, str] = ("agent", "agents")
    #: The options that the player offers.
    sliders: Mapping[str, Slider] = field(default_factory=dict)

    def __post_init__(self) -> None:
        if not isinstance(self.name, str) or not self.name.strip():
            raise TypeError(f"A method's name must be some text, not {self.name!r}.")
        object.__setattr__(self, "title", self.title or self.name)
        object.__setattr__(self, "sliders", {name: self._preset(name) for name in self.sliders})

    def __setstate__(self, state: dict[str, Any]) -> None:
        vars(self).update({"sliders": {}} | state)  # release 0.1.0 pickled none

    def _preset(self, name: str) -> Slider:
        if (slider := self.sliders[name]).default is not None:
            return slider
        option = inspect.signature(self.search).parameters.get(name)
        if option is None or option.default is option.empty:
            raise TypeError(f"{self.name} has a slider for {name!r}, but no such option with a default.")
        return slider._replace(default=option.default)

    def __repr__(self) -> str:
        return f"<Method {self.name!r}>"
