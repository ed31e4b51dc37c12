"""Our CEC2017 functions against minionpy's C++ evaluator: agreement, then speed.

    pip install minionpy
    python benchmarks/cec2017_speed.py [--dim 30] [--each]

Times are CPU time on one thread, the best of several rounds, with the two evaluators taking turns.
Each gets its points in the form that it reads fastest: an array for ours, a list of lists for minionpy.
"""

import os

os.environ["OPENBLAS_NUM_THREADS"] = "1"

import argparse
import sys
import time
from collections.abc import Callable
from functools import partial

import numpy as np
from minionpy import CEC2017Functions

import mbwo_core as mb
from mbwo_core.problems.cec.data import data_set
from mbwo_core.problems.cec.suite import COMPOSITIONS, IN_2D

BATCHES = (1, 30, 90, 900)
TOLERANCE = 1e-9
TARGET = 3.5  # times minionpy's speed on the largest batch


def probes(number: int, dim: int, rng: np.random.Generator) -> np.ndarray:
    """Points in the box, on its corners, outside it, and from 10 down to 1e-14 away from every centre."""
    components = range(len(COMPOSITIONS[number])) if number in COMPOSITIONS else [None]
    distance = np.append(np.logspace(1, -14, 299), 0)[:, None]
    near = [data_set(number, dim, c).shift + distance * rng.normal(size=(300, dim)) for c in components]
    outside = rng.uniform(-1, 1, (300, dim)) * np.logspace(2, 5, 300)[:, None]
    return np.vstack(
        [rng.uniform(-100, 100, (900, dim)), rng.choice([-100, 100], (100, dim)), outside, *near]
    )


def microseconds(calls: list[Callable[[], object]], batch: int) -> np.ndarray:
    """The time for one point, of each call."""
    repeats, best = max(3, 90 // batch), np.full(len(calls), np.inf)
    for _ in range(7):
        for k, call in enumerate(calls):
            call()
            start = time.process_time()
            for _ in range(repeats):
                call()
            best[k] = min(best[k], time.process_time() - start)
    return best / (repeats * batch) * 1e6


def main() -> int:
    parser = argparse.ArgumentParser(description="Our CEC2017 functions against minionpy's.")
    parser.add_argument("--dim", type=int, default=30, choices=(2, 10, 30, 50, 100))
    parser.add_argument("--each", action="store_true", help="print a line for each function")
    args = parser.parse_args()

    rng, times, differences = np.random.default_rng(0), [], []
    for number in IN_2D if args.dim == 2 else mb.CEC2017:
        ours, theirs = mb.cec2017(number, args.dim).cost, CEC2017Functions(number, args.dim)
        points = probes(number, args.dim, rng)
        differences.append(np.abs(ours(points) / theirs(points.tolist()) - 1))
        row = [
            microseconds([partial(ours, points[:n]), partial(theirs, points[:n].tolist())], n)
            for n in BATCHES
        ]
        times.append(row)
        if args.each:
            cells = "  ".join(f"{a:6.2f} /{b:5.2f}" for a, b in row)
            print(f"F{number:<3} {cells}   differs by {differences[-1].max():.0e}")

    worst = np.concatenate(differences).max()
    print(f"D = {args.dim}: largest relative difference {worst:.1e} at {sum(map(len, differences)):,} points")
    print("batch   ours, µs/point   minionpy, µs/point   ratio of means   lowest ratio")
    table = np.array(times)
    for batch, (own, other) in zip(BATCHES, table.transpose(1, 2, 0), strict=True):
        ratio = other.mean() / own.mean()
        print(f"{batch:5} {own.mean():16.2f} {other.mean():20.2f} {ratio:16.2f} {(other / own).min():14.2f}")
    return int(not worst <= TOLERANCE or (args.dim == 30 and ratio < TARGET))


if __name__ == "__main__":
    sys.exit(main())
