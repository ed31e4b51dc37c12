"""Turn the three dials from BWO to mBWO, or the options of any method, and watch what each one does."""

import math
from collections.abc import Container, Mapping, Sequence
from typing import Any

from mbwo_core import METHODS, Method, Problem, Slider, get_method
from mbwo_core.catalogue import BELUGAS, MethodLike
from mbwo_core.settings import DIALS, READINGS

from ...parts.announcer import State
from ..fields import Choice, Field, Flag, Number, Whole, chosen
from ..player import CHARTS, TOOLS
from ..timeline import VIEW_FIELDS
from .lab import SHARED_FIELDS, Entrant, Lab
from .roster import Roster

READING_LABELS = {
    "levy_scale": "Lévy scale",
    "centre": "Centre",
    "swim_with": "Swim with",
    "swim_rule": "Swim rule",
    "mutation_scope": "Mutate by",
    "direction": "Direction",
}
DIAL_WORDS = {
    "elite_mutation": ("Elite mutation", "The chance that a whale gets an elite trial (Eqs. 9–12)."),
    "control_randomization": ("Control randomization", "The chance that a move is controlled (Eqs. 15–17)."),
    "transition_factor": ("Transition factor", "How fast steps shrink as the run goes on (Eq. 14)."),
}
FIELDS: dict[str, Field] = {
    # A dial that goes beyond mBWO's setting has a tick there.
    **{
        name: Number(label, 0, DIALS[name], 0.05, ((1, ""),) * (DIALS[name] > 1), hint=hint)
        for name, (label, hint) in DIAL_WORDS.items()
    },
    "compare": Flag(
        "Show BWO alongside", hint="BWO starts from the same places, and rolls the same dice as mBWO."
    ),
    "reading": Choice(
        "Reading",
        {"default": "Default", "printed": "As printed"},
        hint="The paper is unclear in six places. Take the kit's reading, or the letter of the print.",
    ),
    "levy_beta": Number("Lévy β", 0.3, 1.99, hint="The lower it is, the more often a step is very long."),
    **{
        name: Choice(
            label,
            {
                None: "As the reading says",
                READINGS[name][0]: str(READINGS[name][0]).replace("_", " "),
                READINGS[name][1]: f"{READINGS[name][1]} (printed)".replace("_", " "),
            },
        )
        for name, label in READING_LABELS.items()
    },
}
DEFAULTS: State = {
    **dict.fromkeys(DIALS, 1.0),
    "compare": False,
    "reading": "default",
    "levy_beta": 1.5,
    **dict.fromkeys(READING_LABELS),
}
ENDS = [
    (dict.fromkeys(DIALS, end), f"All {end}: {title}", f"Set the three dials to {end}, which is {title}.")
    for end, title in enumerate(("BWO", "mBWO"))
]
#: "options" stands for the sliders of whichever method is chosen. The dials and readings are mBWO's.
CONTROLS = (
    *("method", "problem", "optimum", *DIALS, "options"),
    *("compare", "population", "iterations", "seed", "reading"),
)
MBWO = "mbwo"


def _starts(method: Method) -> State:
    """The options that get a slider, with their first values. The dials lead from BWO to mBWO already."""
    sliders = {} if method in BELUGAS.values() else method.sliders
    values = {name: method.options.get(name, slider.default) for name, slider in sliders.items()}
    return {name: value for name, value in values.items() if value is not None and not callable(value)}


def _field(slider: Slider, value: Any) -> Field:
    """The range is widened to hold the `value` that a variant starts at."""
    if slider.choices:
        return Choice(slider.label, {choice: str(choice) for choice in (*slider.choices, value)})
    if isinstance(slider.low, int) and isinstance(slider.high, int):
        return Whole(slider.label, min(slider.low, int(value)), max(slider.high, int(value)))
    low, high = min(slider.low, value), max(slider.high, value)
    return Number(slider.label, low, high, 10.0 ** math.floor(math.log10((high - low or 1) / 40)))


