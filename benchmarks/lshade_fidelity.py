"""Our L-SHADE against minionpy's C++ one, set to the same parameters and budget.

    pip install minionpy
    python benchmarks/lshade_fidelity.py [--problems 1,5] [--dim 30] [--runs 20]

It fails where a rank-sum test gives p < 0.001 and the median errors differ by more than 10 %.
"""

import argparse
import sys

import numpy as np
from minionpy import LSHADE, CEC2017Functions
from rivals_fidelity import judged

import mbwo_core as mb

BUDGET = 63_030


def theirs(number: int, dim: int, seed: int) -> float:
    options = {
        "population_size": 18 * dim,
        "memory_size": 5,
        "archive_size_ratio": 1.4,
        "x_tol": 0.0,
        # It has no midpoint rule. This one lands at random between the bound and the mirror image.
        "bound_strategy": "reflect-random",
    }
    function, box = CEC2017Functions(number, dim), [(-100, 100)] * dim
    return LSHADE(function, box, maxevals=BUDGET, seed=seed, options=options).optimize().fun


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("--problems", default="1,3,5,7,10,12,15,20,22,26")
    parser.add_argument("--dim", type=int, default=30)
    parser.add_argument("--runs", type=int, default=20)
    asked = parser.parse_args()

    failures = 0
    print(f"Median errors at D = {asked.dim} after {BUDGET:,} evaluations")
    print(f"{'':4}{'ours':>12}{'minionpy':>12}{'ratio (p)':>24}")
    for number in map(int, asked.problems.split(",")):
        problem = mb.cec2017(number, asked.dim)
        ours = mb.repeat(problem, method="lshade", max_evaluations=BUDGET, runs=asked.runs, seed=number).best
        other = np.array([theirs(number, asked.dim, seed) for seed in range(1, asked.runs + 1)])
        fails, cell = judged(ours, other, problem.optimum.fun)
        failures += fails
        medians = "".join(f"{np.median(best) - problem.optimum.fun:12.3g}" for best in (ours, other))
        print(f"F{number:<3}{medians}{cell:>24}", flush=True)
    return int(failures > 0)


if __name__ == "__main__":
    sys.exit(main())
