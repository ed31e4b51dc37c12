"""A player with controls beside it, which reruns when one of them moves."""

import time
from collections.abc import Mapping, Sequence
from contextlib import suppress
from functools import partial
from pathlib import Path
from typing import Any, NamedTuple

import ipywidgets
import traitlets

from mbwo_core import Method, Problem, Trace, get_method, trace

from ...parts.announcer import Announcer, State
from ...parts.canvas import Canvas, Guarded, Still, bundle, stylesheet
from ...parts.controls import MAX_SEED, wholes_read
from ..fields import Choice, Field, Place, Whole, checked, chosen
from ..player import Player, line_up, sentence_for
from ..timeline import VIEW_FIELDS
from .menu import Menu

#: The largest run keeps a kernel busy for about a second.
SHARED_FIELDS: dict[str, Field] = {
    "optimum": Place("Optimum", optional=True),
    "population": Whole("Population", 5, 100),
    "iterations": Whole("Iterations", 10, 500),
    "seed": Whole("Seed", 0, MAX_SEED, typed=True, hint="One seed always gives the same run."),
}
SHARED_DEFAULTS: State = {"optimum": None, "population": 30, "iterations": 100, "seed": 1}
#: Population × iterations × variables on the kit's own problems, which is what a class shares a server for.
MOST_COORDINATES = 600_000


class Entrant(NamedTuple):
    """A run to show. `key` tells it from other runs on the same problem, so that it is made only once."""

    title: str
    key: tuple[Any, ...]
    arguments: dict[str, Any]


