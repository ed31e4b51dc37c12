"""What the kit knows of an optimisation method."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from typing import Any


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

    def __post_init__(self) -> None:
        if not isinstance(self.name, str) or not self.name.strip():
            raise TypeError(f"A method's name must be some text, not {self.name!r}.")
        object.__setattr__(self, "title", self.title or self.name)

    def __repr__(self) -> str:
        return f"<Method {self.name!r}>"
