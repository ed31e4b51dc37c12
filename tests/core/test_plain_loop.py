"""The kit's BWO and mBWO against a transcription that shares no code with them and moves whale by whale."""

import math
import random

import numpy as np
import pytest
from scipy.stats import ranksums

import mbwo_core as mb

LOW, HIGH, WHALES, ITERATIONS, RUNS = -4.0, 6.0, 12, 25, 60
SIGMA = 0.6965745


def cost(x):
    return sum((j + 1) * (value - 3 + 0.7 * j) ** 2 for j, value in enumerate(x))


def plain_run(dim, modified, seed):
    dice = random.Random(seed)
    uniform, normal = dice.random, dice.gauss
    pod = [[dice.uniform(LOW, HIGH) for _ in range(dim)] for _ in range(WHALES)]
    costs = [cost(x) for x in pod]

    def offer(i, y):
        y = [min(max(value, LOW), HIGH) for value in y]
        if (value := cost(y)) < costs[i]:
            pod[i], costs[i] = y, value

    def steered(gap, k):
        return k * abs(gap) if modified else gap

    def control(tau):
        return dice.choice((-1, 1)) * math.exp(-tau) * (2 * uniform() - 1)

    for t in range(1, ITERATIONS + 1):
        tau, best = t / ITERATIONS, pod[costs.index(min(costs))]
        balance = [uniform() * (1 - tau / 2) for _ in pod]
        for i, x in enumerate(list(pod)):
            other, k, y = pod[(i + dice.randrange(1, WHALES)) % WHALES], control(tau), list(x)
            if balance[i] > 0.5:
                reach, angle, p = 1 + uniform(), 360 * uniform(), dice.sample(range(dim), dim)
                turn = reach * math.sin(angle), reach * math.cos(angle)
                if dim <= WHALES / 5:
                    for j in (0, 1):
                        y[p[j]] += steered(other[p[0]] - x[p[1]], k) * turn[j]
                else:
                    for j in range(dim // 2 * 2):
                        y[j] = x[p[j]] + steered(other[p[0]] - x[p[j]], k) * turn[j % 2]
            else:
                r3, r4 = uniform(), uniform()
                for j in range(dim):
                    levy = 0.05 * SIGMA * normal() / abs(normal()) ** (2 / 3)
                    y[j] = r3 * best[j] - r4 * x[j] + 2 * r4 * (1 - tau) * levy * steered(other[j] - x[j], k)
            offer(i, y)
        threshold = 0.1 - 0.05 * tau
        for i, x in enumerate(list(pod)):
            if balance[i] <= threshold:
                pairs, k = zip(x, dice.choice(pod), strict=True), control(tau)
                r5, r6, step = uniform(), uniform(), (HIGH - LOW) * math.exp(-2 * WHALES * threshold * tau)
                step *= uniform()
                offer(i, [b + k * abs(b - a) if modified else r5 * a - r6 * b + step for a, b in pairs])
        if modified:
            elite, centre = [pod[i] for i in np.argsort(costs)[:3]], (LOW + HIGH) / 2
            for i, x in enumerate(list(pod)):
                y = list(elite[0])
                if uniform() < 0.5:
                    share, certain = abs(2 * uniform() - 1) * (1 - tau), dice.randrange(dim)
                    for j in range(dim):
                        if j == certain or uniform() < share:
                            y[j] = centre + normal() * abs(centre - y[j])
                else:
                    for j in range(dim):
                        near = elite[dice.choice((0, 0, 1, 2))][j]
                        y[j] = near + 0.333 * normal() * abs(near - x[j])
                offer(i, y)
    return min(costs)


@pytest.mark.parametrize("dim", [2, 5])
def test_both_methods_match_their_transcription_and_not_each_others(dim):
    problem = mb.Problem(lambda points: cost(points.T), [(LOW, HIGH)] * dim)
    ours, plain = {}, {}
    for method in ("bwo", "mbwo"):
        ours[method] = mb.repeat(problem, None, method, WHALES, ITERATIONS, runs=4 * RUNS, seed=1).best
        plain[method] = [plain_run(dim, method == "mbwo", seed) for seed in range(RUNS)]
        assert ranksums(ours[method], plain[method]).pvalue > 0.001
    assert ranksums(ours["bwo"], plain["mbwo"]).pvalue < 1e-6
