"""The same algorithm on OneMax, as a user of DEAP or of the ioh package would write it.

Each gives the number of evaluations in one trial, at s = 1 and F = 1.5.
"""

import random
from collections.abc import Callable
from typing import Any

import ioh
import numpy as np
from deap import base, creator, tools

creator.create("Maximised", base.Fitness, weights=(1.0,))
creator.create("Individual", list, fitness=creator.Maximised)


def _climb(
    n: int, parent: Any, fitness: float, best_of: Callable[[Any, int], tuple[Any, float]]
) -> int:
    size, evaluations = 1.0, 0
    while fitness < n:
        count = int(size + 0.5)
        parent, reached = best_of(parent, count)
        size = max(1, size / 1.5) if reached > fitness else size * 1.5
        fitness = reached
        evaluations += count
    return evaluations


def on_deap(n: int) -> int:
    def best_of(parent: Any, count: int) -> tuple[Any, float]:
        offspring = [tools.mutFlipBit(creator.Individual(parent), 1 / n)[0] for _ in range(count)]
        for child in offspring:
            child.fitness.values = (sum(child),)
        best = tools.selBest(offspring, 1)[0]
        return best, best.fitness.values[0]

    random.seed(1)
    first = [random.getrandbits(1) for _ in range(n)]
    return _climb(n, first, sum(first), best_of)


def on_ioh(n: int) -> int:
    def best_of(parent: Any, count: int) -> tuple[Any, float]:
        offspring = parent ^ (rng.random((count, n)) < 1 / n)
        values = problem(offspring.tolist())
        return offspring[np.argmax(values)], max(values)

    rng = np.random.default_rng(1)
    problem = ioh.get_problem("OneMax", 1, n, ioh.ProblemClass.PBO)
    first = rng.integers(0, 2, n)
    return _climb(n, first, problem(first.tolist()), best_of)
