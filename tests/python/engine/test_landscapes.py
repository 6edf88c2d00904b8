"""The GA and the algorithms that adjust their rate, on the engines that keep no bit string."""

import io
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from support import PLAIN, SIGNIFICANT, distance, output, table

COLUMNS = "generations evaluations fallbacks best_fitness final_fitness final_lambda max_lambda"
COLUMNS += " deepest_fall"
# Equal values on unlike levels, with a peak beyond only some of them, make the tie rules count.
TIES = "--problem table:ties --start 5 --max-generations 40"


@pytest.fixture(autouse=True)
def _ties():
    Path("ties").write_text("0 0 0 0 2 1 2 2 2 2 3 1 4 4 4 4 5")


def rows_of(model, engine, trials=3000):
    budget = "" if "max-generations" in model else "--max-generations none"
    return table(
        f"run {model} {budget} --engine {engine} --trials {trials} --seed 1", program=PLAIN
    )


def disagreement(a, b):
    return max(distance(a[column], b[column]) for column in COLUMNS.split())


@pytest.mark.parametrize(
    ("model", "engines"),
    [
        ("--n 60 --algorithm sa-ga", "level"),
        ("--n 60 --algorithm sa-ga --mutation resample --problem zeromax", "leap"),
        (
            "--n 40 --algorithm ga --lambda 26 --problem twomax --mutant-competes no --target 28",
            "level",
        ),
        ("--n 40 --algorithm ga --lambda 26.5 --mutation resample --start 10", "level"),
        ("--n 30 --algorithm ga --lambda heavy:2.5 --accept 0.1", "level"),
        ("--n 12 --algorithm sa-ga --problem jump:2", "level leap"),
        ("--n 14 --algorithm ga --lambda 3 --problem plateau:3", "leap"),
        (f"{TIES} --algorithm ga --lambda 4", "level leap"),
        (f"{TIES} --algorithm ga --lambda 2 --mutation resample --mutant-competes no", "level"),
        ("--n 60 --algorithm two-rate", "level"),
        ("--n 3000 --algorithm two-rate --lambda 6 --max-generations 25", "level"),
        ("--n 40 --algorithm two-rate --lambda 1 --mutation shift --max-generations 50", "level"),
        (f"{TIES} --algorithm two-rate --lambda 5 --F 1.5", "level"),
        ("--n 60 --algorithm self-adaptive --lambda 25", "level"),
        (f"{TIES} --algorithm self-adaptive --lambda 6 --mutation resample", "level"),
        ("--n 30 --algorithm sa-rate", "level skip"),
        ("--n 500 --algorithm sa-rate --max-generations 60", "level skip"),
        (f"{TIES} --algorithm sa-rate --s 2.5 --accept 0.2", "level skip"),
        ("--n 20 --algorithm sa-rate --problem leadingones", "skip"),
        ("--n 16 --algorithm sa-rate --problem blocks:4 --mutation shift", "skip"),
        ("--n 20 --algorithm sa-rate --problem blocks:4 --max-evaluations 150", "skip"),
        ("--n 12 --algorithm sa-rate --problem dynamic-binval --max-generations 80", "skip"),
        ("--n 16 --algorithm sa-rate --problem ridge", "skip"),
        ("--n 140 --mutation heavy:1.5 --start 130", "leap"),
        ("--n 200 --mutation heavy:1 --algorithm comma --lambda 3 --max-generations 9", "leap"),
        ("--n 30 --mutation heavy:1.5 --algorithm plus --problem twomax", "leap"),
        ("--n 12 --mutation heavy:1.5 --algorithm sa-plus --problem jump:2", "leap"),
    ],
)
def test_every_column_agrees_with_bits(model, engines):
    literal = rows_of(model, "bits")
    for engine in engines.split():
        assert disagreement(rows_of(model, engine), literal) < SIGNIFICANT, engine
        output(f"run {model} --engine {engine} --trials 3")  # under the sanitizers


def gains_of_two_rates(ties_go_to, trials=12_000, n=400, ones=330, half=100, generations=8):
    """A plain simulator of two-rate on OneMax, with a tie rule to choose."""
    random = np.random.default_rng(1)
    level, rate = np.full((trials, 1), ones), np.full((trials, 1), 2.0)
    for _ in range(generations):
        rates = rate * np.repeat([0.5, 2], half)
        offspring = (
            level + random.binomial(n - level, rates / n) - random.binomial(level, rates / n)
        )
        bonus = {"any": random.random(rates.shape), "high": np.repeat([0, 0.5], half)}[ties_go_to]
        best = np.argmax(offspring + bonus, axis=1)[:, None]
        blind = rate * random.choice([0.5, 2], rate.shape)
        rate = np.where(random.random(rate.shape) < 0.5, np.take_along_axis(rates, best, 1), blind)
        level, rate = np.maximum(level, offspring.max(1, keepdims=True)), rate.clip(2, n / 4)
    return level[:, 0]


def test_a_planted_tie_rule_is_caught():
    model = "--n 400 --start 330 --algorithm two-rate --lambda 200 --max-generations 8"
    reached = rows_of(model, "level", 50_000).final_fitness
    right, wrong = (distance(reached, gains_of_two_rates(rule)) for rule in ("any", "high"))
    assert right < SIGNIFICANT < wrong


@pytest.mark.parametrize("algorithm", ["two-rate", "self-adaptive --lambda 40", "sa-rate"])
def test_a_trial_does_not_depend_on_the_width_of_the_bands(algorithm):
    """That follows the number of trials."""
    line = f"run --n 3000 --algorithm {algorithm} --engine level --seed 1 --threads 1 --format csv"
    alone, among = (output(f"{line} --trials {count}", program=PLAIN) for count in (1, 30))
    assert among.startswith(alone)


@pytest.mark.parametrize(
    "model", ["", "--s 3.5 --problem zeromax", "--algorithm plus --max-evaluations 700001"]
)
def test_a_lone_trial_ends_as_it_does_among_many(model):
    """Alone, its bursts are taken ahead of time."""
    line = f"run --n 1e8 {model} --max-generations 8e5 --engine level --seed 1 --threads 1"
    alone = output(f"{line} --trials 1 --format csv")
    among = output(f"{line} --trials 13 --format csv", program=PLAIN)
    assert among.startswith(alone) and pd.read_csv(io.StringIO(alone)).generations[0] > 7e5
