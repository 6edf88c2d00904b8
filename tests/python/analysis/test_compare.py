"""Comparisons, against SciPy and against what is known of like and unlike cells."""

import commasim
import numpy as np
import pandas as pd
import pytest
from scipy import stats
from support import failure, invoke, output, table


def cells(*samples, solved=None):
    parts = [pd.DataFrame({"s": i + 1, "evaluations": sample}) for i, sample in enumerate(samples)]
    rows = pd.concat(parts).assign(problem="onemax", n=9, algorithm="sa-comma", generations=1)
    rows["status"] = np.where(solved or True, "solved", "evaluation-limit")
    rows.assign(trial=range(len(rows))).to_csv("cells.csv", index=False)
    return "cells.csv"


@pytest.mark.parametrize("spread", [2, 9, 10**9], ids=["many ties", "ties", "no ties"])
def test_the_rank_test_is_scipys(spread):
    chance = np.random.default_rng(spread)
    sizes = [1, 1, 2, 3, 5, 8, 8, 9, 9, 30, 700]
    samples = [1 + chance.integers(spread * (1 + i % 3), size=m) for i, m in enumerate(sizes)]
    rows = table(f"compare {cells(*samples)} --by s")
    assert len(rows) == 55
    for row in rows.itertuples():
        first, second = samples[row.first - 1], samples[row.second - 1]
        theirs = stats.mannwhitneyu(first, second)
        assert row.p_value == pytest.approx(np.nan_to_num(theirs.pvalue, nan=1), rel=1e-9)
        assert row.a12 == pytest.approx(theirs.statistic / len(first) / len(second))
        assert row.ratio == pytest.approx(first.mean() / second.mean())
    rows = rows.sort_values("p_value")
    holm = np.minimum(np.maximum.accumulate(rows.p_value * np.arange(55, 0, -1)), 1)
    assert list(rows.p_adjusted) == pytest.approx(list(holm))


def rejections(rows):
    """Seeds 2k and 2k + 1 make a pair."""
    rows = pd.DataFrame(rows)
    rows = rows.assign(n=100 + rows.seed // 2, seed=rows.seed % 2, s=1, max_evaluations="none")
    pairs = pd.DataFrame(commasim.compare(rows, by="seed"))
    assert len(pairs) == 1000
    return (pairs.p_value < 0.05).mean(), ((pairs.ratio_low > 1) | (pairs.ratio_high < 1)).mean()


def test_like_cells_are_rejected_one_time_in_twenty():
    model, margin = {"n": 20, "trials": 60, "engine": "level"}, 4 * np.sqrt(0.05 * 0.95 / 1000)
    even = pd.DataFrame(commasim.run(seed=range(0, 2000, 2), **model))

    def against(**changes):
        odd = pd.DataFrame(commasim.run(seed=range(1, 2000, 2), **model, **changes))
        return rejections(pd.concat([even, odd]))

    assert against() == pytest.approx((0.05, 0.05), abs=margin)
    assert against(max_evaluations=150)[0] == pytest.approx(0.05, abs=margin)
    assert min(against(s=0.6)) > 0.05 + margin


def test_censoring_hides_only_what_lies_past_the_horizon():
    path = cells([1, 2, 5, 5], [3, 5, 7, 9], solved=[True] * 2 + [False] * 2 + [True] * 4)
    row = table(f"compare {path} --by s").iloc[0]
    theirs = stats.mannwhitneyu([1, 2, 99, 99], [3, 5, 99, 99])
    assert (row.horizon, row.ratio_is, row.ratio_high) == (5, "lower-bound", np.inf)
    assert (row.p_value, row.a12) == pytest.approx((theirs.pvalue, theirs.statistic / 16))
    assert table(f"compare {path} --by s --against 1").iloc[0].ratio_is == "upper-bound"
    both = table(f"compare {cells([4, 4], [9, 9], solved=[False] * 4)} --by s").iloc[0]
    assert (both.ratio_is, both.a12, both.p_value) == ("unknown", 0.5, 1) and np.isnan(both.ratio)


def test_algorithms_pair_up_within_each_n():
    output("run --n 20,30 --algorithm sa-comma,plus,sa-ga --trials 5 --seed 1 --out study")
    rows = table("compare study --by algorithm --against plus")
    assert list(zip(rows.n, rows["first"], strict=True)) == [
        (n, name) for n in (20, 30) for name in ("sa-comma", "sa-ga")
    ]
    assert len(table("compare study --by algorithm")) == 6
    assert "no two cells differ in just that" in failure("compare study --by c")
    assert "--by size: expected a column" in failure("compare study --by size")


def test_a_power_law_is_the_least_squares_line():
    rows = commasim.run(
        "leadingones", n=[50, 100, 200, 400], algorithm="plus", engine="skip", seed=1, trials=400
    )
    means = pd.DataFrame(rows).groupby("n").evaluations.mean()
    fit = commasim.summary(rows, show="fit", law="power")
    slope, height = np.polyfit(np.log(means.index), np.log(means), 1)
    assert (fit["exponent"][0], fit["a"][0]) == pytest.approx((slope, np.exp(height)))


def test_the_exponents_interval_covers_the_true_one():
    n = np.array([20, 40, 80])
    known = np.polyfit(np.log(n), np.log(n**2 / 2 * ((1 - 1 / n) ** (1 - n) - 1 + 1 / n)), 1)[0]
    rows = commasim.run("leadingones", n=n, algorithm="plus", engine="skip", seed=range(400))
    fits = commasim.summary(rows, show="fit", law="power")
    covered = (fits["exponent_low"] < known) & (known < fits["exponent_high"])
    assert len(covered) == 400 and covered.mean() == pytest.approx(0.95, abs=0.044)


@pytest.mark.parametrize(
    ("first", "second"),
    [
        ("--algorithm comma --lambda '2*ln(n)'", "--algorithm plus"),
        ("--lambda-max 2n", "--algorithm plus"),
        ("--lambda-max 2n --lambda n/10", "--algorithm sa-ga --max-evaluations 50n"),
        ("--problem jump:n/n --c 2*n/n", "--algorithm plus --problem jump:1 --c 2"),
    ],
)
def test_a_formula_loses_no_pair(first, second):
    line = "run --n 20,30 --trials 5 --seed 1"
    means = [
        table(f"{line} {own} --out {name}").groupby("n").evaluations.mean()
        for name, own in [("a", first), ("b", second)]
    ]
    rows = table("compare a b --by algorithm")
    assert list(rows.n) == [20, 30] and list(rows.ratio) == pytest.approx(list(means[0] / means[1]))
    assert "no partner" not in invoke("compare a b --by algorithm").stderr


def test_a_cell_without_a_partner_is_named():
    output("run --n 20,30 --trials 5 --seed 1 --out a")
    output("run --n 20 --algorithm plus --trials 5 --seed 1 --out b")
    said = invoke("compare a b --by algorithm").stderr
    assert said.count("no partner") == 1 and "left out: n = 30, sa-comma" in said