def _check_size(method: Method, dim: int, settings: State) -> None:
    """A method that sets its own population shrinks it as it goes, so a third of that counts."""
    agents = (
        method.start_size(settings["population"], dim) // 3 if method.start_size else settings["population"]
    )
    if settings["iterations"] > (most := MOST_COORDINATES // (max(agents, 1) * dim)):
        crowd = "" if method.start_size else f" with a population of {agents}"
        raise ValueError(
            f"In {dim} variables, {method.title}{crowd} can have {most} iterations at most here."
        )


class Panel(Canvas):
    """The controls, as panel.js draws them."""

    _esm = bundle(Path(__file__).with_name("panel.js"))
    _css = stylesheet(Path(__file__).with_name("lab.css"))
    _rows: Any = traitlets.List().tag(sync=True)
    _values: Any = traitlets.Dict().tag(sync=True)


class Lab(Announcer, Still, Guarded, ipywidgets.Box):
    """What Playground and Race share. A subclass says which runs its settings call for."""

    def __init__(
        self,
        fields: Mapping[str, Field],
        defaults: State,
        problem: Any,
        problems: Any,
        controls: Sequence[str],
        state: State,
        **looks: Any,
    ) -> None:
        self._menu = Menu(problems)
        self._fields = {"problem": Choice("Landscape", self._menu.titles), **fields, **SHARED_FIELDS}
        self._shown = chosen("control", controls, self._fields)
        self._made: dict[tuple[Any, ...], Trace] = {}
        self._setting = False
        given, view = self._split(state)
        self._settings = {"problem": self._menu.key_of(problem), **defaults, **SHARED_DEFAULTS, **given}
        self._first_settings = self._settings
        traces, titles, self._made = self._run(self._settings)
        self.player = Player(*traces, titles=titles, clock=self._clock(self._settings), **looks, **view)
        self.player._setup = self.player._setup | {"movable": self._movable(self._settings)}
        self.player.on_change(lambda _: self._announce())
        self.player.observe(self._optimum_dragged, "_dragged")

        self.panel = Panel().add_class("mbwo-panel")
        self.panel.on_msg(self._answer)
        self._linked: dict[str, Any] = {}
        self._match_controls()
        super().__init__([self.panel, self.player])
        self.add_class("mbwo-lab")

    @property
    def controls(self) -> dict[str, Any]:
        """An ipywidget for each setting in the panel, and linked to it. They are made on first use."""
        if new := {
            name: self._fields[name].control() for name in self.panel._values if name not in self._linked
        }:
            self._linked |= new
            self._match_controls()
        for name, control in new.items():
            control.observe(partial(self._control_moved, name), "value")
        return self._linked

    @property
    def traces(self) -> tuple[Trace, ...]:
        return self.player.traces

    @property
    def state(self) -> State:
        """Settings and view as a plain dict. Setting it changes the keys given, or none if one is wrong."""
        optimum = self._settings["optimum"]
        return self._settings | {"optimum": optimum and list(optimum)} | self.player.state

    @state.setter
    def state(self, changes: Mapping[str, Any]) -> None:
        given, view = self._split(changes)
        if given.get("problem", self._settings["problem"]) != self._settings["problem"]:
            given.setdefault("optimum", None)
        self._apply(self._settings | given, view)

    @property
    def defaults(self) -> State:
        """The state as constructed."""
        return self._first_settings | self.player.defaults

    def reset(self, **state: Any) -> None:
        """Go back to `defaults`, with these changes."""
        given, view = self._split(state)
        if "problem" in given:
            given.setdefault("optimum", None)
        self._apply(self._first_settings | given, view, self.player.defaults)

    def add_problem(self, problem: Problem) -> None:
        """Put a problem in the menu, in place of any of the same name, and run on it."""
        before = self._menu.snapshot()
        try:
            self._apply(self._settings | {"problem": self._menu.add(problem), "optimum": None}, {})
        except Exception:
            self._menu.restore(before)
            self._match_controls()
            raise

    def summary(self) -> str:
        return self.player.summary()

    def still(self) -> bytes:
        return self.player.still()

    def close(self) -> None:
        with suppress(AttributeError):  # a lab whose arguments were refused was never opened
            for part in (*self._linked.values(), self.panel, self.player):
                part.close()
        super().close()

    def _entrants(self, settings: State) -> list[Entrant]:
        raise NotImplementedError

    def _clock(self, settings: State) -> str:
        return "iterations"

    def _rows(self) -> list[State]:
        return [row | {"name": name} for name in self._shown if (row := self._fields[name].row())]

    def _split(self, state: Any) -> tuple[State, State]:
        given = checked({**self._fields, **VIEW_FIELDS}, state)
        view = {name: given.pop(name) for name in VIEW_FIELDS if name in given}
        return given, view

    def _movable(self, settings: State) -> bool:
        return "optimum" in self._shown and self._menu.movable(settings["problem"]) is not None

    def _run(self, settings: State) -> tuple[list[Trace], list[str], dict[tuple[Any, ...], Trace]]:
        problem = self._menu.problem(settings["problem"], settings["optimum"])
        shared = {name: settings[name] for name in ("population", "iterations", "seed")}
        entrants, made, traces = self._entrants(settings), {}, []
        for entrant in () if self._menu.is_own(settings["problem"]) else entrants:
            _check_size(get_method(entrant.arguments["method"]), problem.dim, settings)
        for entrant in entrants:
            key = (problem, *shared.values(), *entrant.key)
            made[key] = self._made.get(key) or trace(problem, **shared | entrant.arguments)
            traces.append(made[key])
        return traces, [entrant.title for entrant in entrants], made

    def _apply(self, settings: State, view: State, base: State | None = None) -> None:
        traces, titles, made = self._run(settings)
        timeline = line_up(traces, self._clock(settings))
        if base is not None:
            view = timeline.completed(base, view)
        self.player._present(timeline, titles, view, cue=bool(view), movable=self._movable(settings))
        time.sleep(0.001)  # lets the kernel's sending thread have the interpreter before we tidy up
        self._settings, self._made = settings, made
        self._match_controls()
        self._announce()

    def _match_controls(self) -> None:
        with self.panel.hold_sync():
            self.panel._rows = rows = self._rows()
            self.panel._values = {
                name: str(self._settings[name]) if row.get("whole") else self._settings[name]
                for row in rows
                if (name := row.get("name"))
            }
        self._setting = True
        try:
            for name, control in self._linked.items():
                field = self._fields[name]
                if isinstance(field, Choice) and list(control.options) != field.options():
                    control.options = field.options()
                if isinstance(field, Choice):  # by index, because a Dropdown reads None as "no selection"
                    control.index = list(field.titles).index(self._settings[name])
                else:
                    control.value = self._settings[name]
        finally:
            self._setting = False

    def _try(self, changes: State) -> None:
        """A change from the browser: where it fails, say why, and stay as before."""
        try:
            self.state = changes
        except Exception as error:  # a user's own cost or method may raise anything
            self._match_controls()
            self.player.say(sentence_for(error))

    def _answer(self, _: Any, request: Any, buffers: Any) -> None:
        """The panel asks to change some of its settings, and waits for word before it asks again."""
        if isinstance(request, dict) and request.keys() <= self.panel._values.keys():
            self._try(wholes_read(request, *(row["name"] for row in self.panel._rows if row.get("whole"))))
        self.panel.send("done")

    def _control_moved(self, name: str, change: Any) -> None:
        if not self._setting:
            self._try({name: change["new"]})

    def _optimum_dragged(self, change: Any) -> None:
        if self._movable(self._settings):
            self._try({"optimum": change["new"].get("to")})
