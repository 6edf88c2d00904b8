"""The best parameter for each fitness."""

import itertools
from pathlib import Path

import commasim
import literal
import numpy as np
import pandas as pd
import pytest
from support import PLAIN, SIGNIFICANT, failure, invoke, misfit, output, table


@pytest.mark.parametrize(
    ("model", "mean", "error"),
    [
        # From NathanBuskulic/OneMaxOptimal.
        ("--n 100 --algorithm plus --optimise flips", 432.35715093205295, 1e-8),
        ("--n 500 --algorithm plus --optimise flips", 2974.047700868689, 1e-7),
        ("--n 100 --algorithm plus --optimise c", 1004.72, 0.005),
        ("--n 500 --algorithm plus --optimise c", 7187.91, 0.005),
        # From an independent policy iteration.
        ("--n 100 --algorithm comma --optimise lambda", 1203.22147, 5e-6),
    ],
)
def test_known_optima_are_found(model, mean, error):
    found = table(f"exact {model}", program=PLAIN).iloc[0]
    assert found.mean_evaluations == pytest.approx(mean, abs=error)
    assert found.levels_at_edge == 0


@pytest.mark.parametrize(
    ("model", "chosen"),
    [
        ("--n 30 --algorithm comma", "lambda"),
        ("--n 20 --algorithm plus --lambda 3", "c --measure generations"),
        ("--n 20 --algorithm comma --lambda 6 --problem twomax", "c"),
        ("--n 14 --algorithm comma --lambda 4 --problem cliff:4", "flips"),
        ("--n 12 --algorithm plus --problem jump:3", "c"),
    ],
)
def test_a_printed_policy_takes_its_printed_time(model, chosen):
    best = table(f"exact {model} --optimise {chosen}").iloc[0]
    Path("best.csv").write_text(output(f"exact {model} --optimise {chosen} --show levels"))
    solved = table(f"exact {model} --policy best.csv").iloc[0]
    assert solved.mean_evaluations == pytest.approx(best.mean_evaluations, rel=1e-9)
    line = f"run {model} --policy best.csv --trials 4000 --seed 1 --max-generations none"
    assert misfit(table(line, program=PLAIN), best) < SIGNIFICANT


def test_no_other_choice_of_lambda_is_better():
    """Every policy with up to 9 offspring, by a dense solver."""
    n, choices = 4, range(1, 10)
    laws = {
        (ones, count): literal.selected_law("onemax", n, ones, count)[:n]
        for ones in range(n)
        for count in choices
    }
    start = np.array([1, 4, 6, 4]) / 16
    times = {
        policy: start
        @ np.linalg.solve(np.eye(n) - np.array([laws[pair] for pair in enumerate(policy)]), policy)
        for policy in itertools.product(choices, repeat=n)
    }
    best = min(times, key=times.get)
    line = f"exact --n {n} --algorithm comma --optimise lambda"
    assert tuple(table(f"{line} --show levels")["lambda"]) == best and max(best) < 9
    assert table(line).mean_evaluations[0] == pytest.approx(times[best], rel=1e-10)


def test_the_best_rate_on_jump_flips_the_gap():
    levels = table("exact --n 30 --problem jump:4 --algorithm plus --optimise c --show levels")
    assert levels.set_index("fitness").c[30] == pytest.approx(4, rel=1e-4)


def test_an_optimum_that_does_not_exist_is_named():
    """More offspring never take more generations."""
    line = "exact --n 20 --algorithm plus --optimise lambda --measure generations"
    assert "edge" in invoke(line).stderr
    found, levels = table(line).iloc[0], table(f"{line} --show levels")
    assert found.searched == "1 to 1000000000"
    assert found.levels_at_edge == levels.at_edge.sum() > 0


def test_python_passes_a_policy_on():
    model = {"n": 20, "algorithm": "comma"}
    pd.DataFrame(commasim.exact(**model, optimise="lambda", show="levels")).to_csv("best.csv")
    assert commasim.exact(**model, policy="best.csv")["mean_evaluations"] == pytest.approx(
        commasim.exact(**model, optimise="lambda")["mean_evaluations"]
    )


@pytest.mark.parametrize(
    ("line", "words"),
    [
        ("--n 20 --optimise lambda", "give --algorithm comma or plus"),
        ("--n 20 --algorithm plus --optimise c --mutation flip:2", "does not use c"),
        ("--n 20 --algorithm plus --optimise c --noise bit:0.1", "no rule, policy or noise"),
        ("--n 20 --algorithm plus --optimise c --problem plateau:3", "cannot tell apart"),
        ("--n 1e6 --algorithm plus --optimise c", "at most 100000"),
    ],
)
def test_what_cannot_be_optimised_is_refused(line, words):
    assert words in failure(f"exact {line}")
