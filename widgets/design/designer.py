"""Design by hand, then let an optimiser try."""

from bisect import bisect_right
from copy import deepcopy
from pathlib import Path
from typing import Any

import traitlets

from mbwo_core import checks

from ..canvas import Canvas, bundle, stylesheet
from . import views
from .design import Design
from .drawing import still
from .state import DEFAULTS, State, check_state, problem_of

_HERE = Path(__file__).parent
_RUN = ("problem", "method", "iterations", "seed", "show")


class _State(traitlets.TraitType):
    """Checked when it is set and copied when it is read, so that nothing unchecked can get into it."""

    default_value: Any = None

    def validate(self, obj: Any, value: Any) -> State:
        return check_state(value)

    def get(self, obj: Any, cls: Any = None) -> Any:
        return deepcopy(super().get(obj, cls))


class Designer(Canvas):
    """A drawing board for the problems of `mb.engineering`.

    Sliders set a design, and its drawing, cost and constraints follow. The cheapest feasible design that
    they reach is remembered. Beside it stands the task, a method's run, or the known optimum.

    `state` is a plain dict that can be read, set and observed. Its keys are the arguments here, and `best`
    (the best feasible design so far) and `iteration` (the moment of the run on show; None for its end).
    `show` is "brief", "run" or "optimum".

    >>> board = Designer("three_bar_truss", x=[0.8, 0.4])
    >>> board.state["x"]
    [0.8, 0.4]
    """

    _esm = bundle(_HERE / "js" / "main.js")
    _css = stylesheet(_HERE / "designer.css")

    state = _State()
    check_state = staticmethod(check_state)

    _menus = traitlets.Dict().tag(sync=True)
    _task = traitlets.Dict().tag(sync=True)
    _yours = traitlets.Dict().tag(sync=True)
    _panel = traitlets.Dict().tag(sync=True)
    _settings = traitlets.Dict().tag(sync=True)
    _error = traitlets.Unicode().tag(sync=True)

    def __init__(
        self,
        problem: str = DEFAULTS["problem"],
        *,
        x: Any = None,
        method: str = DEFAULTS["method"],
        iterations: int = DEFAULTS["iterations"],
        seed: int = DEFAULTS["seed"],
        show: str = DEFAULTS["show"],
    ) -> None:
        given = {"problem": problem, "x": x, "method": method, "iterations": iterations, "seed": seed}
        state = check_state(given | {"show": show})
        super().__init__(_menus=views.menus())
        self._set_aside: dict[str, State] = {}
        self.state = state
        self.on_msg(self._answer)

    def run(self) -> None:
        """Let the method try, and show its best design."""
        self.state |= {"show": "run", "iteration": None}

    def summary(self) -> str:
        return self.state["problem"]

    @traitlets.observe("state")
    def _redraw(self, change: Any) -> None:
        old, new = change["old"] or {}, change["new"]
        problem = problem_of(new["problem"])

        def differs(*keys: str) -> bool:
            return any(old.get(key) != new[key] for key in keys)

        with self.hold_sync():
            if differs("problem"):
                self._task = views.task(problem)
            if differs("problem", "x", "best"):
                best = new["best"] and views.score(Design(problem, new["best"]))
                self._yours = views.card(Design(problem, new["x"])) | {"best": best}
            if differs(*_RUN):
                self._panel = views.panel(new)
            self._settings, self._error = dict(new), ""

    def _answer(self, _: Any, request: Any, buffers: Any) -> None:
        """The browser asks to change some keys of the state, and waits for word before it asks again."""
        try:
            self.state = self._after(request)
            self._error = ""
        except (TypeError, ValueError) as error:
            self._error = str(error)
        except Exception as error:  # a class must be able to go on, whatever happened
            self._error = f"That did not work ({type(error).__name__}). Try other settings."
        self.send("done")

    def _after(self, request: Any) -> State:
        """The state that a visitor's request leads to. Each problem keeps its own designs."""
        if not isinstance(request, dict) or not request.keys() <= DEFAULTS.keys() - {"best"}:
            raise ValueError(f"The page asked for {checks.shown(request)}, which is not a setting.")
        state = self.state
        if "problem" in request:
            name = check_state({"problem": request["problem"]})["problem"]
            self._set_aside[state["problem"]] = {"x": state["x"], "best": state["best"]}
            state |= {"x": None, "best": None, "show": "brief"} | self._set_aside.get(name, {})
        if request.keys() & set(_RUN):
            state["iteration"] = None
        return state | request

    def _repr_mimebundle_(self, **kwargs: Any) -> Any:
        data, metadata = super()._repr_mimebundle_(**kwargs)
        if data:
            data["image/svg+xml"] = self._still()
        return data, metadata

    def _still(self) -> str:
        """The design in the panel, or else the visitor's."""
        state, panel = self.state, self._panel
        x, whose = state["x"], "your design"
        if moments := panel["moments"]:
            until = moments[-1][0] if state["iteration"] is None else state["iteration"]
            iteration, _, card = moments[bisect_right(moments, until, key=lambda moment: moment[0]) - 1]
            x, whose = panel["cards"][card]["x"], f"{panel['title']} at iteration {iteration}"
        elif panel["cards"]:
            x, whose = panel["cards"][0]["x"], "known optimum"
        return still(Design(problem_of(state["problem"]), x), whose)
