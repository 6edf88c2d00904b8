"""Cells that are joined, comparisons of fitness, and trials that run again on threads."""

import commasim
import numpy as np
import pytest
from scipy import stats
from support import failure, invoke, output, snapshot, table

STUDY = "run --n 20 --algorithm plus,sa-comma --seed 1,2,3 --trials 8 --out study"


def samples(rows, column):
    return [rows[rows.algorithm == name][column] for name in ("plus", "sa-comma")]


def test_seeds_are_pooled_when_asked_and_that_is_suggested():
    first, second = samples(table(STUDY), "evaluations")
    assert "--pool seed" in invoke("compare study --by algorithm").stderr
    (pair,) = table("compare study --by algorithm --pool seed").itertuples()
    assert pair.trials_first == 24 and pair.ratio == pytest.approx(first.mean() / second.mean())
    assert pair.p_value == pytest.approx(stats.mannwhitneyu(first, second).pvalue)
    means = commasim.summary("study", pool="seed")["mean_evaluations"]
    assert list(means) == pytest.approx([first.mean(), second.mean()])
    assert "--pool nothing" in failure("summary study --pool nothing")


def test_pooled_trials_run_again_with_their_own_seeds():
    output(STUDY)
    line = "summary study --show fixed-budget --budgets 30"
    apart = table(line).groupby("algorithm").mean_best_fitness.mean()
    assert list(table(f"{line} --pool seed").mean_best_fitness) == pytest.approx(list(apart))


def test_a_trial_that_is_given_twice_is_not_pooled_twice():
    output(STUDY)
    assert list(table("summary study study/trials.csv --pool seed").trials) == [24, 24]


def test_fitness_is_compared_at_the_end_or_at_budgets():
    line = "run --n 60 --problem leadingones --algorithm plus,sa-comma --trials 25 --seed 1"
    first, second = samples(table(f"{line} --max-evaluations 400 --out study"), "best_fitness")
    compare = "compare study --by algorithm --measure best-fitness"
    (pair,) = table(compare).itertuples()
    test = stats.mannwhitneyu(first, second)
    assert pair.solved_first == 0 and pair.difference == pytest.approx(first.mean() - second.mean())
    assert (pair.a12, pair.p_value) == pytest.approx((test.statistic / 25**2, test.pvalue))
    error = np.hypot(first.sem(), second.sem())
    assert pair.difference_high - pair.difference_low == pytest.approx(3.92 * error, rel=0.15)
    early = table(f"{compare} --budgets 50,200")
    means = table("summary study --show fixed-budget --budgets 50,200").mean_best_fitness
    assert [*early.mean_first, *early.mean_second] == pytest.approx(list(means))


@pytest.mark.parametrize("engine", ["bits", "leap"])
def test_threads_change_nothing_that_runs_trials_again(engine):
    output(f"{STUDY} --engine {engine} --trials 30")
    found = []
    for threads in (1, 3):
        line = f"study --threads {threads}"
        output(f"export {line} --out {threads}/ioh")
        for kind in ("fixed-budget", "trace"):
            output(f"plot {line} --kind {kind} --only seed=1 --out {threads}/{kind}.svg")
        levels = commasim.levels("study", threads=threads)
        tables = output(f"summary {line} --show fixed-budget"), str(levels)
        found.append((snapshot(str(threads)), tables))
    assert found[0] == found[1]