class Playground(Lab):
    """A player with sliders: a method and its options, population, iterations, a landscape and a seed.

    mBWO's options are its three dials. `controls` names those to show, and `methods` and `problems` fill the
    menus. `options` are further options of `method`, such as an equation of your own. The other keywords set
    the state, shown or not.

    >>> Playground("sphere", controls=["transition_factor", "seed"], compare=True, iterations=20)
    <Playground: BWO and mBWO on Bowl>
    >>> Playground("sphere", method="pso", w=0.4, iterations=20).state["pso.w"]
    0.4
    """

    def __init__(
        self,
        problem: str | Problem = "rastrigin",
        *,
        method: MethodLike = MBWO,
        methods: Sequence[MethodLike] | None = None,
        problems: Any = None,
        controls: Sequence[str] = CONTROLS,
        options: Mapping[str, Any] | None = None,
        charts: Sequence[str] = CHARTS,
        tools: Sequence[str] = TOOLS,
        **state: Any,
    ) -> None:
        own, self._options = get_method(method, options), {}
        if get_method(method) is get_method(MBWO):
            own, self._options = get_method(MBWO), dict(own.options)
        # An option that has a control of its own is where that control starts.
        for name in [name for name in self._options if name in FIELDS and not callable(self._options[name])]:
            if name != "levy_scale" or self._options[name] in READINGS[name]:
                state.setdefault(name, self._options.pop(name))
        if methods is None:  # without a menu, no other method need be loaded
            listed = METHODS if isinstance(controls, Container) and "method" in controls else ()
            methods = [own if name == own.name else name for name in listed]
        self._roster = roster = Roster(methods)
        defaults = {"method": (first := roster.enter(own)), **DEFAULTS}
        fields = {"method": Choice("Method", roster.titles, "method"), **FIELDS}
        for key, known in roster.methods.items():
            for name, value in _starts(known).items():
                defaults[f"{key}.{name}"], fields[f"{key}.{name}"] = value, _field(known.sliders[name], value)
        # The first method's options may go by their bare names.
        bare = {name: f"{first}.{name}" for name in _starts(own) if name not in SHARED_FIELDS | VIEW_FIELDS}
        state = {bare.get(name, name): value for name, value in state.items()}
        shown = [bare.get(name, name) for name in chosen("control", controls, [*CONTROLS, *fields, *bare])]
        groups = {"options": [name for name in fields if "." in name]}
        shown = [name for group in shown for name in groups.get(group, [group])]
        super().__init__(fields, defaults, problem, problems, shown, state, charts=charts, tools=tools)

    def _entrants(self, settings: State) -> list[Entrant]:
        names = ("reading", "levy_beta", *READING_LABELS)
        readings = {name: settings[name] for name in names if settings[name] is not None}
        dials = {name: settings[name] for name in DIALS}
        named = {(0, 0, 0): "BWO", (1, 1, 1): "mBWO"}.get(tuple(dials.values()))
        title = named or f"Dials {', '.join(f'{round(value, 2):g}' for value in dials.values())}"
        if any(callable(option) for option in self._options.values()):
            title += ", changed"
        key, options = tuple(readings.items()), self._options | readings
        fixed = {name: value for name, value in options.items() if not callable(value)}
        own = Entrant(title, (*key, *dials.values()), {"method": "mbwo", "options": dials | options})
        if not self._has_dials(settings):
            own = self._other(settings["method"], settings)
        return (
            [Entrant("BWO", key, {"method": "bwo", "options": fixed}), own] if settings["compare"] else [own]
        )

    def _other(self, key: str, settings: State) -> Entrant:
        options = {name: settings[f"{key}.{name}"] for name in _starts(self._roster.methods[key])}
        arguments = self._roster.arguments(key) | {"options": options}
        return Entrant(self._roster.titles[key], ("method", key, *options.values()), arguments)

    def _has_dials(self, settings: State) -> bool:
        return self._roster.methods[settings["method"]] is BELUGAS[MBWO]

    def _applies(self, name: str) -> bool:
        """Whether a setting bears on the method that is chosen."""
        settings, key = self._settings, self._settings["method"]
        if name == "population":
            return settings["compare"] or not self._roster.methods[key].start_size
        if name in FIELDS:
            return name == "compare" or self._has_dials(settings)
        return name.rpartition(".")[0] in ("", key)

    def _rows(self) -> list[State]:
        rows = [row for row in super()._rows() if self._applies(row["name"])]
        dials = [k for k, row in enumerate(rows) if row["name"] in DIALS]
        if len(dials) == len(DIALS):
            rows.insert(dials[-1] + 1, {"kind": "buttons", "label": "All dials", "options": ENDS})
        return rows
