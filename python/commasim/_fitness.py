"""A Python callable, or a problem of the `ioh` package, as a fitness function."""

import ctypes
import math
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, SupportsFloat

import numpy as np
from numpy.typing import NDArray

from ._call import Call, encoded
from ._errors import BadInput
from ._library import ERROR, EVALUATE, OPTIMUM, Fitness, library

FitnessFunction = Callable[[NDArray[np.int64]], SupportsFloat | tuple[SupportsFloat]]
Optimum = float | str | Callable[[int], float] | None


@dataclass
class Function:
    evaluate: FitnessFunction
    name: str
    optimum: Optimum
    n: int | None = None


def describe(problem: Any, optimum: Optimum) -> Function:
    if not hasattr(problem, "meta_data"):
        return Function(problem, getattr(problem, "__name__", type(problem).__name__), optimum)
    about = problem.meta_data
    if problem.bounds.lb.dtype.kind == "f" or (*{*problem.bounds.lb}, *{*problem.bounds.ub}) != (
        0,
        1,
    ):
        raise BadInput(f"{about.name} is not a problem over bits")
    if about.optimization_type.name != "MAX":
        raise BadInput(f"{about.name} is to be minimised; pass a function that negates it")
    if optimum is None and math.isfinite(problem.optimum.y):
        optimum = problem.optimum.y
    return Function(lambda bits: problem(bits.tolist()), about.name, optimum, about.n_variables)


def _number(fitness: Any) -> float:
    """DEAP's functions give a tuple, with an item for each objective."""
    if isinstance(fitness, tuple | list) or getattr(fitness, "ndim", 0) > 0:
        if len(fitness) != 1:
            raise TypeError(f"a fitness is one number, not {len(fitness)}")
        fitness = fitness[0]
    return float(fitness)


def _optimum_at(optimum: float | str | Callable[[int], float], n: int) -> float:
    if not isinstance(optimum, str):
        return float(optimum(n) if callable(optimum) else optimum)
    value, error = ctypes.c_double(), ERROR()
    if library.commasim_formula(encoded(optimum), n, value, error):
        raise BadInput(f"optimum {optimum}: {error.value.decode(errors='replace')}")
    return value.value


def attach(function: Function, call: Call) -> Fitness:
    """The result must be kept alive for as long as the call runs."""

    def evaluate(bits: int, n: int, fitness: Any) -> None:
        if function.n not in (None, n):
            raise BadInput(f"{function.name} has n = {function.n}, not {n}")
        # A copy that the function may keep, wide enough that sum() does not wrap.
        point = np.frombuffer(ctypes.string_at(bits, n), dtype=np.uint8).astype(np.int64)
        fitness[0] = _number(function.evaluate(point))

    def optimum_at(n: int, optimum: Any) -> None:
        optimum[0] = _optimum_at(function.optimum or 0, n)

    fitness = Fitness(
        size=ctypes.sizeof(Fitness),
        name=encoded(function.name),
        evaluate=EVALUATE(call.guarded(evaluate)),
        optimum_at=OPTIMUM() if function.optimum is None else OPTIMUM(call.guarded(optimum_at)),
    )
    call.check(library.commasim_options_set_fitness(call.options, fitness, call.error))
    return fitness
