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
from ._library import EVALUATE, Fitness, library

FitnessFunction = Callable[[NDArray[np.int64]], SupportsFloat]


@dataclass
class Function:
    evaluate: FitnessFunction
    name: str
    optimum: float | None
    n: int | None = None


def describe(problem: Any, optimum: float | None) -> Function:
    if not hasattr(problem, "meta_data"):
        return Function(problem, getattr(problem, "__name__", type(problem).__name__), optimum)
    about = problem.meta_data
    if about.optimization_type.name != "MAX":
        raise BadInput(f"{about.name} is to be minimised; pass a function that negates it")
    if optimum is None and math.isfinite(problem.optimum.y):
        optimum = problem.optimum.y
    return Function(lambda bits: problem(bits.tolist()), about.name, optimum, about.n_variables)


def attach(function: Function, call: Call) -> Fitness:
    """The result must be kept alive for as long as the call runs."""

    def evaluate(bits: int, n: int, fitness: Any) -> None:
        if function.n not in (None, n):
            raise BadInput(f"{function.name} has n = {function.n}, not {n}")
        # A copy that the function may keep, wide enough that sum() does not wrap.
        point = np.frombuffer(ctypes.string_at(bits, n), dtype=np.uint8).astype(np.int64)
        fitness[0] = float(function.evaluate(point))

    fitness = Fitness(
        size=ctypes.sizeof(Fitness),
        name=encoded(function.name),
        evaluate=EVALUATE(call.guarded(evaluate)),
        optimum=function.optimum or 0,
        has_optimum=function.optimum is not None,
    )
    call.check(library.commasim_options_set_fitness(call.options, fitness, call.error))
    return fitness
