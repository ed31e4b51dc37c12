"""Tiny studies, and ways to compare their folders."""

from dataclasses import fields
from pathlib import Path

import numpy as np

import mbwo_core as mb
from mbwo_core import study

TINY = {"runs": 3, "population": 6, "iterations": 5}


def tiny(methods=("bwo", "mbwo"), problems=("sphere", "spring"), out=None, **changes) -> study.Study:
    return study.run(methods, problems, out, **{**TINY, "workers": 1, "progress": False, **changes})


def jitter(swarm, size=0.1):
    for _ in swarm.clock():
        swarm.propose(swarm.best + size * swarm.width * swarm.rng.normal(size=swarm.x.shape))


def bowl(shift=1.0, name="bowl") -> mb.Problem:
    return mb.Problem(lambda x: ((x - shift) ** 2).sum(axis=1), [(-5, 5)] * 3, name=name)


def assert_same(found: study.Study, expected: study.Study) -> None:
    """Both have the same cells, bit for bit."""
    assert found.cells
    assert found.cells.keys() == expected.cells.keys()
    for pair, cell in found.cells.items():
        for name in {field.name for field in fields(cell)} - {"seconds"}:
            np.testing.assert_array_equal(
                getattr(cell, name), getattr(expected[pair], name), f"{pair} {name}"
            )


def contents(folder: Path) -> dict[Path, bytes]:
    return {path: path.read_bytes() for path in folder.rglob("*") if path.is_file() and path.name != ".lock"}


def pieces(folder: Path) -> list[Path]:
    return sorted((folder / "pieces").glob("*.npz"))


def runs_computed(*arguments, **changes) -> int:
    """How many runs a tiny study did not find stored."""
    seen = []
    tiny(*arguments, progress=seen.append, **changes)
    return seen[-1].done - seen[-1].reused
