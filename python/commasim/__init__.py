"""Simulation and exact analysis of self-adjusting evolutionary algorithms.

Keywords are the command's options, with `_` for `-` and `lambda_` for `--lambda`. A list sweeps.
Results are dictionaries of NumPy columns, which `pandas.DataFrame` accepts.
"""

import ctypes

from collections.abc import Callable, Iterable

from . import _fitness
from ._call import Call, Paths
from ._columns import Columns, Trials, table_columns
from ._errors import (
    BadInput,
    DeviceFailed,
    Error,
    FitnessFailed,
    IOFailed,
    OutOfMemory,
    ResultWarning,
)
from ._fitness import FitnessFunction, Optimum
from ._library import SINK, library

__version__: str = library.commasim_version().decode()
__all__ = [
    "BadInput",
    "Columns",
    "DeviceFailed",
    "Error",
    "FitnessFailed",
    "FitnessFunction",
    "IOFailed",
    "OutOfMemory",
    "ResultWarning",
    "drift",
    "exact",
    "load",
    "run",
    "summary",
    "threshold",
]


def _trials(call: Call, function: Callable[..., int], *source: object) -> Columns:
    trials = Trials()
    try:
        call.perform(function, *source, SINK(call.guarded(trials.add)), None)
    except (Error, KeyboardInterrupt) as failure:
        vars(failure)["rows"] = trials.columns()
        raise
    return trials.columns()


def _table(function: Callable[..., int], options: dict[str, object], *paths: Paths) -> Columns:
    call, table = Call(options), ctypes.c_void_p()
    try:
        call.perform(function, call.options, *map(call.read_from, paths), ctypes.byref(table))
        return table_columns(table)
    finally:
        library.commasim_table_free(table)


def run(
    problem: str | Iterable[str] | FitnessFunction = "onemax",
    *,
    optimum: Optimum = None,
    **options: object,
) -> Columns:
    """Simulates trials, and gives a row for each.

    `problem` may be a function of an array of 0s and 1s, to be maximised, or an `ioh` problem.
    A trial on a function ends at `optimum`, at `target`, or when its budget runs out.
    """
    if not callable(problem):
        if optimum is not None:
            raise BadInput("optimum is for a function of your own; use target")
        call = Call({"problem": problem, **options})
        return _trials(call, library.commasim_run, call.options)
    function = _fitness.describe(problem, optimum)
    call = Call({"n": function.n, **options})
    _kept_alive = _fitness.attach(function, call)
    return _trials(call, library.commasim_run, call.options)


def load(path: Paths) -> Columns:
    """Reads the trials of a study's folder, or of a CSV file."""
    call = Call({})
    return _trials(call, library.commasim_read, call.options, call.read_from(path))


def summary(path: Paths, **options: object) -> Columns:
    """Statistics of stored trials, with a row for each cell."""
    return _table(library.commasim_summary, options, path)


def exact(problem: str | Iterable[str] = "onemax", **options: object) -> Columns:
    """Solves for the mean and standard deviation of runtimes, without sampling."""
    return _table(library.commasim_exact, {"problem": problem, **options})


def drift(problem: str | Iterable[str] = "onemax", **options: object) -> Columns:
    """One generation's exact law and drift, beside the paper's bounds."""
    return _table(library.commasim_drift, {"problem": problem, **options})


def threshold(**options: object) -> Columns:
    """Brackets the success rate at which OneMax stalls, as n grows."""
    return _table(library.commasim_threshold, options)
