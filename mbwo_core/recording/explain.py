"""The moves of BWO and mBWO as rules, and one whale's own numbers in them.

A term comes from replaying the move with its later dice set to zero, so from the very function that moved it.
"""

from copy import copy
from dataclasses import replace
from typing import Any

import numpy as np

from .. import equations
from ..arrays import Points, Values
from ..moves import EliteRandom, Exploit, Explore, Fall, Move, SteeredMove
from ..rivals.rule import Rule
from .accounts import Account, Explanation, tell


def _rule(
    equation: Any, number: int, formula: str, start: str, terms: dict[str, str], parent: str = "whale"
) -> tuple[str, Rule]:
    """`terms` gives each label the dice to zero so that the equation stops after it."""
    stops = {label: dict.fromkeys(dice.split(), 0) for label, dice in terms.items()}
    return equation.__name__, Rule(equation, formula, terms=stops, start=start, parent=parent, number=number)


_HUNT = {"r3·best": "r4 levy", "−r4·whale": "levy", "Lévy step": ""}
RULES = dict(
    [
        _rule(equations.pair_swim, 2, "y = start + TF·gap·(1 + r1)·(sin θ, cos θ)", "start", {"swim": ""}),
        _rule(
            equations.controlled_swim,
            15,
            "y = start + K·|gap|·(1 + r1)·(sin θ, cos θ)",
            "start",
            {"swim": ""},
        ),
        _rule(equations.hunt, 5, "y = r3·best − r4·whale + TF·C1·Lévy·(partner − whale)", "origin", _HUNT),
        _rule(
            equations.controlled_hunt,
            16,
            "y = r3·best − r4·whale + K·C1·Lévy·|partner − whale|",
            "origin",
            _HUNT,
        ),
        _rule(
            equations.whale_fall,
            7,
            "y = r5·whale − r6·partner + TF·r7·step",
            "origin",
            {"r5·whale": "r6 r7", "−r6·partner": "r7", "TF·r7·step": ""},
        ),
        _rule(
            equations.controlled_fall,
            17,
            "y = partner + K·|partner − whale|",
            "origin",
            {"partner": "ran", "K·|partner − whale|": ""},
        ),
        _rule(
            equations.elite_random,
            9,
            "y = centre + z·|centre − best| where a coordinate mutates, and best elsewhere",
            "best",
            {"to the centre": "z", "z·|centre − best|": ""},
            parent="best",
        ),
        _rule(
            equations.elite_gaussian,
            11,
            "y = elite + 0.333·z·|elite − whale|",
            "whale",
            {"to the elite": "z", "Gaussian step": ""},
        ),
    ]
)
#: The plain and the controlled function of each phase that has both.
STEERED = {
    "explore": ("pair_swim", "controlled_swim"),
    "exploit": ("hunt", "controlled_hunt"),
    "fall": ("whale_fall", "controlled_fall"),
}
#: For each of those phases, a table from whether a move is controlled to its equation's number.
_NUMBERS = {
    phase: bytes.maketrans(bytes([False, True]), bytes(RULES[name].number or 0 for name in pair))
    for phase, pair in STEERED.items()
}


class WhaleAccount(Account):
    """A move, and the whales as it found them."""

    def __init__(self, move: Move, then: tuple[Points, Values, Points]) -> None:
        """`then` holds the positions, values and τ."""
        self._move, self._then = move, then

    def _as_made(self) -> Move:
        move = copy(self._move)
        move.pod = move.pod.at(*self._then)
        return move

    def explain(self, row: int) -> Explanation:
        return explain(self._as_made(), row)

    def cloud(self, row: int, count: int, rng: np.random.Generator) -> Points:
        move = self._as_made()
        again = type(move)(move.pod, move.place[row].repeat(count), rng)
        if isinstance(move, SteeredMove):
            again = again.replay(slice(None), chance=move.dice["chance"][row, 0])
        return again.candidate

    def equations(self) -> list[int]:
        move = self._move
        if not isinstance(move, SteeredMove):
            return [RULES[move.phase].number or 0] * len(move.place)
        if (share := move.pod.settings.control_randomization) in (0.0, 1.0):
            return [_NUMBERS[move.phase][int(share)]] * len(move.place)
        return list(move.controlled.tobytes().translate(_NUMBERS[move.phase]))


def explain(move: Move, row: int) -> Explanation:
    one = move.replay([row])
    function = STEERED[one.phase][one.controlled.item()] if isinstance(one, SteeredMove) else one.phase
    rule, (numbers, points) = RULES[function], _ingredients(one)
    if function in one.pod.settings.swapped:
        rule = replace(rule, formula=f"y = your own {function}(…)", start="whale", terms={"your move": {}})

    def land(**changes: Any) -> Points:
        return (one.replay([0], **changes) if changes else one).candidate[0]

    partner = int(one.dice["partner"][0]) if "partner" in points else None
    return tell(rule, land, numbers, points, partner=partner)


def _ingredients(one: Move) -> tuple[dict[str, Any], dict[str, Points]]:
    """The numbers and the places that the formula of a one-row move names."""
    dice = {name: value[0] for name, value in one.dice.items()}
    pod = one.pod
    eq, settings, tau, whale = pod.eq, pod.settings, pod.tau.ravel(), pod.rows[one.place]
    elite = [point.ravel() for point in pod.elite(one.place)]
    numbers: dict[str, Any] = {"τ": tau}
    points = {"whale": whale[0]}
    controlled = isinstance(one, SteeredMove) and one.controlled.item()
    if isinstance(one, SteeredMove):
        points["partner"] = pod.rows[dice["partner"]]
        numbers["TF"] = eq.transition_factor(tau, settings.transition_factor)
    if controlled:
        factor = eq.control_factor(dice["direction"], numbers["TF"], dice["ran"])
        numbers |= {"D": dice["direction"], "ran": dice["ran"], "K": factor}
    if isinstance(one, Explore):
        alone = controlled and settings.swim_with == "self"
        slots, start, gap = one.pairing(one.place if alone else one.dice["partner"], one.dice["order"])
        points["start"] = one.placed(slots, start)[0]
        if alone:
            del points["partner"]
        sine, cosine = equations.fins(0.0, dice["r2"], 2)
        numbers |= {"gap": gap[0], "r1": dice["r1"], "r2": dice["r2"], "sin θ": sine, "cos θ": cosine}
        numbers["coordinate order"] = dice["order"][: start.shape[1]] + 1
    elif isinstance(one, Exploit):
        points["best"] = elite[0]
        numbers |= {"r3": dice["r3"], "r4": dice["r4"], "C1": equations.jump_strength(dice["r4"], tau)}
        numbers["Lévy"] = dice["levy"]
    elif isinstance(one, Fall):
        if not controlled:
            numbers |= {"r5": dice["r5"], "r6": dice["r6"], "r7": dice["r7"], "step": one.step().ravel()}
    elif isinstance(one, EliteRandom):
        points |= {"best": elite[0], "centre": pod.centre()}
        numbers |= {"z": dice["z"], "mutates": dice["mutates"]}
    else:
        points["elite"] = eq.elite_choice(*elite, dice["r1"], dice["r2"])
        numbers["z"] = dice["z"]
    return numbers, points
