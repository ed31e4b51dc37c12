"""What release 0.1.0 pickled opens whole. Run as a script under that release, this file writes the sample."""

import gzip
import pickle
from pathlib import Path

import numpy as np
import pytest

import mbwo_core as mb

SAMPLE = Path(__file__).parents[2] / "reference" / "traces_0.1.0.pickle.gz"
REQUEST = {"population": 8, "iterations": 3, "seed": 4}


def traces():
    halfway = mb.variant("mbwo", "halfway", control_randomization=0.5, elite_mutation=0.5)
    return [
        mb.trace(mb.engineering("pressure_vessel"), method=own, **REQUEST) for own in (halfway, "bwo", "woa")
    ]


@pytest.fixture
def pairs():
    return list(zip(pickle.loads(gzip.decompress(SAMPLE.read_bytes())), traces(), strict=True))


def test_it_holds_the_steps_of_the_same_run_made_today(pairs):
    for old, new in pairs:
        again = pickle.loads(pickle.dumps(old))
        for name, column in new.joined.items():
            np.testing.assert_allclose(again.joined[name], column, rtol=1e-9, err_msg=name)


def test_every_whales_move_is_still_explained(pairs):
    used = set()
    for old, new in pairs[:2]:
        for then, now in zip(old.steps, new.steps, strict=True):
            assert old.equations(then) == new.equations(now)
            used.update(old.equations(then))
            for whale in then.who:
                ends = [
                    [term.end for term in run.explain(step, whale).terms]
                    for run, step in ((old, then), (new, now))
                ]
                np.testing.assert_allclose(*ends, rtol=1e-9)
                np.testing.assert_allclose(old.cloud(then, whale, 5), new.cloud(now, whale, 5), rtol=1e-9)
    assert used >= {2, 5, 9, 11, 15, 16}


def test_its_problem_and_its_method_run_again(pairs):
    for old, _ in pairs:
        assert mb.minimize(old.problem, method=old.method, **REQUEST).fun == pytest.approx(old.fun)


if __name__ == "__main__":
    SAMPLE.write_bytes(gzip.compress(pickle.dumps(traces()), mtime=0))
