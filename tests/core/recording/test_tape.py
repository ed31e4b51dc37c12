"""A trace that reuses an earlier trace's dice is the trace that it would have been alone."""

import gc

import numpy as np
import pytest

import mbwo_core as mb
from mbwo_core.moves import Exploit
from mbwo_core.recording import tape
from mbwo_core.recording.sheet import OF_AGENTS, OF_MOVES

PROBLEM = mb.landscape("rastrigin")
REQUEST = {"problem": PROBLEM, "population": 12, "iterations": 6, "seed": 90210}


def contents(run):
    arrays = [getattr(step, name).tolist() for step in run.steps for name in OF_MOVES + OF_AGENTS]
    return arrays, [run.equations(step) for step in run.steps]


@pytest.fixture
def rolls(monkeypatch):
    made, roll = [], Exploit.roll
    monkeypatch.setattr(Exploit, "roll", lambda *a, **k: made.append(1) or roll(*a, **k))
    return made


@pytest.mark.parametrize(
    ("change", "reused"),
    [
        ({"options": {"transition_factor": 2.5}}, True),
        ({"options": {"control_randomization": 0.4}}, True),
        ({"options": {"control_randomization": 0}}, True),
        ({"options": {"elite_mutation": 0.3}}, True),
        ({"problem": mb.landscape("ackley")}, True),
        ({"options": {"elite_mutation": 0}}, False),
        ({"options": {"levy_beta": 1.2}}, False),
        ({"options": {"direction": "uniform"}}, False),
        ({"options": {"control_randomization": lambda rand: rand}}, False),
        ({"problem": mb.engineering("spring")}, False),
        ({"seed": 90211}, False),
        ({"population": 13}, False),
        ({"iterations": 5}, False),
        ({"max_evaluations": 100}, False),
    ],
)
def test_dice_are_reused_where_they_would_be_the_same(rolls, change, reused):
    alone = contents(mb.trace(**REQUEST | change))
    assert rolls
    earlier = mb.trace(**REQUEST)
    before = contents(earlier)
    rolls.clear()
    assert contents(mb.trace(**REQUEST | change)) == alone
    assert (not rolls) == reused
    assert contents(earlier) == before


def test_the_dice_go_with_the_last_trace():
    gc.collect()
    held = len(tape._ALIVE)
    run = mb.trace(**REQUEST)
    assert len(tape._ALIVE) == held + 1
    del run
    assert len(tape._ALIVE) == held


def test_a_run_that_fails_leaves_no_dice():
    def fails_late(x, calls=[]):  # noqa: B006
        calls.append(1)
        return 1 / (60 - len(calls))

    request = REQUEST | {"problem": fails_late, "bounds": [(-5, 5)] * 2}
    with pytest.raises(ZeroDivisionError) as still_held:
        mb.trace(**request)
    assert mb.trace(**REQUEST).fun == mb.minimize(PROBLEM, population=12, iterations=6, seed=90210).fun
    assert still_held.traceback


def test_a_method_that_goes_on_after_the_whales_rolls_what_it_would_have():
    later = []

    def hybrid(swarm):
        mb.get_method("mbwo").search(swarm)
        later.append(swarm.rng.random())

    runs = [mb.trace(**REQUEST, method=hybrid) for _ in range(2)]
    assert later[0] == later[1]
    assert np.array_equal(runs[0].history, runs[1].history)
